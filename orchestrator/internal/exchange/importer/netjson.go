package importer

import (
	"cmp"
	"math"
	"net/netip"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/units"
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
			n.readNetJSONLink(o, ends{from: a, to: b, wired: isUntypedWire(o)}, metric)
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
		if o.find("lq", "linkquality") == nil {
			n.note("%s", m.note)
		}
		e.wired = e.wired || cost < m.wiredBelow
	}
	n.joinObject(o, e, delivery, true)
}

// metric says what a graph's costs mean.
type metric struct {
	// delivery is that of one direction. It is nil if a cost does not tell.
	delivery func(cost float64) float64
	// A cost of infinite or more stands for no link, and one under wiredBelow for a cable.
	infinite, wiredBelow float64
	note                 string
}

const (
	// olsrBroken is olsrd's LINK_COST_BROKEN as an ETX, and olsrUnit its cost of an ETX of 1.
	olsrBroken, olsrUnit = 4096, 1024
	// RFC 8966 has these for infinity, a perfect radio link, and a cable.
	babelInfinity, babelUnit, babelCable = 65535, 256, 96
	// olsr2Infinity is one above RFC 7181's MAXIMUM_METRIC.
	olsr2Infinity = 16776961
	etxNote       = "Took each direction's delivery to be 1/√ETX. ETX is measured with short frames, so that flatters the links."
)

// etxMetric finds out whether costs are in olsrd's own units. The median decides, since cables may cost a tenth.
func etxMetric(costs []float64) metric {
	m, unit := metric{note: etxNote}, 1.0
	costs = slices.DeleteFunc(slices.Sorted(slices.Values(costs)), func(cost float64) bool { return cost == olsrBroken || math.IsInf(cost, 1) })
	if len(costs) > 0 && costs[(len(costs)-1)/2] >= 100 {
		unit, m.note = olsrUnit, "Divided the costs by 1024, which is how olsrd writes an ETX of 1. "+etxNote
	}
	m.infinite, m.delivery = olsrBroken*unit, func(cost float64) float64 { return fromETX(cost / unit) }
	return m
}

func newMetric(name, protocol string, costs []float64) metric {
	costs = append(costs, math.Inf(1))
	least, most := slices.Min(costs), slices.Max(append(slices.DeleteFunc(slices.Clone(costs), func(c float64) bool { return math.IsInf(c, 1) }), 0))
	kind, protocol := strings.ToLower(name), strings.ToLower(protocol)
	isOLSR2 := strings.Contains(protocol, "olsr") && strings.Contains(protocol, "2")
	m := metric{infinite: math.Inf(1)}
	switch isTQ := kind == "tq" || kind == "" && strings.Contains(protocol, "batman"); {
	case strings.Contains(protocol, "babel") && least >= babelCable:
		m.infinite, m.wiredBelow, m.delivery = babelInfinity, babelUnit, func(cost float64) float64 { return fromETX(cost / babelUnit) }
		m.note = "Divided the costs by 256, which is how Babel writes an ETX of 1, and took links that cost less for wired. " + etxNote
	case strings.Contains(kind, "etx") || strings.Contains(protocol, "babel"):
		return etxMetric(costs)
	case kind == "" && strings.Contains(protocol, "olsr") && !isOLSR2:
		m = etxMetric(costs)
		m.note = "The file names no metric. Assumed ETX, which OLSR uses. " + m.note
	case isTQ && most <= 1:
		m.delivery, m.note = func(cost float64) float64 { return cost }, "Took each link's TQ for its delivery."
	case isTQ && (least < 2 || slices.ContainsFunc(costs, func(cost float64) bool { return cost != math.Trunc(cost) })):
		m.delivery, m.note = func(cost float64) float64 { return 1 / cost }, "Took the costs to be 255/TQ, and TQ/255 for each link's delivery."
	case isTQ:
		m.delivery, m.note = func(cost float64) float64 { return cost / 255 }, "Took TQ/255 for each link's delivery."
	default:
		if m.note = "Left out the costs, since the metric \"" + name + "\" does not tell a link's delivery."; isOLSR2 {
			m.infinite = olsr2Infinity
		}
	}
	return m
}

// readRoutes takes each next hop for a neighbour. In what meshlab exports, one table is that of the host behind the gateways.
func (n *network) readRoutes(tables []gjson.Result) error {
	internet := mesh.Internet.String()
	own := slices.ContainsFunc(tables, func(t gjson.Result) bool { return t.Get("router_id").Str == internet })
	var routers []*node
	for _, table := range tables {
		var m *node
		if id := word(table.Get("router_id")); id != "" && table.Get("routes").IsArray() && !(own && id == internet) {
			m = n.node(id)
			o := n.object(table).merge("properties")
			m.label = cmp.Or(o.word("label"), m.label)
			n.describeNode(o, m)
			readAt(o, m)
		}
		routers = append(routers, m)
	}
	if n.nodes == nil {
		return n.errorAt(0, "it has no NetworkGraph, and no NetworkRoutes with a router_id")
	}
	for i, m := range routers {
		if m == nil {
			continue
		}
		for o := range n.objects(tables[i].Get("routes"), "route") {
			next, device := o.word("next"), o.word("device")
			switch o.get("destination", "cost", "source"); {
			case own && device == "eth0":
				m.gateway = true
			case strings.Trim(next, "0:.") != "" && n.node(next) != m:
				e := ends{from: m, to: n.node(next), wired: isWired(device)}
				if !e.wired {
					e.channel, _ = take(o.merge("properties"), units.Channel, "channel")
				}
				n.infer(e, quality{})
			}
		}
	}
	n.note("Routes only show the links that are in use, and not their quality.")
	return nil
}

// readAt reads a position as meshlab exports it.
func readAt(o *object, m *node) {
	if at := o.get("at").Array(); len(at) >= 2 {
		if m.update(position{at: inMetres(at[0].Num, at[1].Num)}); len(at) > 2 {
			m.height = asHeight(at[2].Num)
		}
	}
}
