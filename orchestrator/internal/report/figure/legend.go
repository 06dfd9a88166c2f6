package figure

import (
	"fmt"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// entry is a name in the legend. Without a sample it is a remark, on a line of its own.
type entry struct {
	name   string
	sample *sample
}

// sample paints itself into a box of its width, in sizes of the text.
type sample struct {
	width float64
	paint func(c *canvas, box sheet.Box)
}

func (c *canvas) explain(name string, s *sample) {
	if name != "" {
		c.legend = append(c.legend, entry{name, s})
	}
}

func middle(box sheet.Box) sheet.Point { return box.Min.Toward(box.Max, 0.5) }

func lineSample(pen sheet.Pen, markers ...marker) *sample {
	return &sample{2.6, func(c *canvas, box sheet.Box) {
		y := middle(box).Y
		c.Stroke(pen, sheet.Point{X: box.Min.X, Y: y}, sheet.Point{X: box.Max.X, Y: y})
		for _, m := range markers {
			c.mark(m, middle(box))
		}
	}}
}

func markerSample(m marker) *sample {
	return &sample{1, func(c *canvas, box sheet.Box) { c.mark(m, middle(box)) }}
}

// drawLegend sets the entries in rows above all else.
func (c *canvas) drawLegend() {
	if c.off > 0 {
		c.explain(fmt.Sprintf("Values beyond the axes: %d", c.off), nil)
	}
	type placed struct {
		entry
		at     sheet.Point
		indent float64
		lines  []string
	}
	var (
		all   []placed
		next  sheet.Point
		below float64
	)
	// It starts over the data, unless the labels to their left are wide.
	left := min(0, c.Inked.Min.X+5*c.text)
	room := c.area.Max.X - left
	for _, e := range c.legend {
		p := placed{entry: e}
		if e.sample != nil {
			p.indent = (e.sample.width + 0.35) * c.text
		}
		p.lines = wrap(e.name, c.text, max(room-p.indent, 4*c.text), 3)
		width := p.indent + widest(p.lines, c.text)
		if e.sample == nil {
			width = room
		}
		if next.X > 0 && next.X+width > room {
			next = sheet.Point{Y: below}
		}
		p.at, next.X, below = next, next.X+width+c.text, max(below, next.Y+c.text*(leading*float64(len(p.lines))+0.2))
		all = append(all, p)
	}
	top := c.Inked.Min.Y - 2 - below
	for _, p := range all {
		at := p.at.Plus(left, top)
		if p.sample != nil {
			p.sample.paint(c, sheet.Box{Min: at, Max: at.Plus(p.sample.width*c.text, c.text)})
		}
		c.writeLines(p.lines, sheet.Text{Size: c.text, At: at.Plus(p.indent, c.text/2)})
	}
}
