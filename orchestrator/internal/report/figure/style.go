package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours are those of Okabe and Ito, "Color Universal Design", without the
// yellow. Dashes and markers repeat the distinction for print in grey.
var (
	colours = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
	}
	dashes  = [][]vg.Length{nil, {6, 2.5}, {1.6, 2}, {7, 2, 1.6, 2}}
	markers = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}}

	hairline = draw.LineStyle{Color: color.Black, Width: 0.7}
)

func lineStyle(series int) draw.LineStyle {
	return draw.LineStyle{Color: colours[series%len(colours)], Width: 1.6, Dashes: dashes[series%len(dashes)]}
}

func markerStyle(series int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colours[series%len(colours)], Radius: 3, Shape: markers[series%len(markers)]}
}

// fill gives the series after the last colour lighter ones.
func fill(series int) color.Color {
	c := colours[series%len(colours)]
	if series >= len(colours) {
		return color.RGBA{c.R/3 + 170, c.G/3 + 170, c.B/3 + 170, 0xff}
	}
	return c
}

func lineThumbnail(style draw.LineStyle) thumbnail {
	return func(c *draw.Canvas) { c.StrokeLine2(style, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y) }
}

func markerThumbnail(style draw.GlyphStyle) thumbnail {
	return func(c *draw.Canvas) { c.DrawGlyph(style, c.Center()) }
}

func paintBox(c *draw.Canvas, colour color.Color, from, to vg.Point) {
	c.FillPolygon(colour, []vg.Point{from, {X: from.X, Y: to.Y}, to, {X: to.X, Y: from.Y}})
}
