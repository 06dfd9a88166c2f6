package importer

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// NetJSON (netjson.org), as netdiff, OpenWISP, olsrd, olsrd2 and `meshlab export` write it.

func isNetJSON(in *input) bool {
	return oneOf(in.root().Get("type").Str, "networkgraph", "networkcollection", "networkroutes")
}

func (n *network) readNetJSON() error {
	n.listsLinks = true
	n.noteFurtherValues()
	parts := []gjson.Result{n.root()}
	if collection := n.root().Get("collection"); collection.IsArray() {
		parts = collection.Array()
	}
	graphs := slices.DeleteFunc(slices.Clone(parts), func(part gjson.Result) bool { return !part.Get("links").IsArray() })
	if len(graphs) == 0 {
		n.afterNodes(func() error { return n.readRoutes(parts) })
		return nil
	}
	// olsrd2 writes a graph for each address family, of which one may be empty.
	graph := slices.MaxFunc(graphs, func(a, b gjson.Result) int { return cmp.Compare(a.Get("links.#").Num, b.Get("links.#").Num) })
	n.noteCount(len(graphs)-1, "further graph", "Read the collection's largest graph, and left out %s.")
	own := graph.Get("links.#.properties.destinations|0").Exists() || graph.Get("nodes.#.properties.at|0").Exists()
	n.present = n.present || !own
	networks := n.readNetJSONNodes(graph)
	n.afterNodes(func() error {
		n.readNetJSONLinks(graph, networks)
		return nil
	})
	return nil
}

// announced returns the prefix that a name ends in, or else nothing.
func announced(name string) string {
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == ' ' }) {
		if prefix, err := netip.ParsePrefix(part); err == nil && !prefix.IsSingleIP() && prefix == prefix.Masked() {
			return part
		}
	}
	return ""
}

// readNetJSONNodes returns the prefixes of the entries that are no routers, by id.
func (n *network) readNetJSONNodes(graph gjson.Result) map[string]string {
	networks := map[string]string{}
	for o := range n.objects(graph.Get("nodes"), "node") {
		o.merge("properties")
		id, label := o.word("id"), o.word("label", "name", "hostname")
		kind := o.find("type")
		if prefix := announced(id); prefix != "" || kind != nil && oneOf(kind.value.Str, "lan", "attached", "hna") {
			networks[id] = cmp.Or(prefix, announced(label))
			o.ignore()
			continue
		}
		if kind != nil && oneOf(kind.value.Str, "local", "node") {
			kind.used = true
		}
		m := n.listObject(o, id, label)
		if m == nil {
			continue
		}
		n.describeNode(o, m)
		n.aliasAll(m, o.get("localaddresses"))
		readAt(o, m)
		for _, prefix := range o.get("hna", "hnas", "attachednetworks").Array() {
			n.announce(m, word(prefix))
		}
	}
	return networks
}

// announce takes in a network that lies behind a node.
func (n *network) announce(m *node, prefix string) {
	if !isDefaultRoute(prefix) {
		n.tally("announced network", "Left out %s, which are no routers.")
	} else if m != nil && !m.gateway {
		m.gateway = true
		n.tally("node", "Made gateways of %s with an announced default route.")
	}
}

func (n *network) readNetJSONLinks(graph gjson.Result, networks map[string]string) {
	network := func(name string) (string, bool) {
		prefix, listed := networks[name]
		prefix = cmp.Or(prefix, announced(name))
		return prefix, listed || prefix != ""
	}
	for o := range n.objects(graph.Get("endpoints"), "endpoint") {
		n.announce(n.find(o.word("source")), announced(o.word("target")))
		o.ignore()
	}
	var costs []float64
	for _, l := range graph.Get("links").ForEach {
		_, attached := network(word(l.Get("target")))
		if cost, ok := figure(cmp.Or(word(l.Get("cost")), word(l.Get("weight")))); ok && cost > 0 && !attached {
			costs = append(costs, cost)
		}
	}
	isVPN := tunnelWords().MatchString(graph.Get("protocol").Str) // netdiff also reads their status
	metric := newMetric(graph.Get("metric").Str, graph.Get("protocol").Str, costs)
	for o := range n.objects(graph.Get("links"), "link") {
		source, target := o.merge("properties").word("source"), o.word("target")
		if _, attached := network(source); attached {
			source, target = target, source
		}
		if prefix, attached := network(target); attached {
			if !o.isDown() {
				n.announce(n.find(source), cmp.Or(prefix, o.word("targetaddr")))
			}
			o.ignore()
			continue
		}
		a, b, err := n.pair(source, target)
		if err != nil {
			o.skip("%v", err)
		} else if a == nil {
			o.ignore()
		} else {
			n.readNetJSONLink(o, ends{from: a, to: b, wired: isUntypedWire(o) || isVPN}, metric)
		}
	}
}

func (n *network) readNetJSONLink(o *object, e ends, m metric) {
	o.get("destinations", "outgoingtree")
	if kind := o.find("type"); kind != nil && oneOf(kind.value.Str, "local", "node") {
		kind.used = true
	}
	cost, known := o.number("cost", "weight")
	var delivery *float64
	switch f := o.find("cost"); {
	case !known && f != nil:
		o.skip("its cost, %.20s, is not a number", f.value.Raw)
		return
	case !known:
	case cost >= m.infinite || cost < 0 || cost == 0 && m.delivery != nil:
		n.tally("link", "Left out %s with a cost that stands for no link.")
		o.ignore()
		return
	default:
		if m.delivery != nil {
			delivery = new(min(1, m.delivery(cost)))
		}
		e.wired = e.wired || cost < m.wiredBelow
	}
	if n.joinObject(o, e, delivery, true) && known {
		n.note("%s", m.note)
	}
}

// readAt reads a position as meshlab exports it.
func readAt(o *object, m *node) {
	if at := o.get("at").Array(); len(at) >= 2 {
		p := position{at: inMetres(at[0].Num, at[1].Num), height: asHeight(0)}
		if len(at) > 2 {
			p.height = asHeight(at[2].Num)
		}
		m.update(p)
	}
}
