package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/report/arrange"
	"meshlab/orchestrator/internal/report/figure/sheet"
)

// Mesh is what a map shows.
type Mesh struct {
	Nodes []Node
	Links []Link
	Walls [][2]Point
	// Colouring is for the nodes. With one, the links are grey.
	Colouring *Colouring
	Layout    Layout
}

// Node is a node on a map. Its position is in metres.
type Node struct {
	Name    string
	X, Y    float64
	Gateway bool
	// Unplaced says that it has no position, and is to be arranged by its links.
	Unplaced bool
}

// Link joins two of Mesh.Nodes. Links that repeat add up. One without frames is drawn faintly if others have some.
type Link struct {
	A, B    int
	Channel mesh.Channel
	Frames  float64
}

// chart is a mesh with a place for every node.
type chart struct {
	Mesh
	arrange.Arrangement
	// placed says that some nodes have positions, so that the map has a scale.
	placed bool
	radius float64
}

var wallPen = sheet.Pen{Colour: rgb(0xbebebe), Width: 3.5}

// Map draws nodes to scale, and links by channel and as wide as their traffic. It frames the bulk of the nodes, and
// shows at its edge those that lie far from it.
func Map(m Mesh) *Figure {
	m.Links = merged(m.Links)
	nodes, pairs := make([]arrange.Node, len(m.Nodes)), make([][2]int, len(m.Links))
	ch := chart{Mesh: m, radius: max(1.1, min(3, 32/math.Sqrt(float64(len(m.Nodes)))))}
	for i, n := range m.Nodes {
		nodes[i], ch.placed = arrange.Node{Place: arrange.Place{n.X, n.Y}, Unplaced: n.Unplaced}, ch.placed || !n.Unplaced
	}
	for i, l := range m.Links {
		pairs[i] = [2]int{l.A, l.B}
	}
	ch.Arrangement = arrange.Complete(nodes, pairs)
	bounds := ch.bounds()
	size, most := bounds.Size(), usualArea.X*max(1, min(1.5, math.Sqrt(float64(len(m.Nodes))/50)))
	perMetre := min(most/size.X, 0.85*most/size.Y)
	area := sheet.Point{X: max(0.6*most, perMetre*size.X), Y: max(0.25*most, perMetre*size.Y)}
	return &Figure{m.Layout, area, func(c *canvas) (x, y scale) { return ch.scales(c, bounds) }, ch.paint}
}

func merged(all []Link) (links []Link) {
	all = slices.Clone(all)
	for i, l := range all {
		all[i].A, all[i].B = min(l.A, l.B), max(l.A, l.B)
	}
	slices.SortFunc(all, func(a, b Link) int { return cmp.Or(a.A-b.A, a.B-b.B, cmp.Compare(a.Channel, b.Channel)) })
	for _, l := range all {
		if last := len(links) - 1; last >= 0 && links[last].A == l.A && links[last].B == l.B && links[last].Channel == l.Channel {
			links[last].Frames += l.Frames
		} else {
			links = append(links, l)
		}
	}
	return links
}

// bounds returns what the map must show, in metres.
func (ch chart) bounds() sheet.Box {
	var points []sheet.Point
	for i, p := range ch.Places {
		if !ch.Far[i] {
			points = append(points, sheet.Point{X: p[0], Y: p[1]})
		}
	}
	for _, wall := range ch.Walls {
		points = append(points, sheet.Point{X: wall[0].X, Y: wall[0].Y}, sheet.Point{X: wall[1].X, Y: wall[1].Y})
	}
	if points == nil {
		points = []sheet.Point{{}}
	}
	b := sheet.Around(points...)
	b = b.Grown(0.08 * max(b.Size().X, b.Size().Y, 1))
	if r := ch.Layout.X.Range; r != nil {
		b.Min.X, b.Max.X = r.Low, r.High
	}
	if r := ch.Layout.Y.Range; r != nil {
		b.Min.Y, b.Max.Y = r.Low, r.High
	}
	return b
}

// scales gives both axes one scale.
func (ch chart) scales(c *canvas, bounds sheet.Box) (x, y scale) {
	metres, centre := max(bounds.Size().X/c.area.Max.X, bounds.Size().Y/c.area.Max.Y), middle(bounds)
	along := func(title string, centre float64, r room) scale {
		s := Axis{Title: title}.over(Range{centre - metres*r.length/2, centre + metres*r.length/2}, r)
		s.hidden = !ch.placed
		return s
	}
	return along(cmp.Or(ch.Layout.X.Title, "x (m)"), centre.X, c.across()), along(cmp.Or(ch.Layout.Y.Title, "y (m)"), centre.Y, c.upward())
}

func (ch chart) paint(c *canvas) {
	places, beyond := make([]sheet.Point, len(ch.Nodes)), make([]bool, len(ch.Nodes))
	sharing := map[arrange.Place]float64{}
	for i, p := range ch.Places {
		if places[i] = c.at(p[0], p[1]); !c.area.Holds(places[i]) {
			_, places[i], _ = c.area.Clip(middle(c.area), places[i])
			beyond[i] = true
			continue
		}
		// Nodes on one roof are fanned out, or only the last would show.
		sin, cos := math.Sincos(arrange.GoldenAngle * sharing[p])
		away := 1.6 * ch.radius * math.Sqrt(sharing[p])
		places[i], sharing[p] = c.within(places[i].Plus(away*cos, away*sin)), sharing[p]+1
	}
	for _, wall := range ch.Walls {
		c.line(wallPen, c.at(wall[0].X, wall[0].Y), c.at(wall[1].X, wall[1].Y))
	}
	ch.paintLinks(c, places)
	ch.paintNodes(c, places, beyond)
	if ch.Walls != nil {
		c.explain("wall", lineSample(wallPen))
	}
	ch.writeNames(c, places, beyond)
}

func (ch chart) paintNodes(c *canvas, places []sheet.Point, beyond []bool) {
	plain := marker{circle, ch.radius, rgb(0x323232), rgb(0x323232)}
	fills := func(int) Shade { return Shade{Colour: plain.fill} }
	if ch.Colouring != nil {
		key, of := ch.Colouring.Shades()
		plain.radius, plain.fill, fills = 1.35*ch.radius, white, func(node int) Shade { return key[of[node]] }
		c.explain(ch.Colouring.Title, nil)
		for _, shade := range key {
			c.explain(shade.Label, markerSample(marker{circle, 4, shade.Colour, plain.edge}))
		}
	}
	// Later kinds are drawn on top, and win.
	kinds := []struct {
		name  string
		shape shape
		size  float64
		is    func(i int) bool
	}{
		{"", circle, 1, func(int) bool { return true }},
		{"no position: set by its links", square, 1, func(i int) bool { return ch.placed && ch.Nodes[i].Unplaced }},
		{"gateway", triangle, 1.4, func(i int) bool { return ch.Nodes[i].Gateway }},
		{"beyond the map", statedShapes[0], 1.2, func(i int) bool { return beyond[i] }},
	}
	members := make([][]int, len(kinds))
	for i := range ch.Nodes {
		k := len(kinds) - 1
		for !kinds[k].is(i) {
			k--
		}
		members[k] = append(members[k], i)
	}
	for k, kind := range kinds {
		for _, i := range members[k] {
			c.mark(marker{kind.shape, kind.size * plain.radius, fills(i).Colour, plain.edge}, places[i])
		}
		if members[k] != nil {
			c.explain(kind.name, markerSample(marker{kind.shape, 3.5, plain.fill, plain.edge}))
		}
	}
}

func (ch chart) paintLinks(c *canvas, places []sheet.Point) {
	var (
		channels []mesh.Channel
		most     float64
	)
	for _, l := range ch.Links {
		most = max(most, l.Frames)
	}
	faint := func(l Link) bool { return ch.Colouring != nil || l.Frames == 0 && most > 0 }
	for _, l := range ch.Links {
		if faint(l) {
			c.Stroke(sheet.Pen{Colour: rgb(0xb8b8b8), Width: 0.5}, places[l.A], places[l.B])
		} else {
			channels = append(channels, l.Channel)
		}
	}
	channels = slices.Compact(slices.Sorted(slices.Values(channels)))
	pen := func(channel mesh.Channel) sheet.Pen {
		if channel == mesh.Wired {
			return sheet.Pen{Colour: black, Width: 1.5, Dashes: []float64{9, 1.5}}
		}
		return penOf(slices.Index(slices.DeleteFunc(slices.Clone(channels), func(c mesh.Channel) bool { return c == mesh.Wired }), channel))
	}
	for _, channel := range channels {
		name := fmt.Sprint("channel ", channel)
		if channel == mesh.Wired {
			name = "cable"
		}
		c.explain(name, lineSample(pen(channel)))
	}
	parallel, last := 0, Link{A: -1}
	for _, l := range ch.Links {
		if faint(l) {
			continue
		}
		if parallel++; last.A != l.A || last.B != l.B {
			parallel = 0
		}
		a, b, line := places[l.A], places[l.B], pen(l.Channel)
		sin, cos := math.Sincos(math.Atan2(b.Y-a.Y, b.X-a.X))
		aside := float64((parallel+1)/2*(1-parallel%2*2)) * ch.radius
		line.Width, last = max(0.6, 0.9*ch.radius*math.Sqrt(l.Frames/max(most, 1))), l
		c.Stroke(line, a.Plus(-sin*aside, cos*aside), b.Plus(-sin*aside, cos*aside))
	}
}
