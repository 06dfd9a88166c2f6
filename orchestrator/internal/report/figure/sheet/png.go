package sheet

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"sync"

	"github.com/golang/freetype/raster"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// PNG returns a picture that says how many dots an inch has. It has a palette: a drawing has few colours, and one
// byte for a dot is what makes print resolution cheap to paint and to pack.
func (s *Sheet) PNG(dotsPerInch int) []byte {
	e := easels.Get().(*easel)
	defer easels.Put(e)
	e.prepare(s, float64(dotsPerInch)/Inch)
	for _, m := range s.marks {
		e.paint(m)
	}
	const depth, indexed, byTheMetre = 8, 3, 1
	out, number := []byte("\x89PNG\r\n\x1a\n"), binary.BigEndian.AppendUint32
	chunk := func(kind string, data []byte) {
		out = append(append(number(out, uint32(len(data))), kind...), data...)
		out = number(out, crc32.ChecksumIEEE(out[len(out)-len(data)-len(kind):]))
	}
	var colours []byte
	for _, c := range e.palette.colours {
		colours = append(colours, c.R, c.G, c.B)
	}
	dots := uint32(math.Round(float64(dotsPerInch) / 0.0254))
	chunk("IHDR", append(number(number(nil, uint32(e.width)), uint32(e.height)), depth, indexed, 0, 0, 0))
	chunk("pHYs", append(number(number(nil, dots), dots), byTheMetre))
	chunk("PLTE", colours)
	chunk("IDAT", packRows(e.dots, e.width))
	chunk("IEND", nil)
	return out
}

// easel has the memory that a PNG takes, which is kept from one to the next.
type easel struct {
	shapes raster.Rasterizer
	path   raster.Path

	origin        Point
	scale         float64
	width, height int
	dots          []uint8
	palette       palette
	ink           *ink
}

var easels = sync.Pool{New: func() any { return new(easel) }}

func (e *easel) prepare(s *Sheet, scale float64) {
	size := s.Page.Size()
	e.origin, e.scale, e.width, e.height = s.Page.Min, scale, int(math.Round(size.X*scale)), int(math.Round(size.Y*scale))
	if count := e.width * e.height; count > cap(e.dots) {
		e.dots = make([]uint8, count, count+count/2) // the next plot may be a little larger
	} else {
		e.dots = e.dots[:count]
		clear(e.dots)
	}
	e.shapes.SetBounds(e.width, e.height)
	e.shapes.UseNonZeroWinding = true
	e.palette = newPalette()
	for _, m := range s.marks { // before any mixture takes their places
		e.palette.inkOf(m.pen.Colour)
	}
}

func (e *easel) dot(p Point) fixed.Point26_6 {
	return fixed.Point26_6{X: fixed.Int26_6(64 * e.scale * (p.X - e.origin.X)), Y: fixed.Int26_6(64 * e.scale * (p.Y - e.origin.Y))}
}

func (e *easel) paint(m mark) {
	e.ink = e.palette.inkOf(m.pen.Colour)
	e.shapes.Clear()
	switch {
	case m.text != nil:
		for op, p := range m.text.outline() {
			switch op {
			case sfnt.SegmentOpMoveTo:
				e.shapes.Start(e.dot(p[0]))
			case sfnt.SegmentOpLineTo:
				e.shapes.Add1(e.dot(p[0]))
			default:
				e.shapes.Add2(e.dot(p[0]), e.dot(p[1]))
			}
		}
	case m.pen.Width == 0:
		e.shapes.Start(e.dot(m.points[len(m.points)-1]))
		for _, p := range m.points {
			e.shapes.Add1(e.dot(p))
		}
	default:
		e.trace(m.points, m.pen.Dashes, func(piece raster.Path) {
			e.shapes.AddStroke(piece, fixed.Int26_6(64*e.scale*m.pen.Width), raster.ButtCapper, raster.RoundJoiner)
			e.shapes.Rasterize(e)
			e.shapes.Clear()
		})
		return
	}
	e.shapes.Rasterize(e)
}

// mostCrossings is how often one piece of a line may cross the page's height. For each edge in a row of dots, the
// rasteriser searches all the others there.
const mostCrossings = 4

// trace passes the path of a line, with its gaps. Where it takes several pieces, each begins with the last step of the
// one before, so that the corner is drawn.
func (e *easel) trace(line []Point, dashes []float64, take func(piece raster.Path)) {
	e.path.Clear()
	dash, left := 0, math.Inf(1)
	if dashes != nil {
		left = dashes[0]
	}
	last, begun, climbed := e.dot(line[0]), false, fixed.Int26_6(0)
	reach := func(p Point) {
		next := e.dot(p)
		if dash%2 == 1 {
			begun = false
		} else if next != last { // the stroker needs a direction
			if !begun {
				e.path.Start(last)
			}
			e.path.Add1(next)
			if begun, climbed = true, climbed+max(next.Y-last.Y, last.Y-next.Y); climbed > fixed.I(mostCrossings*e.height) {
				take(e.path)
				e.path, climbed = e.path[:0], 0
				e.path.Start(last)
				e.path.Add1(next)
			}
		}
		last = next
	}
	for i, to := range line[1:] {
		length, done := math.Hypot(to.X-line[i].X, to.Y-line[i].Y), 0.0
		for done+left < length {
			done += left
			reach(line[i].Toward(to, done/length))
			dash++
			left = dashes[dash%len(dashes)]
		}
		left -= length - done
		reach(to)
	}
	take(e.path)
}

// Paint implements raster.Painter.
func (e *easel) Paint(spans []raster.Span, _ bool) {
	for _, span := range spans {
		cover := int(span.Alpha*shades+0x8000) >> 16
		if cover == 0 {
			continue
		}
		row := e.dots[span.Y*e.width:][span.X0:span.X1]
		for i, under := range row {
			if row[i] = e.ink.index; cover < shades {
				row[i] = e.palette.mix(e.ink, under, cover)
			}
		}
	}
}
