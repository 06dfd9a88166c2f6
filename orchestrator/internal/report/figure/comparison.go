package figure

import (
	"math"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// Compared is a measured figure beside a stated one.
type Compared struct {
	Name     string
	Measured Point
	// Stated has equal ends for a value, and an infinite one for a bound.
	Stated Range
}

// Comparison has a row for each figure, along one axis.
func Comparison(layout Layout, rows []Compared) *Figure {
	const rowHeight = 27
	var measured Series
	var ends []float64
	for _, row := range rows {
		measured.Points, ends = append(measured.Points, row.Measured), append(ends, row.Measured.Y, row.Stated.Low, row.Stated.High)
	}
	ends = append(ends, reach(layout.X, []Series{measured})...)
	return &Figure{layout, sheet.Point{X: 220, Y: rowHeight * float64(len(rows))},
		func(c *canvas) (x, y scale) {
			y.Range = Range{float64(len(rows)) - 0.5, -0.5}
			for i, row := range rows {
				lines := max(1, int(c.area.Max.Y/float64(len(rows))/c.text/leading))
				y.ticks = append(y.ticks, tick{float64(i), wrap(row.Name, c.text, c.area.Max.X, lines)})
			}
			y.ticks = c.upward().thinned(scale{Range: Range{y.High, y.Low}}, y.ticks)
			return layout.X.measuring(ends, c.across()), y
		},
		func(c *canvas) {
			const apart = 4
			stated := marker{statedShapes[0], 3, white, black}
			for i, row := range rows {
				at := func(x, below float64) sheet.Point { return c.at(x, float64(i)).Plus(0, below) }
				low, high := row.Stated.Low, row.Stated.High
				c.line(statedPen, at(low, -apart), at(high, -apart))
				for _, end := range []float64{low, high} {
					if !math.IsInf(end, 0) && c.area.Holds(at(end, 0)) {
						c.mark(stated, at(end, -apart))
					}
				}
				p := row.Measured
				if p.hasInterval() {
					c.interval(sheet.Pen{Colour: colourOf(0), Width: 1}, at(layout.X.bound(p.Low), apart), at(layout.X.bound(p.High), apart), 2)
				}
				if c.shows(at(p.Y, 0)) {
					c.mark(markerOf(0), at(p.Y, apart))
				}
			}
			c.explain("measured", lineSample(sheet.Pen{Colour: colourOf(0), Width: 1}, markerOf(0)))
			c.explain("stated", markerSample(stated))
		}}
}
