package sheet

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
)

// PDF has text as shapes, one for each letter that is used, so that no publisher finds a font missing. It has no
// date, so the same drawing gives the same bytes.
func (s *Sheet) PDF() []byte {
	content, used := s.pdfContent()
	letters := slices.Sorted(maps.Keys(used))
	out := []byte("%PDF-1.4\n")
	var offsets []int
	object := func(entries string, stream []byte) {
		offsets = append(offsets, len(out))
		if stream == nil {
			out = fmt.Appendf(out, "%d 0 obj\n<<%s>>\nendobj\n", len(offsets), entries)
		} else {
			out = fmt.Appendf(out, "%d 0 obj\n<<%s/Length %d>>\nstream\n%s\nendstream\nendobj\n", len(offsets), entries, len(stream), stream)
		}
	}
	const firstLetter = 5 // its object's number
	var names []byte
	for i, letter := range letters {
		names = fmt.Appendf(names, "/G%d %d 0 R", letter, firstLetter+i)
	}
	size := s.Page.Size()
	object("/Type/Catalog/Pages 2 0 R", nil)
	object("/Type/Pages/Kids[3 0 R]/Count 1", nil)
	object(fmt.Sprintf("/Type/Page/Parent 2 0 R/MediaBox[0 0 %.2f %.2f]/Contents 4 0 R/Resources<</XObject<<%s>>>>", size.X, size.Y, names), nil)
	object("", content)
	for _, letter := range letters {
		object(fmt.Sprintf("/Type/XObject/Subtype/Form/Resources<<>>/BBox[-%[1]d -%[1]d %[1]d %[1]d]", 2*em), used[letter].pdfShape())
	}
	table := len(out)
	out = fmt.Appendf(out, "xref\n0 %d\n0000000000 65535 f \n", len(offsets)+1)
	for _, offset := range offsets {
		out = fmt.Appendf(out, "%010d 00000 n \n", offset)
	}
	return fmt.Appendf(out, "trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", len(offsets)+1, table)
}

func operate(out []byte, operator string, operands ...float64) []byte {
	return append(append(appendNumbers(out, operands...), operator...), '\n')
}

func (s *Sheet) pdfContent() (out []byte, used map[rune]*glyph) {
	used, size := map[rune]*glyph{}, s.Page.Size()
	out = operate(out, "cm 1 j 1 g", 1, 0, 0, -1, -s.Page.Min.X, s.Page.Max.Y)
	out = operate(out, "re f", s.Page.Min.X, s.Page.Min.Y, size.X, size.Y)
	for _, m := range s.marks {
		c, paint := m.pen.Colour, "f"
		if red, green, blue := float64(c.R)/255, float64(c.G)/255, float64(c.B)/255; m.pen.Width == 0 {
			out = operate(out, "rg", red, green, blue)
		} else {
			out, paint = operate(append(operate(out, "RG", red, green, blue), '['), "] 0 d", m.pen.Dashes...), "S"
			out = operate(out, "w", m.pen.Width)
		}
		if m.text != nil {
			out = m.text.appendPDF(out, used)
			continue
		}
		out = operate(out, "m", m.points[0].X, m.points[0].Y)
		for _, p := range m.points[1:] {
			out = operate(out, "l", p.X, p.Y)
		}
		out = operate(out, paint)
	}
	return out, used
}

func (t Text) appendPDF(out []byte, used map[rune]*glyph) []byte {
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	at, scale, reached := t.origin(), t.Size/em, 0.0
	out = fmt.Appendf(out, "q %.7f %.7f %.7f %.7f %.2f %.2f cm\n", scale*cos, -scale*sin, scale*sin, scale*cos, at.X, at.Y)
	for along, g := range t.glyphs() {
		if len(g.segments) > 0 {
			out = fmt.Appendf(out, "1 0 0 1 %d 0 cm/G%d Do\n", int(along-reached), g.letter)
			used[g.letter], reached = g, along
		}
	}
	return operate(out, "Q")
}

func (g *glyph) pdfShape() (out []byte) {
	var last Point
	for _, segment := range g.segments {
		p, q := Point{float64(segment.Args[0].X), float64(segment.Args[0].Y)}, Point{float64(segment.Args[1].X), float64(segment.Args[1].Y)}
		if segment.Op == sfnt.SegmentOpQuadTo { // PDF has cubic curves only
			a, b := last.Toward(p, 2.0/3), q.Toward(p, 2.0/3)
			out, last = operate(out, "c", math.Round(a.X), math.Round(a.Y), math.Round(b.X), math.Round(b.Y), q.X, q.Y), q
		} else {
			out, last = operate(out, "ml"[segment.Op:][:1], p.X, p.Y), p
		}
	}
	return operate(out, "f")
}
