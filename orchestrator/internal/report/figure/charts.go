package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// Cumulative returns the corners of the distribution of some values, which it sorts.
func Cumulative(values []float64) []Point {
	const steps = 1000 // finer than print
	slices.Sort(values)
	points := []Point{{X: values[0]}}
	for step, count := 1, min(len(values), steps); step <= count; step++ {
		rank := step * len(values) / count
		x := values[rank-1]
		points = append(points, Point{X: x, Y: points[len(points)-1].Y}, Point{X: x, Y: float64(rank) / float64(len(values))})
	}
	return points
}

// CDF draws series whose points are Cumulative. A stated figure is a point that its curve should pass through.
func CDF(layout Layout, series []Series) *Figure {
	layout.Y.Limits = &Range{0, 1}
	xs, ys := coordinates(series)
	return &Figure{layout, usualArea,
		func(c *canvas) (x, y scale) {
			return layout.X.measuring(xs, c.across()), layout.Y.measuring(ys, c.upward())
		},
		func(c *canvas) {
			for _, s := range series {
				c.curve(s, s.Points, len(series))
			}
			for _, s := range series {
				for _, stated := range s.Stated {
					// A thread ties it to its curve, where there is no colour to do so.
					own := s.Points[max(0, slices.IndexFunc(s.Points, func(p Point) bool { return p.Y >= stated.Y }))]
					c.line(sheet.Pen{Colour: colourOf(s.Style), Width: 0.6, Dashes: penOf(s.Style).Dashes}, c.at(own.X, stated.Y), c.at(stated.X, stated.Y))
					c.stated(stated, 0, tint(colourOf(s.Style)))
				}
			}
		}}
}

// Steps draws values that hold from each point to the next. The last point only ends the line.
func Steps(layout Layout, series []Series) *Figure {
	xs, ys := coordinates(series)
	return &Figure{layout, usualArea,
		func(c *canvas) (x, y scale) {
			ends := layout.X.extent(xs)
			if layout.X.Scale != Log {
				ends.Low = 0
			}
			if ends.Low >= ends.High {
				ends = Range{ends.Low / 10, max(ends.High, 1e-6)}
			}
			return layout.X.over(ends, c.across()), layout.Y.measuring(ys, c.upward())
		},
		func(c *canvas) {
			for _, s := range series {
				var corners []Point
				for j, p := range s.Points[:len(s.Points)-1] {
					corners = append(corners, p, Point{X: s.Points[j+1].X, Y: p.Y})
				}
				c.curve(s, corners, len(series))
			}
		}}
}

// curve draws a line of many corners. Where dashes alone could be alike, a few of them get markers.
func (c *canvas) curve(s Series, corners []Point, curves int) {
	const markers = 5
	line := make([]sheet.Point, len(corners))
	for i, p := range corners {
		line[i] = c.at(p.X, p.Y)
	}
	c.line(penOf(s.Style), thinned(line, c.area.Max.X)...)
	if s.Style < len(dashes) || curves == 1 || len(line) == 0 {
		c.explain(s.Name, lineSample(penOf(s.Style)))
		return
	}
	for i := range markers {
		if at := line[len(line)*(i*MaxSeries+s.Style)/(markers*MaxSeries)]; c.area.Holds(at) {
			c.mark(markerOf(s.Style), at)
		}
	}
	c.explain(s.Name, lineSample(penOf(s.Style), markerOf(s.Style)))
}

// thinned takes a line that runs from left to right. If it has more corners than a width can show, it keeps the first,
// the highest, the lowest and the last of each strip, which cover the same paper (Jugel and others, "M4").
func thinned(line []sheet.Point, width float64) (kept []sheet.Point) {
	const strip = 0.5 // a third of a pen's width
	if float64(len(line)) <= 4*width/strip {
		return line
	}
	stripOf := func(p sheet.Point) float64 { return math.Floor(max(-strip, min(p.X, width+strip)) / strip) }
	for len(line) > 0 {
		low, high, end := 0, 0, 1
		for ; end < len(line) && stripOf(line[end]) == stripOf(line[0]); end++ {
			if line[end].Y < line[low].Y {
				low = end
			} else if line[end].Y > line[high].Y {
				high = end
			}
		}
		for _, i := range slices.Compact([]int{0, min(low, high), max(low, high), end - 1}) {
			kept = append(kept, line[i])
		}
		line = line[end:]
	}
	return kept
}

// Lines draws markers with error bars, joined in the order of X. With names, X is an index into them.
func Lines(layout Layout, names []string, series []Series) *Figure {
	xs, ys := coordinates(series)
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	for _, s := range series {
		slices.SortFunc(s.Points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	}
	return &Figure{layout, areaFor(len(names), 15),
		func(c *canvas) (x, y scale) {
			if y = layout.Y.measuring(append(ys, reach(layout.Y, series)...), c.upward()); names != nil {
				return layout.X.naming(names, c.across()), y
			}
			return layout.X.through(xs, c.across()), y
		},
		func(c *canvas) {
			// Series stand a little apart where intervals that are longer than a marker could hide each other.
			uncertain := slices.ContainsFunc(series, func(s Series) bool {
				return slices.ContainsFunc(s.Points, func(p Point) bool { return c.at(p.X, p.Low).Y-c.at(p.X, p.High).Y > 8 })
			})
			apart := func(i int) float64 {
				if !uncertain {
					return 0
				}
				return (float64(i) - float64(len(series)-1)/2) * min(4.5, min(0.1, 0.4/float64(len(xs)))*c.area.Max.X/float64(len(series)))
			}
			for i, s := range series {
				c.joined(s, layout.Y, apart(i))
			}
			for i, s := range series {
				for _, stated := range s.Stated {
					c.stated(stated, apart(i), tint(colourOf(s.Style)))
				}
			}
		}}
}

// beside returns a value's place, moved aside as far as the area allows.
func (c *canvas) beside(x, y, aside float64) sheet.Point {
	at := c.at(x, y)
	if c.area.Holds(sheet.Point{X: at.X}) {
		at.X = c.within(at.Plus(aside, 0)).X
	}
	return at
}

func (c *canvas) joined(s Series, y Axis, aside float64) {
	line := make([]sheet.Point, len(s.Points))
	for i, p := range s.Points {
		if line[i] = c.beside(p.X, p.Y, aside); p.hasInterval() {
			c.interval(sheet.Pen{Colour: colourOf(s.Style), Width: hairline.Width}, c.beside(p.X, y.bound(p.Low), aside), c.beside(p.X, y.bound(p.High), aside), 2)
		}
	}
	c.line(penOf(s.Style), line...)
	for _, at := range line {
		if c.shows(at) {
			c.mark(markerOf(s.Style), at)
		}
	}
	c.explain(s.Name, lineSample(penOf(s.Style), markerOf(s.Style)))
}

// Bars draws a group of bars with error bars for each name. X is an index into the names.
func Bars(layout Layout, names []string, series []Series) *Figure {
	_, ys := coordinates(series)
	return &Figure{layout, areaFor(len(names), max(15, 8*float64(len(series)))),
		func(c *canvas) (x, y scale) {
			return layout.X.naming(names, c.across()), layout.Y.measuring(append(ys, reach(layout.Y, series)...), c.upward())
		},
		func(c *canvas) {
			breadth := min(0.8*c.area.Max.X/float64(len(names)*len(series)), 0.14*c.area.Max.X)
			apart := func(i int) float64 { return breadth * (float64(i) - float64(len(series)-1)/2) }
			for i, s := range series {
				for _, p := range s.Points {
					top := c.beside(p.X, p.Y, apart(i))
					c.bar(s.Style, sheet.Around(c.within(c.beside(p.X, 0, apart(i)-0.42*breadth)), c.within(top.Plus(0.42*breadth, 0))))
					if !c.shows(top) && top.Y < 0 {
						c.mark(marker{triangle, 2, black, black}, c.within(top).Plus(0, -2.5))
					}
					if p.hasInterval() {
						c.interval(hairline, c.beside(p.X, layout.Y.bound(p.Low), apart(i)), c.beside(p.X, layout.Y.bound(p.High), apart(i)), min(2.5, 0.3*breadth))
					}
				}
				c.explain(s.Name, &sample{1.6, func(c *canvas, box sheet.Box) { c.bar(s.Style, box) }})
			}
			for i, s := range series {
				for _, stated := range s.Stated {
					c.stated(stated, apart(i), white)
				}
			}
		}}
}

// stated draws a value as a marker of its source's shape, and a range as two that are joined.
func (c *canvas) stated(s Stated, aside float64, fill color.RGBA) {
	source := slices.Index(c.sources, s.Source)
	m := marker{radius: 3, fill: white, edge: black}
	if source < 0 {
		source, c.sources = len(c.sources), append(c.sources, s.Source)
		if m.shape = statedShapes[source%len(statedShapes)]; s.Source == "" {
			c.explain("stated", markerSample(m))
		} else {
			c.explain("stated: "+s.Source, markerSample(m))
		}
	}
	m.shape, m.fill = statedShapes[source%len(statedShapes)], fill
	places := []sheet.Point{c.beside(s.X, s.Y, aside)}
	if s.hasInterval() {
		places = []sheet.Point{c.beside(s.X, s.Low, aside), c.beside(s.X, s.High, aside)}
		c.line(statedPen, places...)
	}
	for _, at := range places {
		if c.shows(at) {
			c.mark(m, at)
		}
	}
}

var statedPen = sheet.Pen{Colour: black, Width: 1, Dashes: []float64{1, 1.5}}

// coordinates returns those of all that is measured or stated.
func coordinates(series []Series) (xs, ys []float64) {
	for _, s := range series {
		for _, p := range s.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
		for _, p := range s.Stated {
			if xs, ys = append(xs, p.X), append(ys, p.Y); p.hasInterval() {
				ys = append(ys, p.Low, p.High)
			}
		}
	}
	return xs, slices.Clip(ys)
}

// reach returns the ends of the intervals, as far as the axis should follow them: one wide interval must not flatten all the rest.
func reach(axis Axis, series []Series) (ends []float64) {
	_, ys := coordinates(series)
	values := axis.extent(ys)
	size := max(math.Abs(values.Low), math.Abs(values.High))
	least := values.Low - size
	if axis.Scale == Log {
		least = values.Low / 2
	}
	for _, s := range series {
		for _, p := range s.Points {
			if p.hasInterval() {
				ends = append(ends, axis.bound(max(p.Low, least)), axis.bound(min(p.High, values.High+size)))
			}
		}
	}
	return ends
}
