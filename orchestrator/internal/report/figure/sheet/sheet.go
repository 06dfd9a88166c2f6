// Package sheet keeps a drawing of polygons, lines and text, and writes it as SVG, PDF and PNG. Lengths are points,
// and y grows downward. It knows nothing of plots.
package sheet

import (
	"image/color"
	"math"
	"strconv"
)

// Inch is in points.
const Inch = 72

// Point is a place, or a step.
type Point struct{ X, Y float64 }

// Plus returns the place that lies a step away.
func (p Point) Plus(x, y float64) Point { return Point{p.X + x, p.Y + y} }

// Toward returns the place that lies a share of the way to another.
func (p Point) Toward(q Point, share float64) Point { return p.Plus(share*(q.X-p.X), share*(q.Y-p.Y)) }

// Box is an upright rectangle.
type Box struct{ Min, Max Point }

// Around returns the least box that holds some points.
func Around(points ...Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points[1:] {
		b = Box{Point{min(b.Min.X, p.X), min(b.Min.Y, p.Y)}, Point{max(b.Max.X, p.X), max(b.Max.Y, p.Y)}}
	}
	return b
}

// Size returns the width and the height.
func (b Box) Size() Point { return Point{b.Max.X - b.Min.X, b.Max.Y - b.Min.Y} }

// Grown returns the box with a margin on all sides.
func (b Box) Grown(by float64) Box { return Box{b.Min.Plus(-by, -by), b.Max.Plus(by, by)} }

// Holds reports whether a point is inside, or on the edge.
func (b Box) Holds(p Point) bool {
	const slack = 1e-6
	return p.X >= b.Min.X-slack && p.X <= b.Max.X+slack && p.Y >= b.Min.Y-slack && p.Y <= b.Max.Y+slack
}

// Overlaps reports whether two boxes share any area.
func (b Box) Overlaps(c Box) bool {
	return b.Min.X < c.Max.X && c.Min.X < b.Max.X && b.Min.Y < c.Max.Y && c.Min.Y < b.Max.Y
}

// Corners returns the box as a polygon.
func (b Box) Corners() []Point { return []Point{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}} }

// Clip returns the part of a segment that is inside, after Liang and Barsky.
func (b Box) Clip(from, to Point) (start, end Point, inside bool) {
	b = b.Grown(1e-6)
	first, last := 0.0, 1.0
	for _, axis := range [][4]float64{{from.X, to.X - from.X, b.Min.X, b.Max.X}, {from.Y, to.Y - from.Y, b.Min.Y, b.Max.Y}} {
		at, step, low, high := axis[0], axis[1], axis[2], axis[3]
		if step != 0 {
			enter, leave := (low-at)/step, (high-at)/step
			first, last = max(first, min(enter, leave)), min(last, max(enter, leave))
		} else if at < low || at > high {
			return from, to, false
		}
	}
	return from.Toward(to, first), from.Toward(to, last), first <= last
}

// Pen draws lines. Dashes has the lengths of strokes and gaps in turn.
type Pen struct {
	Colour color.RGBA
	Width  float64
	Dashes []float64
}

// mark is a text, a line, or with no width of pen a filled polygon.
type mark struct {
	pen    Pen
	points []Point
	text   *Text
}

// Sheet has no edges until Page is set, so a drawing can be made first and measured afterwards.
type Sheet struct {
	// Page is the part that files show.
	Page  Box
	Title string
	// Inked holds all that has been drawn, and the origin.
	Inked Box
	marks []mark
}

func (s *Sheet) add(m mark, covers Box) {
	s.marks, s.Inked = append(s.marks, m), Around(s.Inked.Min, s.Inked.Max, covers.Min, covers.Max)
}

// Fill keeps the polygon, which must not change afterwards.
func (s *Sheet) Fill(colour color.RGBA, polygon ...Point) {
	s.add(mark{pen: Pen{Colour: colour}, points: polygon}, Around(polygon...))
}

// Stroke keeps the line, which must not change afterwards.
func (s *Sheet) Stroke(pen Pen, line ...Point) {
	if len(line) > 1 {
		s.add(mark{pen: pen, points: line}, Around(line...).Grown(pen.Width/2))
	}
}

// Write adds black text.
func (s *Sheet) Write(t Text) {
	if t.Content = printable(t.Content); t.Content != "" {
		s.add(mark{pen: Pen{Colour: color.RGBA{A: 0xff}}, text: &t}, t.Box())
	}
}

// Texts returns all that has been written.
func (s *Sheet) Texts() (texts []Text) {
	for _, m := range s.marks {
		if m.text != nil {
			texts = append(texts, *m.text)
		}
	}
	return texts
}

// appendNumbers writes each to a hundredth, with a space after it. strconv's floats take several times as long.
func appendNumbers(out []byte, numbers ...float64) []byte {
	for _, number := range numbers {
		n := int64(math.Round(100 * number))
		if n < 0 {
			out, n = append(out, '-'), -n
		}
		if out = strconv.AppendInt(out, n/100, 10); n%100 != 0 {
			out = append(out, '.', byte('0'+n/10%10), byte('0'+n%10))
		}
		out = append(out, ' ')
	}
	return out
}
