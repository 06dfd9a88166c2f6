package importer

import "cmp"

// Yanic's meshviewer.json, and those of the collectors that imitate it.

func isMeshviewer(in *input) bool {
	return in.root().Get("nodes.#.node_id|0").Exists() && !in.root().Get("directed").Exists()
}

func (n *network) readMeshviewer() error {
	n.present, n.listsLinks = true, true
	n.noteFurtherValues()
	for o := range n.objects(n.root().Get("nodes"), "node") {
		m := n.listObject(o, o.word("nodeid", "id"), o.word("hostname"))
		if m == nil {
			continue
		}
		m.down, m.gateway = o.isDown(), o.is("isgateway") || m.gateway
		m.update(position{place: o.place()})
		n.alias(m, o.merge("network").word("mac"))
		n.community.ways = append(n.community.ways, wayOut{m, o.word("gateway"), o.word("gatewaynexthop"), o.is("vpn", "uplink", "isuplink")})
	}
	for o := range n.objects(n.root().Get("links"), "link") {
		l := mapLink{source: o.word("source"), target: o.word("target"), kind: o.word("type")}
		if o.is("vpn") {
			l.kind = cmp.Or(l.kind, "vpn")
		}
		// A next hop may be named by the address of one of its interfaces.
		for end, key := range map[string]string{l.source: "source", l.target: "target"} {
			if m := n.find(end); m != nil {
				n.alias(m, o.word(key+"addr", key+"mac"))
			}
		}
		if rated, ok := n.readTQs(o, &l); ok {
			if !rated {
				l.sourceTQ, l.targetTQ = 1, 1
				n.tally("link", "Assumed no loss on %s with no quality.")
			}
			n.addMapLink(o, l)
		}
	}
	return nil
}

// readTQs reports whether the link has any, and whether it can be used.
func (n *network) readTQs(o *object, l *mapLink) (rated, ok bool) {
	for _, end := range []struct {
		key string
		tq  *float64
	}{{"sourcetq", &l.sourceTQ}, {"targettq", &l.targetTQ}} {
		f := o.find(end.key)
		if f == nil {
			continue
		}
		if *end.tq, rated = o.number(end.key); !rated {
			o.skip("%s: %.20s is not a number", f.key, f.value.Raw)
			return false, false
		}
	}
	return rated, true
}
