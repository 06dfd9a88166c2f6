package sheet

import (
	"fmt"
	"html"
	"strings"

	"golang.org/x/image/font/sfnt"
)

// SVG keeps text as text. Each line is held to its length, so that a viewer with other fonts neither clips nor
// crowds it.
func (s *Sheet) SVG() []byte {
	size := s.Page.Size()
	out := fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%.2[3]fpt" height="%.2[4]fpt" viewBox="%.2[1]f %.2f %.2f %.2f" stroke-linejoin="round" font-family="Liberation Sans,Arial,Helvetica,sans-serif">
<title>%s</title>
<rect x="%.2[1]f" y="%.2f" width="%.2f" height="%.2f" fill="#fff"/>
`, s.Page.Min.X, s.Page.Min.Y, size.X, size.Y, html.EscapeString(printable(s.Title)))
	for _, m := range s.marks {
		if m.text != nil {
			out = m.text.appendSVG(out)
			continue
		}
		out = append(out, `<path d="M`...)
		for _, p := range m.points {
			out = appendNumbers(out, p.X, p.Y)
		}
		c := m.pen.Colour
		if out = out[:len(out)-1]; m.pen.Width == 0 {
			out = fmt.Appendf(out, `Z" fill="#%x`, []byte{c.R, c.G, c.B})
		} else {
			out = fmt.Appendf(out, `" fill="none" stroke="#%x" stroke-width="%.3g`, []byte{c.R, c.G, c.B}, m.pen.Width)
		}
		if m.pen.Dashes != nil {
			out = appendNumbers(append(out, `" stroke-dasharray="`...), m.pen.Dashes...)
		}
		out = append(out, "\"/>\n"...)
	}
	return append(out, "</svg>\n"...)
}

// appendSVG draws as shapes what many viewers have no font for, under a text that can still be searched. A letter
// that is in neither font is left to the viewer.
func (t Text) appendSVG(out []byte) []byte {
	style := ""
	if strings.ContainsFunc(t.Content, func(r rune) bool { return glyphOf(r).eastern }) && !strings.ContainsFunc(t.Content, func(r rune) bool { return glyphOf(r).missing }) {
		out, style = append(out, `<path d="`...), ` fill-opacity="0"`
		for op, p := range t.outline() {
			if out = appendNumbers(append(out, "MLQ"[op]), p[0].X, p[0].Y); op == sfnt.SegmentOpQuadTo {
				out = appendNumbers(out, p[1].X, p[1].Y)
			}
		}
		out = append(out, "\"/>\n"...)
	}
	at := t.origin()
	if t.Angle != 0 {
		style += fmt.Sprintf(` transform="rotate(%g %.2f %.2f)"`, -t.Angle, at.X, at.Y)
	}
	return fmt.Appendf(out, `<text x="%.2f" y="%.2f" font-size="%.3g" textLength="%.2f" lengthAdjust="spacingAndGlyphs"%s>%s</text>`+"\n",
		at.X, at.Y, t.Size, Width(t.Content, t.Size), style, html.EscapeString(t.Content))
}
