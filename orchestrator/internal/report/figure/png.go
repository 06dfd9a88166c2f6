package figure

import (
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"sync"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 150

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
