package importer

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"
)

// The graphs of NetworkX, D3 and meshnet-lab: nodes, and links or edges with a source and a target.

func linksOf(root gjson.Result) gjson.Result {
	if links := root.Get("links"); links.IsArray() {
		return links
	}
	return root.Get("edges")
}

func isNodeLink(in *input) bool {
	links := linksOf(in.root())
	return links.IsArray() && (links.Get("#").Num == 0 || links.Get("#.source|0").Exists() || links.Get("#.from|0").Exists())
}

func (n *network) readNodeLink() error {
	ids := n.readGraphNodes()
	n.afterNodes(func() error { return n.readGraphLinks(ids, n.options.Format == "" && n.countsNodes(ids)) })
	return nil
}

func (n *network) readNodeLinkByIndex() error {
	ids := n.readGraphNodes()
	n.afterNodes(func() error { return n.readGraphLinks(ids, true) })
	return nil
}

// readGraphNodes returns an id for each entry, by its place in the list.
func (n *network) readGraphNodes() (ids []string) {
	n.listsLinks = true
	n.noteFurtherValues()
	// meshnet-lab's copies of Freifunk maps keep the qualities, and have the latitude for x.
	n.present = n.present || linksOf(n.root()).Get("#.source_tq|0").Exists()
	entries := n.root().Get("nodes").Array()
	for i, entry := range entries {
		o := n.object(entry).merge("properties", "attributes", "data", "flags")
		o.title, n.entries = "node "+strconv.Itoa(i+1), n.entries+1
		label := o.word("name", "label", "hostname")
		id := cmp.Or(o.word("id"), tuple(o.get("id")), word(entry))
		if id == "" && entry.IsObject() { // D3 needs none
			if id = label; id == "" || n.byID[id] != nil {
				id = strconv.Itoa(i)
			}
		}
		ids = append(ids, id)
		if m := n.listObject(o, id, label); m != nil {
			n.describeNode(o, m)
			n.readDrawing(o, m)
		}
		o.nameUnused()
	}
	return ids
}

// tuple returns a name for what NetworkX's grids have as ids.
func tuple(id gjson.Result) (name string) {
	if id.IsArray() {
		for i, part := range id.Array() {
			if i > 0 {
				name += "-"
			}
			name += word(part)
		}
	}
	return name
}

// readDrawing reads x and y, which mostly are places in a picture.
func (n *network) readDrawing(o *object, m *node) {
	x, hasX := o.number("x")
	y, hasY := o.number("y")
	z, hasZ := o.number("z")
	if pos := o.get("pos").Array(); len(pos) >= 2 {
		x, y, hasX, hasY = pos[0].Num, pos[1].Num, true, true
		z, hasZ = pos[len(pos)-1].Num, len(pos) == 3
	}
	var p position
	switch {
	case !hasX || !hasY || m.place != nil:
		return
	case n.options.Coordinates == Metres:
		p.at = inMetres(x, y)
	case n.options.Coordinates == Degrees:
		p.place = newPlace(y, x)
	case n.present && newPlace(x, y) != nil:
		p.place = newPlace(x, y)
		n.note("Took x for the latitude and y for the longitude, as in meshnet-lab's copies of maps; --coordinates changes that.")
	default:
		n.tally("node", "Left out x and y of %s, since the format gives them no unit; --coordinates says what they are in.")
		return
	}
	if hasZ {
		p.height = asHeight(z)
	}
	m.update(p)
}

// countsNodes tells whether the links' ends are places in the list of nodes, and not ids.
func (n *network) countsNodes(ids []string) bool {
	root := n.root()
	asIDs, asPlaces, differ := 0, 0, false
	for _, l := range linksOf(root).ForEach {
		for _, end := range []gjson.Result{l.Get("source"), l.Get("target")} {
			if n.byID[word(end)] != nil {
				asIDs++
			}
			if id, ok := atIndex(ids, end); ok {
				asPlaces, differ = asPlaces+1, differ || id != word(end)
			}
		}
	}
	// meshnet-lab may list only some of its nodes, and then by numbers too.
	numbered := slices.ContainsFunc(root.Get("nodes.#.id").Array(), func(id gjson.Result) bool { return id.Type == gjson.Number })
	switch allPlaces := asPlaces == 2*int(linksOf(root).Get("#").Num); {
	case !differ || asPlaces < asIDs || numbered && !allPlaces:
		return false
	case asPlaces > asIDs || root.Get("graph").IsArray(): // only NetworkX 1 has a list there
		n.note("Took the links' ends for places in the list of nodes, counted from 0; --format node-link takes them for ids.")
		return true
	}
	n.note("warning: the links' ends may be ids, or places in the list of nodes. Took them for ids, as NetworkX writes them from version 2 on; --format node-link-index takes them for places.")
	return false
}

func (n *network) readGraphLinks(ids []string, byIndex bool) error {
	directed := n.root().Get("directed").Bool()
	end := func(value gjson.Result) string {
		if byIndex {
			id, _ := atIndex(ids, value)
			return id
		}
		return cmp.Or(word(value), tuple(value), word(value.Get("id"))) // D3 puts the nodes themselves there
	}
	for o := range n.objects(linksOf(n.root()), "link") {
		o.merge("properties", "attributes", "data")
		a, b, err := n.pair(end(o.get("source", "from")), end(o.get("target", "to")))
		switch {
		case err != nil:
			o.skip("%v", err)
		case a == nil:
			o.ignore()
		default:
			n.joinMeasured(o, a, b, directed)
		}
	}
	return nil
}

// joinMeasured adds a link that may have come from a map, with its TQs.
func (n *network) joinMeasured(o *object, a, b *node, directed bool) {
	if o.find("sourcetq", "targettq") == nil {
		n.joinObject(o, ends{from: a, to: b, wired: isUntypedWire(o)}, nil, directed)
		return
	}
	l := mapLink{source: a.id, target: b.id, kind: o.word("type")}
	if _, ok := n.readTQs(o, &l); ok {
		l.like = readQuality(o, "", isWired(l.kind))
		n.addMapLink(o, l)
	}
}

// isUntypedWire is for meshviewer's type other, where there is no TQ to tell by.
func isUntypedWire(o *object) bool {
	f := o.find("type")
	if f != nil && oneOf(word(f.value), "other") {
		f.used = true
		return true
	}
	return false
}
