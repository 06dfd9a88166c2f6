package figure

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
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
	pixels []uint8
	packer *zlib.Writer
}

var rasters = sync.Pool{New: func() any {
	packer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed)
	return &raster{packer: packer}
}}

func (f *Figure) writePNG(out *bytes.Buffer, w, h vg.Length) {
	r := rasters.Get().(*raster)
	defer rasters.Put(r)
	width, height := int(math.Round(w.Dots(dotsPerInch))), int(math.Round(h.Dots(dotsPerInch)))
	r.pixels = slices.Grow(r.pixels[:0], 4*width*height)
	picture := &image.RGBA{Pix: r.pixels[:4*width*height], Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	painter := gg.NewContextForRGBA(picture)
	painter.SetLineCapButt()
	painter.InvertY()
	canvas := vgimg.NewWith(vgimg.UseImageWithContext(picture, painter), vgimg.UseDPI(dotsPerInch)) // which paints it white
	f.drawOn(draw.NewCanvas(outline(canvas), w, h))
	r.encode(out, picture)
}

// encode writes an opaque picture with its rows unfiltered. image/png tries five filters on every row, which
// takes longer than all the drawing and gains little on flat colours.
func (r *raster) encode(out *bytes.Buffer, picture *image.RGBA) {
	const depth, rgb = 8, 2
	size := picture.Rect.Size()
	var packed bytes.Buffer
	r.packer.Reset(&packed)
	row := make([]byte, 1+3*size.X+1) // the filter, the pixels, and room for the last one's alpha
	for pixels := range slices.Chunk(picture.Pix, picture.Stride) {
		for x := range size.X {
			*(*[4]byte)(row[1+3*x:]) = [4]byte(pixels[4*x:])
		}
		_, _ = r.packer.Write(row[:len(row)-1])
	}
	_ = r.packer.Close()

	number := binary.BigEndian.AppendUint32
	chunk := func(kind string, data []byte) {
		whole := append(append(number(nil, uint32(len(data))), kind...), data...)
		out.Write(number(whole, crc32.ChecksumIEEE(whole[4:])))
	}
	out.WriteString("\x89PNG\r\n\x1a\n")
	chunk("IHDR", append(number(number(nil, uint32(size.X)), uint32(size.Y)), depth, rgb, 0, 0, 0))
	chunk("IDAT", packed.Bytes())
	chunk("IEND", nil)
}
