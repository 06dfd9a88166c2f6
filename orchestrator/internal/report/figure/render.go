package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"sync"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of file, and its ending.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// Formats lists them all.
var Formats = []Format{SVG, PNG, PDF}

const dotsPerInch = 150

// Render returns the content of a figure's file.
func (f *Figure) Render(format Format) (data []byte, err error) {
	w, h := f.size()
	var out bytes.Buffer
	switch format {
	case SVG:
		canvas := vgsvg.New(w, h)
		f.drawOn(whitened(draw.New(canvas)))
		_, err = canvas.WriteTo(&out)
		// Arial and Helvetica have the same widths.
		return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), err
	case PNG:
		err = f.writePNG(&out, w, h)
	case PDF:
		canvas := vgpdf.New(w, h)
		f.drawOn(whitened(draw.NewCanvas(outlined{canvas}, w, h)))
		_, err = canvas.WriteTo(&out)
	}
	return out.Bytes(), err
}

func whitened(c draw.Canvas) draw.Canvas {
	c.SetColor(color.White)
	c.Fill(c.Path())
	return c
}

// raster is the memory that a PNG takes. Getting it anew for each plot would be a tenth of a short run.
type raster struct {
	pixels  []uint8
	encoder *png.EncoderBuffer
}

func (r *raster) Get() *png.EncoderBuffer  { return r.encoder }
func (r *raster) Put(b *png.EncoderBuffer) { r.encoder = b }

var rasters = sync.Pool{New: func() any { return new(raster) }}

func (f *Figure) writePNG(out io.Writer, w, h vg.Length) error {
	r := rasters.Get().(*raster)
	defer rasters.Put(r)
	width, height := int(math.Round(w.Dots(dotsPerInch))), int(math.Round(h.Dots(dotsPerInch)))
	r.pixels = slices.Grow(r.pixels[:0], 4*width*height)
	picture := &image.RGBA{Pix: r.pixels[:4*width*height], Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	painter := gg.NewContextForRGBA(picture)
	painter.SetLineCapButt()
	painter.InvertY()
	canvas := vgimg.NewWith(vgimg.UseImageWithContext(picture, painter), vgimg.UseDPI(dotsPerInch)) // which paints it white
	f.drawOn(draw.NewCanvas(outlined{canvas}, w, h))
	return (&png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: r}).Encode(out, picture)
}

// outlined draws text as shapes. gonum's own PDF text garbles all but ASCII.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, text string) {
	var (
		buffer sfnt.Buffer
		path   vg.Path
	)
	em := fixed.I(int(face.Face.UnitsPerEm()))
	scale := face.Font.Size / vg.Length(em)
	for _, letter := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, letter)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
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
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, 0)
		at.X += vg.Length(advance) * scale
	}
	if path != nil {
		c.Fill(path)
	}
}
