package plan

import (
	"cmp"
	"slices"
	"time"

	"meshlab/orchestrator/internal/scenario/topology"
)

// guide has all the best ways from one source to the nodes around it. One search outward so serves all of a gateway's
// destinations, whose own searches need only settle the ties.
type guide struct {
	out      [][]*Link
	reached  map[topology.NodeID]*arrival
	frontier frontier
}

// arrival has the least sum of ETT to a node, and the links that end a way with it.
type arrival struct {
	cost  time.Duration
	links []*Link
	// twins says that two of them tie in all respects. Their order in a search then depends on all its other links.
	twins bool
}

func newGuide(out [][]*Link, source topology.NodeID) *guide {
	g := &guide{out: out, reached: map[topology.NodeID]*arrival{}}
	g.settle(source, 0)
	return g
}

func (g *guide) settle(node topology.NodeID, cost time.Duration) {
	g.reached[node] = &arrival{cost: cost}
	for _, link := range g.out[node] {
		if g.reached[link.To] == nil {
			g.frontier.add(candidate{cost: cost + link.ETT, link: link})
		}
	}
}

// arrivalAt searches as far as it must. A node that no way leads to has no links.
func (g *guide) arrivalAt(node topology.NodeID) *arrival {
	for len(g.frontier) > 0 && (g.reached[node] == nil || g.frontier[0].cost <= g.reached[node].cost) {
		nearest := g.frontier.take()
		link := nearest.link
		if g.reached[link.To] == nil {
			g.settle(link.To, nearest.cost)
		}
		if a := g.reached[link.To]; a.cost == nearest.cost {
			a.twins = a.twins || slices.ContainsFunc(a.links, func(l *Link) bool { return l.From == link.From && l.Channel == link.Channel })
			a.links = append(a.links, link)
		}
	}
	return cmp.Or(g.reached[node], &arrival{})
}
