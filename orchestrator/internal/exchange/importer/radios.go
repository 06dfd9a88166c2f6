package importer

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
)

// usualRadio is what a standard's radios are taken to be.
type usualRadio struct {
	standard string
	channel  mesh.Channel
	keys     []string
	title    string
}

// presentStandard is what community routers have in common.
const presentStandard = "802.11n"

var usualRadios = []usualRadio{
	{"802.11a", topology.DefaultChannel, nil, "6 Mbit/s"},
	{"802.11b", 6, nil, "11 Mbit/s"},
	{"802.11g", 6, nil, "6 Mbit/s"},
	{"802.11n", 6, []string{"streams: 2"}, "20 MHz with two streams"},
	{"802.11ac", topology.DefaultChannel, []string{"width: 80MHz", "streams: 2"}, "80 MHz with two streams"},
	{"802.11ax", topology.DefaultChannel, []string{"width: 80MHz", "streams: 2"}, "80 MHz with two streams"},
}

// Standards returns the values of Options.Radio.
func Standards() (names []string) {
	for _, r := range usualRadios {
		names = append(names, r.standard)
	}
	return names
}

func (n *network) settleRadios() {
	standard := n.options.Radio
	if standard == "" && n.present && n.radio == nil {
		standard = presentStandard
	}
	if i := slices.IndexFunc(usualRadios, func(r usualRadio) bool { return r.standard == standard }); i >= 0 {
		r := usualRadios[i]
		n.radio, n.channel = append([]string{"standard: " + standard}, r.keys...), r.channel
		n.note("Assumed %s radios at %s; --radio changes that.", standard, r.title)
		if r.keys != nil && slices.ContainsFunc(n.links, func(l *link) bool { return !l.wired && l.delivery[0] > 0 }) {
			n.note("A link's delivery holds at every bit rate, while a real link loses more at the fast ones. So capacities are upper bounds.")
		}
	} else if n.radio == nil && !n.useRates() {
		n.note("Assumed the default radios, which send at 6 Mbit/s; --radio changes that.")
	}
	if n.settleChannels(); standard == "" {
		n.fitRadiosToRates()
	}
}

// settleChannels gives the ends of each radio link a channel in common.
func (n *network) settleChannels() {
	stated := map[*node]bool{}
	for _, m := range n.nodes {
		stated[m] = m.channels != nil
	}
	tune := func(l *link, channel mesh.Channel) {
		for _, m := range []*node{l.from, l.to} {
			if !slices.Contains(m.channels, channel) {
				m.channels = append(m.channels, channel)
			}
		}
	}
	for _, l := range n.links {
		if l.channel != 0 {
			tune(l, l.channel)
		}
	}
	if !slices.ContainsFunc(n.nodes, func(m *node) bool { return m.channels != nil }) {
		n.note("Assumed one radio a node, all on channel %d.", cmp.Or(n.channel, topology.DefaultChannel))
		return
	}
	for _, l := range n.links {
		shared := slices.ContainsFunc(l.from.channels, func(c mesh.Channel) bool { return slices.Contains(l.to.channels, c) })
		switch known := slices.Concat(l.from.channels, l.to.channels); {
		case l.wired || shared:
		case stated[l.from] && stated[l.to]:
			n.note("Some links join nodes that have no channel in common, and carry nothing.")
		default:
			tune(l, append(known, cmp.Or(n.channel, topology.DefaultChannel))[0])
			n.note("Put links with no channel on one that an end has, or else on %d.", cmp.Or(n.channel, topology.DefaultChannel))
		}
	}
}
