package figure

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot/vg/draw"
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
		f.writePNG(&out, w, h)
	case PDF:
		canvas := vgpdf.New(w, h)
		f.drawOn(whitened(draw.NewCanvas(outline(canvas), w, h)))
		_, err = canvas.WriteTo(&out)
	}
	return out.Bytes(), err
}

func whitened(c draw.Canvas) draw.Canvas {
	c.SetColor(color.White)
	c.Fill(c.Path())
	return c
}
