package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/tidwall/gjson"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/lazy"
)

// GeoJSON (RFC 7946). Points are nodes, and a line joins the nodes that it names, or else those at its ends.

func isGeoJSON(in *input) bool {
	return in.root().Get("features").IsArray() || in.root().Get("type").Str == "Feature"
}

// snap is how far from a node, in metres, a line that was drawn by hand may end.
const snap = 15

type geoMap struct {
	*network
	// metres says that the coordinates are projected ones.
	metres bool
}

var geographic = lazy.Regexp(`CRS:?84|:(4326|4258|4269|4979)$`)

func (n *network) readGeoJSON() error {
	n.present = true
	g, system := geoMap{n, n.options.Coordinates == Metres}, n.root().Get("crs.properties.name").Str
	if system != "" && !geographic().MatchString(system) && n.options.Coordinates == "" {
		return n.errorAt(0, "its coordinates are in the system %.60q; convert them to WGS 84 or, if they are true metres, say so with --coordinates metres", system)
	}
	var lines []*object
	for o := range n.entriesOf("features", "feature") {
		o.get("bbox")
		geometry := o.get("geometry")
		o.fields = slices.DeleteFunc(o.fields, func(f *field) bool { return f.plain == "type" })
		switch kind := geometry.Get("type").Str; {
		case kind == "Point":
			g.readPoint(o.merge("properties"), geometry.Get("coordinates"))
		case kind == "MultiPoint" && geometry.Get("coordinates.#").Num == 1:
			g.readPoint(o.merge("properties"), geometry.Get("coordinates.0"))
		case kind == "LineString" || kind == "MultiLineString" || kind == "" && o.merge("properties").find("source", "from") != nil:
			lines = append(lines, &object{in: o.in, offset: o.offset, title: o.title, fields: o.merge("properties").fields})
			o.ignore()
		case kind == "":
			g.readPoint(o, gjson.Result{})
		default:
			n.leaveOut("features of the type " + kind)
			o.ignore()
		}
	}
	n.listsLinks = n.listsLinks || lines != nil
	n.afterNodes(func() error {
		index := newNodeIndex(n.nodes)
		for _, o := range lines {
			g.readLine(o, index)
			o.nameUnused()
		}
		return nil
	})
	return nil
}

// position reads longitude, latitude and perhaps a height.
func (g geoMap) position(coordinates gjson.Result) (p position, ok bool) {
	var values []float64
	for _, c := range coordinates.Array() {
		if value, ok := figure(word(c)); ok {
			values = append(values, value)
		}
	}
	switch {
	case len(values) < 2:
		return p, false
	case g.metres:
		p.at = inMetres(values[0], values[1])
	default:
		p.place = newPlace(values[1], values[0])
	}
	if len(values) > 2 {
		p.height = asHeight(values[2])
	}
	return p, p.at != nil || p.place != nil || values[0] == 0 && values[1] == 0
}

func (g geoMap) readPoint(o *object, coordinates gjson.Result) {
	p, ok := g.position(coordinates)
	if !ok && coordinates.Exists() {
		o.skip("%.60s is no longitude and latitude; for metres, use --coordinates metres", coordinates.Raw)
		return
	}
	label := o.word("name", "hostname", "label", "title")
	id := o.word("nodeid")
	var others []string // the feature's own id, and the one among its properties
	for _, f := range o.fields {
		if f.plain == "id" && word(f.value) != "" {
			others = append(others, word(f.value))
		}
	}
	slices.Reverse(others)
	if id = cmp.Or(id, cmp.Or(others...)); id == "" {
		// Names on a map need not be distinct, unless the places are the same too.
		if id = label; id == "" || g.byID[id] != nil && (g.byID[id].place == nil || p.place == nil || *g.byID[id].place != *p.place) {
			id = "point" + strconv.Itoa(len(g.nodes)+1)
		}
	}
	if m := g.listObject(o, id, label); m != nil {
		for _, other := range others {
			g.alias(m, other)
		}
		g.describeNode(o, m)
		m.update(p)
	}
}

func (g geoMap) readLine(o *object, index nodeIndex) {
	geometry := o.get("geometry")
	paths := []gjson.Result{geometry.Get("coordinates")}
	if geometry.Get("type").Str == "MultiLineString" {
		paths = paths[0].Array()
	}
	names := []string{o.word("source", "from", "src", "nodea", "node1"), o.word("target", "to", "dst", "nodeb", "node2")}
	if len(index) == 0 && len(paths) > 0 {
		g.addEnds(names, paths)
	}
	if source, target := g.find(names[0]), g.find(names[1]); source != nil && target != nil {
		g.joinLine(o, source, target)
		return
	}
	for _, path := range paths {
		var stops []*node
		for _, coordinates := range path.Array() {
			p, _ := g.position(coordinates)
			m, count := index.nearest(p)
			if stops = append(stops, m); count > 1 {
				g.note("Some lines end where several nodes stand, and were given to the first. Name a line's source and target to settle that.")
			}
		}
		if len(stops) < 2 || stops[0] == nil || stops[len(stops)-1] == nil {
			o.skip("the line names no nodes, and has none within %d m of an end", snap)
			return
		}
		stops = slices.Compact(slices.DeleteFunc(stops, func(m *node) bool { return m == nil })) // a bend at a node leads through it
		for i := range max(1, len(stops)-1) {
			g.joinLine(o, stops[i], stops[min(i+1, len(stops)-1)])
		}
	}
}

// addEnds is for a map that has no points. It makes nodes of a line's ends, and names them by their places if need be.
func (g geoMap) addEnds(names []string, paths []gjson.Result) {
	for i, end := range []gjson.Result{paths[0].Get("0"), paths[len(paths)-1].Get("@reverse.0")} {
		p, ok := g.position(end)
		if !ok || g.find(names[i]) != nil {
			continue
		}
		unnamed := names[i] == ""
		if unnamed {
			names[i] = fmt.Sprint(end.Get("0").Float(), " ", end.Get("1").Float())
		}
		if m := g.node(names[i]); m.at == nil && m.place == nil {
			if m.update(p); unnamed {
				m.label = "point" + strconv.Itoa(len(g.nodes))
			}
			g.tally("node", "Made %s of the lines' ends, as there are no points.")
		}
	}
}

func (g geoMap) joinLine(o *object, from, to *node) {
	if a, b, _ := g.pair(from.id, to.id); a != nil {
		g.joinMeasured(o, a, b, false)
	}
}

// nodeIndex has the placed nodes from south to north.
type nodeIndex []*node

// northing is in metres.
func (p position) northing() float64 {
	if p.place != nil {
		return p.place.latitude * earthRadius * math.Pi / 180
	}
	return float64(p.at.Y)
}

func newNodeIndex(nodes []*node) nodeIndex {
	placed := slices.DeleteFunc(slices.Clone(nodes), func(m *node) bool { return m.at == nil && m.place == nil })
	slices.SortStableFunc(placed, func(a, b *node) int { return cmp.Compare(a.northing(), b.northing()) })
	return placed
}

// nearest returns the node within snap, or nil, and how many are just as near.
func (index nodeIndex) nearest(p position) (best *node, count int) {
	if p.at == nil && p.place == nil {
		return nil, 0
	}
	least := propagation.Metres(snap)
	first := sort.Search(len(index), func(i int) bool { return index[i].northing() >= p.northing()-snap })
	for _, m := range index[first:] {
		distance := propagation.Metres(math.Inf(1))
		switch {
		case m.northing() > p.northing()+snap:
			return best, count
		case m.place != nil && p.place != nil:
			distance = p.place.offset(*m.place).Distance(propagation.Point{})
		case m.at != nil && p.at != nil:
			distance = p.at.Distance(*m.at)
		}
		if m.height != nil && p.height != nil && distance < snap { // it tells the floors of one house apart
			distance += min(1, max(*m.height-*p.height, *p.height-*m.height)/1000)
		}
		if distance < least {
			best, least, count = m, distance, 1
		} else if distance == least && best != nil {
			count++
		}
	}
	return best, count
}
