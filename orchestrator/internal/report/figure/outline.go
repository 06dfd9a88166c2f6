package figure

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlined draws text as shapes. gonum's own PDF text garbles all but ASCII.
type outlined struct {
	vg.Canvas
	// These are kept from one string to the next.
	buffer sfnt.Buffer
	path   vg.Path
}

func outline(c vg.Canvas) *outlined { return &outlined{Canvas: c} }

func (c *outlined) FillString(face font.Face, at vg.Point, text string) {
	path := c.path[:0]
	em := fixed.I(int(face.Face.UnitsPerEm()))
	scale := face.Font.Size / vg.Length(em)
	for _, letter := range text {
		glyph, _ := face.Face.GlyphIndex(&c.buffer, letter)
		segments, _ := face.Face.LoadGlyph(&c.buffer, glyph, em, nil)
		for i, segment := range segments {
			var p [3]vg.Point
			for j, arg := range segment.Args {
				p[j] = vg.Point{X: at.X + vg.Length(arg.X)*scale, Y: at.Y - vg.Length(arg.Y)*scale}
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo:
				// PDF has cubic curves only.
				last := path[len(path)-1].Pos
				path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
			if i+1 == len(segments) || segments[i+1].Op == sfnt.SegmentOpMoveTo {
				path.Close()
			}
		}
		advance, _ := face.Face.GlyphAdvance(&c.buffer, glyph, em, 0)
		at.X += vg.Length(advance) * scale
	}
	if c.path = path; len(path) > 0 {
		c.Fill(path)
	}
}
