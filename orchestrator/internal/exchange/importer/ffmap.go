package importer

import (
	"cmp"
	"math"

	"github.com/tidwall/gjson"
)

// The nodes.json and graph.json of ffmap-backend, HopGlass and Yanic. In version 1 the nodes are an object, and in version 2 a list.

func isFFMap(in *input) bool {
	if in.root().Get("batadv.links").Exists() {
		return true
	}
	for _, entry := range in.root().Get("nodes").ForEach {
		if entry.Get("nodeinfo").Exists() {
			return true
		}
	}
	return false
}

func (n *network) readFFMap() error {
	n.present = true
	n.noteFurtherValues()
	if graph := n.root().Get("batadv"); graph.Exists() {
		n.listsLinks = true
		n.afterNodes(func() error { return n.readFFMapGraph(graph) })
	}
	for o := range n.objects(n.root().Get("nodes"), "node") {
		info, flags, statistics := o.sub("nodeinfo").merge("network", "hardware"), o.sub("flags"), o.sub("statistics")
		m := n.listObject(o, cmp.Or(info.word("nodeid"), o.word("key")), info.word("hostname"))
		if m == nil {
			continue
		}
		m.down, m.gateway = flags.isDown(), flags.is("gateway") || info.is("vpn", "gateway") || m.gateway
		m.update(position{place: info.place()})
		n.alias(m, info.word("mac"))
		n.aliasAll(m, info.get("meshinterfaces"))
		n.aliasAll(m, info.get("mesh"))
		n.community.ways = append(n.community.ways, wayOut{m, statistics.word("gateway"), statistics.word("gatewaynexthop", "nexthop"), flags.is("uplink")})
	}
	return nil
}

// aliasAll gives a node every address within a value.
func (n *network) aliasAll(m *node, addresses gjson.Result) {
	if addresses.Type != gjson.JSON {
		n.alias(m, word(addresses))
		return
	}
	for _, inner := range addresses.ForEach {
		n.aliasAll(m, inner)
	}
}

func (n *network) readFFMapGraph(graph gjson.Result) error {
	alone := n.nodes == nil
	if alone {
		n.note("Without nodes.json there are no names, positions or gateways; import the two files together.")
	}
	var ids []string
	for _, entry := range graph.Get("nodes").Array() {
		id := cmp.Or(word(entry.Get("node_id")), word(entry.Get("id")))
		if ids = append(ids, id); alone && id != "" {
			n.node(id)
		}
	}
	for o := range n.objects(graph.Get("links"), "link") {
		source, sourceOK := atIndex(ids, o.get("source"))
		target, targetOK := atIndex(ids, o.get("target"))
		cost, rated := o.number("tq")
		if !sourceOK || !targetOK {
			o.skip("its source and target must count the %d nodes from 0", len(ids))
			continue
		}
		if !rated || cost != 0 && cost < 1 {
			o.skip("its tq must be 255/TQ, which is at least 1")
			continue
		}
		l := mapLink{source: source, target: target, kind: o.word("type"), oneWay: graph.Get("directed").Bool()}
		if o.get("bidirect"); o.is("vpn") {
			l.kind = "vpn"
		} else if l.oneWay && o.find("vpn") == nil { // HopGlass has the end that reported the link for its target
			l.source, l.target = target, source
		}
		if cost > 0 && cost < math.MaxUint8 { // Yanic writes 0, and HopGlass 255, for a TQ of 0
			l.sourceTQ, l.targetTQ = 1/cost, 1/cost
		}
		n.addMapLink(o, l)
	}
	return nil
}

func atIndex(ids []string, index gjson.Result) (string, bool) {
	if i := int(index.Num); index.Type == gjson.Number && float64(i) == index.Num && i >= 0 && i < len(ids) {
		return ids[i], true
	}
	return "", false
}
