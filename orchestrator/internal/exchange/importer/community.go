package importer

import (
	"cmp"
	"strings"
)

// community is what maps say, in batman-adv's terms. It is settled when all the files are read, since what a link
// is made of, and who has an uplink, depend on the rest.
type community struct {
	links []mapLink
	ways  []wayOut
}

// mapLink has ends that may not be on the map. A TQ is the share that arrives from that end, and zero if the end has not reported.
type mapLink struct {
	source, target     string
	kind               string
	sourceTQ, targetTQ float64
	// oneWay says that the entry only speaks for its source, and like has its delay and rate.
	oneWay bool
	like   quality
}

// wayOut is what a node says of its way to the Internet.
type wayOut struct {
	node             *node
	gateway, nexthop string
	// tunnel says that it has one of its own.
	tunnel bool
}

func (n *network) addMapLink(o *object, l mapLink) {
	switch {
	case l.source == "" || l.target == "":
		o.skip("it lacks its source or its target")
	case min(l.sourceTQ, l.targetTQ) < 0 || max(l.sourceTQ, l.targetTQ) > 1:
		o.skip("its qualities are %g and %g; expected 0 to 1", l.sourceTQ, l.targetTQ)
	default:
		n.community.links = append(n.community.links, l)
	}
}

func (n *network) settleCommunity() {
	c := &n.community
	for _, w := range c.ways {
		if chosen := n.find(w.gateway); chosen != nil && !chosen.gateway && !w.node.down {
			if chosen.gateway = true; !chosen.down {
				n.tally("node", "Made gateways of %s that others have chosen as theirs.")
			}
		}
	}
	hasRadio := map[*node]bool{}
	for _, l := range c.links {
		if radioWords().MatchString(l.kind) {
			hasRadio[n.find(l.source)], hasRadio[n.find(l.target)] = true, true
		}
	}
	uplinks := map[*node]bool{}
	for _, l := range c.links {
		a, b := n.find(l.source), n.find(l.target)
		here, there := a, b
		if a == nil || a.down {
			here, there = b, a
		}
		switch isServer := func(m *node) bool { return m.gateway && !hasRadio[m] }; {
		case l.sourceTQ == 0 && l.targetTQ == 0:
			n.tally("link", "Left out %s with a quality of 0 from both ends.")
		case here != nil && !here.down && (there == nil || there.down && there.gateway) && tunnelWords().MatchString(l.kind):
			uplinks[here] = true
		case there == nil || there.down:
			n.tally("link", "Left out %s to nodes that are offline or not listed.")
		case a == b:
			n.tally("link", "Left out %s from a node to itself.")
		default:
			n.joinMapLink(a, b, l, isServer(a) || isServer(b))
		}
	}
	n.settleWaysOut(uplinks)
}

func (n *network) joinMapLink(a, b *node, l mapLink, toServer bool) {
	// flawless is the TQ from which a wire counts as lossless. One lost probe in batman-adv's window of 64 stays above it.
	const flawless = 0.98
	forward, backward := cmp.Or(l.sourceTQ, l.targetTQ), cmp.Or(l.targetTQ, l.sourceTQ)
	e := ends{from: a, to: b, wired: isWired(l.kind)}
	if unknown := l.kind != "" && !e.wired && !radioWords().MatchString(l.kind); unknown {
		if e.wired = toServer || min(forward, backward) >= flawless; e.wired {
			n.tally("link", "Took %s of no known medium, such as the type other, for wired: they lose next to nothing, or lead to a server.")
		} else {
			n.tally("link", "Took %s of no known medium, such as the type other, for radio links: they lose frames.")
		}
	}
	way := func(tq float64) quality {
		q := l.like
		if q.delivery = &tq; e.wired && tq >= flawless {
			tq = 1
		}
		return q
	}
	n.note("Took each direction's transmit quality for the delivery of 1500-byte frames. It is measured with shorter ones, so it flatters them.")
	switch {
	case l.oneWay:
		n.join(e, way(forward))
	case l.sourceTQ == 0 || l.targetTQ == 0:
		n.tally("link", "Assumed both directions alike for %s that only one end has reported; a quality of 0 stands for that.")
		if l.sourceTQ == 0 {
			e = e.reversed()
		}
		n.joinBoth(e, way(forward), way(forward))
	default:
		n.join(e, way(forward))
		n.join(e.reversed(), way(backward))
	}
}

// settleWaysOut adds the tunnels that a map leaves out, with or without their servers.
func (n *network) settleWaysOut(uplinks map[*node]bool) {
	joined, cabled := map[[2]*node]bool{}, map[*node]bool{}
	for _, l := range n.links {
		joined[[2]*node{l.from, l.to}], joined[[2]*node{l.to, l.from}] = true, true
		if l.wired {
			cabled[l.from], cabled[l.to] = cabled[l.from] || l.to.gateway, cabled[l.to] || l.from.gateway
		}
	}
	for _, w := range n.community.ways {
		next := n.find(w.nexthop)
		switch named := !isNothing(w.nexthop) && strings.Trim(w.nexthop, "0:.") != "" && !n.isShared(w.nexthop); {
		case w.node.down || w.node.gateway:
		case named && (next == nil || next.down && next.gateway):
			uplinks[w.node] = true
		case named && next.gateway && !joined[[2]*node{w.node, next}]:
			n.join(ends{from: w.node, to: next, wired: true}, quality{})
			n.tally("wired link", "Added %s for nodes whose next hop is a gateway that the map gives them no link to.")
		case w.tunnel && !cabled[w.node]:
			uplinks[w.node] = true
		}
	}
	for m := range uplinks {
		if !m.gateway {
			m.gateway = true
			n.tally("node", "Made gateways of %s with an uplink of their own: their next hop or tunnel leads off the map. Assumed no limit on the uplinks.")
		}
	}
}
