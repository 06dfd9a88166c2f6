package figure

import (
	"math"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// canvas is a figure being drawn. The data's area starts at the sheet's origin.
type canvas struct {
	*sheet.Sheet
	area sheet.Box
	// text is the size of the ticks' and the legend's.
	text   float64
	x, y   scale
	legend []entry
	// sources are those of the stated figures, and off counts the values that lie beyond the axes.
	sources []string
	off     int
}

func (c *canvas) at(x, y float64) sheet.Point {
	return sheet.Point{X: c.x.share(x) * c.area.Max.X, Y: (1 - c.y.share(y)) * c.area.Max.Y}
}

// within returns the nearest place in the area.
func (c *canvas) within(p sheet.Point) sheet.Point {
	return sheet.Point{X: max(0, min(p.X, c.area.Max.X)), Y: max(0, min(p.Y, c.area.Max.Y))}
}

// shows reports whether a value's place is in the area, and counts it if not.
func (c *canvas) shows(p sheet.Point) bool {
	if !c.area.Holds(p) {
		c.off++
	}
	return c.area.Holds(p)
}

// line draws the parts of a line that are in the area.
func (c *canvas) line(pen sheet.Pen, points ...sheet.Point) {
	var part []sheet.Point
	for i := 1; i < len(points); i++ {
		from, to, inside := c.area.Clip(points[i-1], points[i])
		if inside && part == nil {
			part = append(part, from)
		}
		if inside {
			part = append(part, to)
		}
		if !c.area.Holds(points[i]) {
			c.Stroke(pen, part...)
			part = nil
		}
	}
	c.Stroke(pen, part...)
}

// interval draws one between two places. An end has a cap or, where the axis cuts it, an arrow.
func (c *canvas) interval(pen sheet.Pen, low, high sheet.Point, halfCap float64) {
	from, to, inside := c.area.Clip(low, high)
	length := math.Hypot(high.X-low.X, high.Y-low.Y)
	if !inside || length == 0 {
		return
	}
	c.Stroke(pen, from, to)
	x, y := (high.X-low.X)/length, (high.Y-low.Y)/length
	end := func(at sheet.Point, whole bool, inward float64) {
		if whole {
			inward = 0
		}
		c.Stroke(pen, at.Plus(inward*x-halfCap*y, inward*y+halfCap*x), at, at.Plus(inward*x+halfCap*y, inward*y-halfCap*x))
	}
	end(from, c.area.Holds(low), 2*halfCap)
	end(to, c.area.Holds(high), -2*halfCap)
}

func (c *canvas) drawGrid() {
	for _, t := range c.x.ticks {
		if x := c.at(t.value, c.y.Low).X; c.x.grid && t.label != nil {
			c.Stroke(gridPen, sheet.Point{X: x}, sheet.Point{X: x, Y: c.area.Max.Y})
		}
	}
	for _, t := range c.y.ticks {
		if y := c.at(c.x.Low, t.value).Y; c.y.grid && t.label != nil {
			c.Stroke(gridPen, sheet.Point{Y: y}, sheet.Point{X: c.area.Max.X, Y: y})
		}
	}
}

const (
	tickLength = 3.5
	leading    = 1.15 // from line to line, in sizes of the text
)

func (c *canvas) drawAxes() {
	if c.x.hidden {
		return
	}
	size, title := c.area.Max, c.text+0.5
	c.Stroke(hairline, sheet.Point{}, sheet.Point{Y: size.Y}, size)
	for _, t := range c.y.ticks {
		at := sheet.Point{Y: c.at(c.x.Low, t.value).Y}
		c.Stroke(hairline, at, at.Plus(-t.length(), 0))
		c.writeLines(t.label, sheet.Text{Size: c.text, At: at.Plus(-tickLength-2.5, -c.text*leading*float64(len(t.label)-1)/2), Anchor: 1})
	}
	lines := wrap(c.y.title, title, size.Y, 4)
	c.writeLines(lines, sheet.Text{Size: title, At: sheet.Point{X: c.Inked.Min.X - 3 - title*leading*(float64(len(lines))-0.5), Y: size.Y / 2}, Anchor: 0.5, Angle: 90})
	for _, t := range c.x.ticks {
		at := sheet.Point{X: c.at(t.value, c.y.Low).X, Y: size.Y}
		c.Stroke(hairline, at, at.Plus(0, t.length()))
		label := sheet.Text{Size: c.text, At: at.Plus(0, tickLength+2+c.text/2), Anchor: 0.5}
		if c.x.slanted {
			label.Anchor, label.Angle = 1, 45
		}
		c.writeLines(t.label, label)
	}
	c.writeLines(wrap(c.x.title, title, size.X, 4), sheet.Text{Size: title, At: sheet.Point{X: size.X / 2, Y: c.Inked.Max.Y + 4 + title/2}, Anchor: 0.5})
}

// writeLines starts where a text says, which is level or upright if there are several lines.
func (c *canvas) writeLines(lines []string, t sheet.Text) {
	for _, t.Content = range lines {
		if c.Write(t); t.Angle == 0 {
			t.At.Y += leading * t.Size
		} else {
			t.At.X += leading * t.Size
		}
	}
}
