package importer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// readRoutes takes each next hop for a neighbour. In what meshlab exports, one table is that of the host behind the gateways.
func (n *network) readRoutes(tables []gjson.Result) error {
	internet := mesh.Internet.String()
	own := slices.ContainsFunc(tables, func(t gjson.Result) bool { return t.Get("router_id").Str == internet }) &&
		slices.ContainsFunc(tables, func(t gjson.Result) bool { return t.Get("router_id").Str == topology.Address(0).String() })
	routers := make([]*node, len(tables))
	for i, table := range tables {
		if id := word(table.Get("router_id")); id != "" && table.Get("routes").IsArray() && (!own || id != internet) {
			o, m := n.object(table).merge("properties"), n.node(id)
			routers[i], m.label = m, cmp.Or(o.word("label"), m.label)
			n.describeNode(o, m)
			readAt(o, m)
			m.gateway = m.gateway || own && slices.ContainsFunc(table.Get("routes.#.next").Array(), func(next gjson.Result) bool { return next.Str == internet })
		}
	}
	if n.nodes == nil {
		return n.errorAt(0, "it has no NetworkGraph, and no NetworkRoutes with a router_id")
	}
	for i, m := range routers {
		if m == nil {
			continue
		}
		for o := range n.objects(tables[i].Get("routes"), "route") {
			next, device := o.merge("properties").word("next"), o.word("device")
			channel, _ := take(o, units.Channel, "channel")
			if o.ignore(); strings.Trim(next, "0:.") == "" || next == internet && own {
				continue
			}
			e := ends{m, n.node(next), isWired(device), channel}
			// The gateways' wire is eth0, or a built-in protocol's one device with no channel.
			onWire := own && (device == "eth0" || m.gateway && e.to.gateway && channel == 0 && !e.wired && !radioWords().MatchString(device))
			if e.to != m && !onWire {
				n.infer(e, quality{})
			}
		}
	}
	n.note("Routes only show the links that are in use, and not their quality.")
	return nil
}
