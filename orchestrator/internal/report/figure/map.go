package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"meshlab/nodeimage/mesh"
)

// Mesh is what a map shows.
type Mesh struct {
	Nodes []Node
	Links []Link
	Walls [][2]Point
	// Placed says that the positions are metres. Otherwise the map has no axes.
	Placed bool
}

// Node is a node on a map.
type Node struct {
	Name    string
	X, Y    float64
	Gateway bool
}

// Link joins two of Mesh.Nodes, the earlier first. Links that repeat add up.
type Link struct {
	A, B    int
	Channel mesh.Channel
	Frames  float64
}

var wallStyle = draw.LineStyle{Color: color.Gray{Y: 190}, Width: 3.5}

// Map draws nodes to scale, and links coloured by channel and as wide as their traffic.
func Map(m Mesh) *Figure {
	const namedNodes = 64
	f := newFigure(Axes{"x (m)", "y (m)"})
	node := draw.GlyphStyle{Color: color.Gray{Y: 50}, Radius: vg.Length(max(0.8, min(3, 25/math.Sqrt(float64(len(m.Nodes)))))), Shape: draw.CircleGlyph{}}
	gateway := draw.GlyphStyle{Color: color.Black, Radius: 5.5, Shape: draw.PyramidGlyph{}}
	for _, wall := range m.Walls {
		f.addLine(wallStyle, wall[:])
	}
	f.addLinks(m, node.Radius)
	f.plot.Add(painter(func(c *draw.Canvas, at func(x, y float64) vg.Point) {
		for i, n := range m.Nodes {
			style := node
			if n.Gateway {
				style = gateway
			}
			if c.DrawGlyphNoClip(style, at(n.X, n.Y)); len(m.Nodes) <= namedNodes {
				label := textStyle(8)
				sin, cos := math.Sincos(m.clearSide(i))
				label.XAlign, label.YAlign = draw.XAlignment(cos/2-0.5), draw.YAlignment(sin/2-0.5)
				c.FillText(label, at(n.X, n.Y).Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(style.Radius+2)), shorten(n.Name))
			}
		}
	}))
	if slices.ContainsFunc(m.Nodes, func(n Node) bool { return n.Gateway }) {
		f.addEntry("gateway", markerThumbnail(gateway))
	}
	if m.Walls != nil {
		f.addEntry("wall", lineThumbnail(wallStyle))
	}
	f.frame(m)
	return f
}

// clearSide returns the direction from a node, above or below it, that is furthest from its links.
func (m Mesh) clearSide(node int) (side float64) {
	best := -1.0
	for _, candidate := range []float64{2, -2, 1, 3, -1, -3} {
		candidate *= math.Pi / 4
		clearance := math.Pi / 3 // enough
		for _, l := range m.Links {
			if l.A == node || l.B == node {
				from, to := m.Nodes[node], m.Nodes[l.A+l.B-node]
				clearance = min(clearance, math.Abs(math.Remainder(math.Atan2(to.Y-from.Y, to.X-from.X)-candidate, 2*math.Pi)))
			}
		}
		if clearance > best {
			side, best = candidate, clearance
		}
	}
	return side
}

func (f *Figure) addLinks(m Mesh, widest vg.Length) {
	slices.SortFunc(m.Links, func(a, b Link) int { return cmp.Or(a.A-b.A, a.B-b.B, cmp.Compare(a.Channel, b.Channel)) })
	var (
		links    []Link
		channels []mesh.Channel
		most     float64
	)
	for _, l := range m.Links {
		if last := len(links) - 1; last >= 0 && links[last].A == l.A && links[last].B == l.B && links[last].Channel == l.Channel {
			l.Frames, links = l.Frames+links[last].Frames, links[:last]
		}
		links, channels, most = append(links, l), append(channels, l.Channel), max(most, l.Frames)
	}
	slices.Sort(channels)
	channels = slices.Compact(channels)
	style := func(channel mesh.Channel) draw.LineStyle {
		i := slices.Index(channels, channel)
		return draw.LineStyle{Color: lineStyle(i).Color, Width: 2, Dashes: dashes[i/len(colours)%len(dashes)]}
	}
	for _, channel := range channels[:min(len(channels), 2*MaxSeries)] {
		f.addEntry(fmt.Sprint("channel ", channel), lineThumbnail(style(channel)))
	}
	f.plot.Add(painter(func(c *draw.Canvas, at func(x, y float64) vg.Point) {
		parallel := 0
		for i, l := range links {
			if parallel++; i == 0 || links[i-1].A != l.A || links[i-1].B != l.B {
				parallel = 0
			}
			a, b := at(m.Nodes[l.A].X, m.Nodes[l.A].Y), at(m.Nodes[l.B].X, m.Nodes[l.B].Y)
			sin, cos := math.Sincos(math.Atan2(float64(b.Y-a.Y), float64(b.X-a.X)))
			aside := vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}.Scale(vg.Length((parallel+1)/2*(1-parallel%2*2)) * widest)
			line := style(l.Channel)
			line.Width = max(0.6, 0.9*widest*vg.Length(math.Sqrt(l.Frames/most)))
			c.StrokeLines(line, []vg.Point{a.Add(aside), b.Add(aside)})
		}
	}))
}

// frame gives both axes one scale, and the figure the shape of the mesh.
func (f *Figure) frame(m Mesh) {
	x, y := &f.plot.X, &f.plot.Y
	take := func(px, py float64) {
		x.Min, x.Max, y.Min, y.Max = min(x.Min, px), max(x.Max, px), min(y.Min, py), max(y.Max, py)
	}
	for _, n := range m.Nodes {
		take(n.X, n.Y)
	}
	for _, wall := range m.Walls {
		take(wall[0].X, wall[0].Y)
		take(wall[1].X, wall[1].Y)
	}
	span := max(x.Max-x.Min, y.Max-y.Min, 1)
	padX, padY := max(0.08*span, (0.5*span-(x.Max-x.Min))/2), max(0.08*span, (0.25*span-(y.Max-y.Min))/2)
	x.Min, x.Max, y.Min, y.Max = x.Min-padX, x.Max+padX, y.Min-padY, y.Max+padY
	setTicks(x, roundStep(span, 6))
	setTicks(y, min(roundStep(span, 6), roundStep(y.Max-y.Min, 5)))
	if !m.Placed {
		f.plot.HideAxes()
		x.Label.Text, y.Label.Text = "", ""
	}
	page := draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: width, Y: height}}}
	inner := f.plot.DataCanvas(page).Size()
	perMetre := min(inner.X/vg.Length(x.Max-x.Min), 1.25*inner.Y/vg.Length(y.Max-y.Min))
	f.width = width - inner.X + perMetre*vg.Length(x.Max-x.Min) + 2*margin
	f.height = height - inner.Y + perMetre*vg.Length(y.Max-y.Min) + 2*margin
}
