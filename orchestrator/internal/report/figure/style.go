package figure

import (
	"image/color"
	"math"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// The colours are those of Okabe and Ito, "Color Universal Design", with grey for black and without the yellow.
// Dashes with markers, and grounds with hatchings, tell MaxSeries apart in black and white too.
var (
	colours = []color.RGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x666666)}
	dashes  = [][]float64{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3.5}}
	shapes  = []shape{circle, square, triangle, wedge}
	// hatchings has the directions of the lines, in degrees.
	hatchings = [][]float64{nil, {45}, {135}, {45, 135}, {0}}

	black, white = rgb(0), rgb(0xffffff)
	hairline     = sheet.Pen{Colour: black, Width: 0.7}
	gridPen      = sheet.Pen{Colour: rgb(0xe4e4e4), Width: 0.5}
)

func colourOf(style int) color.RGBA { return colours[style%len(colours)] }

func penOf(style int) sheet.Pen {
	return sheet.Pen{Colour: colourOf(style), Width: 1.5, Dashes: dashes[style%len(dashes)]}
}

func tint(c color.RGBA) color.RGBA { return color.RGBA{c.R/3 + 170, c.G/3 + 170, c.B/3 + 170, 0xff} }

// shape is a polygon around the origin, which looks about as large as a circle of radius 1.
type shape []sheet.Point

// regular starts at an angle from straight up, in degrees, and takes the radii in turn.
func regular(corners int, start float64, radii ...float64) (s shape) {
	for i := range corners {
		sin, cos := math.Sincos(math.Pi * (start/180 + 2*float64(i)/float64(corners)))
		s = append(s, sheet.Point{X: radii[i%len(radii)] * sin, Y: -radii[i%len(radii)] * cos})
	}
	return s
}

var (
	circle, square  = regular(16, 0, 1), regular(4, 45, 1.25)
	triangle, wedge = regular(3, 0, 1.35), regular(3, 180, 1.35)
	// statedShapes are for figures from elsewhere, by their source.
	statedShapes = [MaxSources]shape{regular(4, 0, 1.3), regular(10, 0, 1.6, 0.7), regular(12, 0, 1.4, 0.8)}
)

type marker struct {
	shape      shape
	radius     float64
	fill, edge color.RGBA
}

func markerOf(style int) marker {
	m := marker{shapes[style%len(shapes)], 2.5, colourOf(style), colourOf(style)}
	if style/len(shapes)%2 != style%2 {
		m.fill = white
	}
	return m
}

func (c *canvas) mark(m marker, at sheet.Point) {
	polygon := make([]sheet.Point, len(m.shape), len(m.shape)+2)
	for i, p := range m.shape {
		polygon[i] = at.Plus(m.radius*p.X, m.radius*p.Y)
	}
	if c.Fill(m.fill, polygon...); m.edge != m.fill {
		c.outline(sheet.Pen{Colour: m.edge, Width: min(0.9, m.radius/4+0.1)}, polygon)
	}
}

// outline goes on past the start, so that that corner is like the others.
func (c *canvas) outline(pen sheet.Pen, polygon []sheet.Point) {
	c.Stroke(pen, append(polygon, polygon[0], polygon[1])...)
}

// bar paints a box solid, tinted or white, and hatches it.
func (c *canvas) bar(style int, box sheet.Box) {
	const spacing = 3.4
	colour := colourOf(style)
	grounds := []color.RGBA{colour, tint(colour), white}
	ground, pen := grounds[style%len(grounds)], sheet.Pen{Colour: colour, Width: 0.6}
	c.Fill(ground, box.Corners()...)
	hatch, size := pen, box.Size()
	if ground == colour {
		hatch.Colour = white
	}
	reach := math.Hypot(size.X, size.Y) / 2
	for _, angle := range hatchings[style%len(hatchings)] {
		sin, cos := math.Sincos(angle * math.Pi / 180)
		for aside := -reach + spacing/2; aside < reach; aside += spacing {
			through := middle(box).Plus(aside*sin, aside*cos)
			if from, to, inside := box.Clip(through.Plus(-reach*cos, reach*sin), through.Plus(reach*cos, -reach*sin)); inside {
				c.Stroke(hatch, from, to)
			}
		}
	}
	c.outline(pen, box.Corners())
}
