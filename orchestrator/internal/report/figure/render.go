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
