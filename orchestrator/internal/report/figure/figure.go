// Package figure draws plots that are fit to print. It knows nothing of where
// their numbers come from.
package figure

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/report/figure/sheet"
)

// So many series, and sources of stated figures, a reader can still tell apart.
const (
	MaxSeries  = 14
	MaxSources = 3
)

const printResolution = 300

// Range is the numbers from Low to High.
type Range struct{ Low, High float64 }

// Axis is what is asked of one. The rest follows from the data.
type Axis struct {
	Title string
	// Range fixes its ends.
	Range *Range
	// Limits are those of the quantity, such as 0 and 1 for a share. Neither the axis nor an interval passes them.
	Limits *Range
	Scale  Scale
}

// Scale says how an axis is divided. The zero value leaves that to the data.
type Scale string

// The scales.
const (
	Linear Scale = "linear"
	Log    Scale = "log"
)

// Layout is all about a figure but its data.
type Layout struct {
	// Title is not drawn, since a paper has it in the caption.
	Title string
	X, Y  Axis
	// Width and Height are the whole figure's, in points. Zero leaves them to the content.
	Width, Height float64
	// DotsPerInch is the PNG's. Zero stands for print resolution.
	DotsPerInch int
}

// Point is a value. It has an interval if Low is under High.
type Point struct{ X, Y, Low, High float64 }

func (p Point) hasInterval() bool { return p.Low < p.High }

// Stated is a figure from elsewhere, to be drawn beside the measured ones: a value, or a range from Low to High.
type Stated struct {
	Point
	Source string
}

// Series is one line, or the bars of one kind.
type Series struct {
	Name string
	// Style picks its colour, dashes, marker and hatching. It is under MaxSeries.
	Style  int
	Points []Point
	Stated []Stated
}

// Figure is a plot, with its legend above it where it covers no data.
type Figure struct {
	Layout
	// area is the size that the data would like.
	area sheet.Point
	// scales returns the axes for a canvas, whose area and size of text are set.
	scales func(c *canvas) (x, y scale)
	// paint draws the data, and adds to the legend.
	paint func(c *canvas)
}

var usualArea = sheet.Point{X: 295, Y: 170}

// Save writes NAME.svg, NAME.png and NAME.pdf into a folder, which it makes, and returns the first.
func (f *Figure) Save(folder, name string) (svg []byte, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	s := f.draw()
	png := s.PNG(cmp.Or(f.DotsPerInch, printResolution))
	svg, stem := s.SVG(), filepath.Join(folder, name)
	return svg, errors.Join(atomicfile.Write(stem+".svg", svg), atomicfile.Write(stem+".png", png), atomicfile.Write(stem+".pdf", s.PDF()))
}

// draw cuts the page around the drawing, so that nothing can be clipped. Where a size is asked for, the data's area
// shrinks until all fits; if no area would do, the page is larger than asked.
func (f *Figure) draw() *sheet.Sheet {
	const (
		margin, leastArea, tries = 4, 36, 6
		usualText, leastText     = 10, 7
	)
	if f.Width == 0 {
		s := f.drawIn(f.area, usualText)
		s.Page = s.Inked.Grown(margin)
		return s
	}
	area, text := sheet.Point{X: f.Width, Y: f.Height}, max(leastText, min(usualText, f.Width/30, f.Height/17))
	for try := 1; ; try++ {
		s := f.drawIn(area, text)
		s.Page = s.Inked.Grown(margin)
		over := s.Page.Size().Plus(-f.Width, -f.Height)
		if over.X <= 0 && over.Y <= 0 || try == tries {
			s.Page.Max = s.Page.Max.Plus(max(0, -over.X), max(0, -over.Y))
			return s
		}
		shrunk := func(length, over float64) float64 {
			if over <= 0 {
				return length
			}
			return max(leastArea, length-over-float64(try*try)/4)
		}
		area = sheet.Point{X: shrunk(area.X, over.X), Y: shrunk(area.Y, over.Y)}
	}
}

func (f *Figure) drawIn(area sheet.Point, text float64) *sheet.Sheet {
	c := &canvas{Sheet: &sheet.Sheet{Title: f.Title}, area: sheet.Box{Max: area}, text: text}
	c.x, c.y = f.scales(c)
	c.drawGrid()
	f.paint(c)
	c.drawAxes()
	c.drawLegend()
	return c.Sheet
}
