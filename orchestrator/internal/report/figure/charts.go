package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Distribution is the numbers behind one curve of a CDF.
type Distribution struct {
	Name   string
	Values []float64
}

// CDF draws cumulative distributions. It sorts their values.
func CDF(axes Axes, distributions []Distribution) *Figure {
	const steps = 1000 // finer than print
	f := newFigure(axes)
	f.addGrid(true)
	var low, high float64
	for i, d := range distributions {
		slices.Sort(d.Values)
		n := len(d.Values)
		low, high = min(low, d.Values[0]), max(high, d.Values[n-1])
		points := []Point{{X: d.Values[0]}}
		for step, count := 1, min(n, steps); step <= count; step++ {
			rank := step * n / count
			x := d.Values[rank-1]
			points = append(points, Point{X: x, Y: points[len(points)-1].Y}, Point{X: x, Y: float64(rank) / float64(n)})
		}
		f.addLine(lineStyle(i), points)
		f.addEntry(d.Name, lineThumbnail(lineStyle(i)))
	}
	fromZero(&f.plot.X, low, high*1.01)
	fromZero(&f.plot.Y, 0, 1)
	return f
}

// Steps draws values that hold from each point to the next. The last point only ends the line.
func Steps(axes Axes, series []Series) *Figure {
	f := newFigure(axes)
	f.addGrid(false)
	for i, s := range series {
		var points []Point
		for j, p := range s.Points[:len(s.Points)-1] {
			points = append(points, p, Point{X: s.Points[j+1].X, Y: p.Y})
		}
		style := lineStyle(i)
		style.Width = 1.2
		f.addLine(style, points)
		if len(series) > 1 {
			f.addEntry(s.Name, lineThumbnail(style))
		}
	}
	xs, low, high := extent(series)
	f.plot.X.Min, f.plot.X.Max = 0, xs[len(xs)-1]
	setTicks(&f.plot.X, roundStep(f.plot.X.Max, 7))
	fromZero(&f.plot.Y, low, high*1.02)
	return f
}

// Lines draws markers with error bars, joined in the order of X. With names, X is an index into them.
func Lines(axes Axes, names []string, series []Series) *Figure {
	f := newFigure(axes)
	f.addGrid(false)
	for i, s := range series {
		slices.SortFunc(s.Points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
		f.addLine(lineStyle(i), s.Points)
		f.plot.Add(painter(func(c *draw.Canvas, at func(x, y float64) vg.Point) {
			for _, p := range s.Points {
				f.paintMargin(c, at, draw.LineStyle{Color: lineStyle(i).Color, Width: hairline.Width}, p)
				c.DrawGlyphNoClip(markerStyle(i), at(p.X, p.Y))
			}
		}))
		f.addEntry(s.Name, lineThumbnail(lineStyle(i)), markerThumbnail(markerStyle(i)))
	}
	xs, low, high := extent(series)
	if names != nil {
		f.byName(names)
	} else {
		throughValues(&f.plot.X, xs)
	}
	fromZero(&f.plot.Y, low, high)
	return f
}

// Bars draws a group of bars with error bars for each name. X is an index into the names.
func Bars(axes Axes, names []string, series []Series) *Figure {
	f := newFigure(axes)
	f.addGrid(false)
	breadth := min(0.8, 0.22*float64(len(names)*len(series))) / float64(len(series))
	for i, s := range series {
		f.plot.Add(painter(func(c *draw.Canvas, at func(x, y float64) vg.Point) {
			for _, p := range s.Points {
				p.X += breadth * (float64(i) - float64(len(series)-1)/2)
				paintBox(c, fill(i), at(p.X-0.46*breadth, 0), at(p.X+0.46*breadth, p.Y))
				f.paintMargin(c, at, hairline, p)
			}
		}))
		f.addEntry(s.Name, thumbnail(func(c *draw.Canvas) { paintBox(c, fill(i), c.Min.Add(vg.Point{X: 10}), c.Max) }))
	}
	_, low, high := extent(series)
	f.byName(names)
	fromZero(&f.plot.Y, low, high)
	return f
}

func (f *Figure) addLine(style draw.LineStyle, points []Point) {
	f.plot.Add(painter(func(c *draw.Canvas, at func(x, y float64) vg.Point) {
		line := make([]vg.Point, len(points))
		for i, p := range points {
			line[i] = at(p.X, p.Y)
		}
		c.StrokeLines(style, line)
	}))
}

// paintMargin leaves the cap off an end that the axis cuts.
func (f *Figure) paintMargin(c *draw.Canvas, at func(x, y float64) vg.Point, style draw.LineStyle, p Point) {
	const halfCap = 2.5
	if !(p.Margin > 0) {
		return
	}
	for _, y := range []float64{p.Y - p.Margin, p.Y + p.Margin} {
		shown := max(f.plot.Y.Min, min(y, f.plot.Y.Max))
		end := at(p.X, shown)
		c.StrokeLines(style, []vg.Point{at(p.X, p.Y), end})
		if shown == y {
			c.StrokeLine2(style, end.X-halfCap, end.Y, end.X+halfCap, end.Y)
		}
	}
}
