// Package figure draws plots that are fit to print. It knows nothing of where
// their numbers come from.
package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The size of a figure without its legend. Scaled to one column of a paper, its
// text is still 7 points high.
const (
	width    = 4.8 * vg.Inch
	height   = 3.1 * vg.Inch
	margin   = vg.Length(6)
	textSize = vg.Length(11)
)

// MaxSeries is how many series a reader can still tell apart.
const MaxSeries = 14

// Axes holds the titles of the axes.
type Axes struct{ X, Y string }

// Point is a value. Its Margin is half of its interval, and NaN if that is not known.
type Point struct{ X, Y, Margin float64 }

// Series is one line, or the bars of one colour.
type Series struct {
	Name   string
	Points []Point
}

// Figure is a plot with its legend beside it, where it covers no data.
type Figure struct {
	plot          *plot.Plot
	legend        plot.Legend
	entries       int
	width, height vg.Length
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: sans(size), Handler: plot.DefaultTextHandler}
}

func newFigure(axes Axes) *Figure {
	f := &Figure{plot: plot.New(), legend: plot.NewLegend(), width: width, height: height}
	f.plot.X.Label.Text, f.plot.Y.Label.Text = axes.X, axes.Y
	for _, axis := range []*plot.Axis{&f.plot.X, &f.plot.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(textSize), sans(textSize-1)
		axis.Label.Padding, axis.Padding, axis.Tick.Length = 4, 0, 4
	}
	f.legend.TextStyle.Font = sans(textSize - 1)
	f.legend.Top, f.legend.Left, f.legend.Padding, f.legend.ThumbnailWidth = true, true, 3, 24
	return f
}

func (f *Figure) addGrid(vertical bool) {
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, nil
	if vertical {
		grid.Vertical.Color = grid.Horizontal.Color
	}
	f.plot.Add(grid)
}

func (f *Figure) addEntry(name string, thumbnails ...plot.Thumbnailer) {
	if name != "" {
		f.legend.Add(shorten(name), thumbnails...)
		f.entries++
	}
}

func shorten(label string) string {
	const longest = 40
	if letters := []rune(label); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return label
}

func (f *Figure) legendSize() vg.Point {
	if f.entries == 0 {
		return vg.Point{}
	}
	return f.legend.Rectangle(draw.Canvas{}).Size().Add(vg.Point{X: 2 * margin})
}

func (f *Figure) size() (w, h vg.Length) {
	legend := f.legendSize()
	return f.width + legend.X, max(f.height, legend.Y+2*margin)
}

func (f *Figure) drawOn(c draw.Canvas) {
	legend := f.legendSize().X
	f.plot.BackgroundColor = nil
	f.plot.Draw(draw.Crop(c, margin, -legend-margin, margin, -margin))
	if f.entries > 0 {
		f.legend.Draw(draw.Crop(c, c.Size().X-legend+margin, 0, 0, -margin))
	}
}

// painter is a plot.Plotter that paints through a function from data to the canvas.
type painter func(c *draw.Canvas, at func(x, y float64) vg.Point)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	paint(&c, func(dataX, dataY float64) vg.Point { return vg.Point{X: x(dataX), Y: y(dataY)} })
}

// thumbnail is a plot.Thumbnailer.
type thumbnail func(c *draw.Canvas)

func (paint thumbnail) Thumbnail(c *draw.Canvas) { paint(c) }
