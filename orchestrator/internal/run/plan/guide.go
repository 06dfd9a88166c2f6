package plan

import (
	"time"

	"meshlab/orchestrator/internal/scenario/topology"
)

// guide has the least sum of ETT from one source to the nodes around it. One search outward so serves all of a gateway's
// destinations, whose own searches need only settle the ties.
type guide struct {
	out      [][]*Link
	costs    map[topology.NodeID]time.Duration
	frontier frontier
}

func newGuide(out [][]*Link, source topology.NodeID) *guide {
	g := &guide{out: out, costs: map[topology.NodeID]time.Duration{}}
	g.settle(source, 0)
	return g
}

func (g *guide) settle(node topology.NodeID, cost time.Duration) {
	g.costs[node] = cost
	for _, link := range g.out[node] {
		if !g.knows(link.To) {
			g.frontier.add(candidate{cost: cost + link.ETT, link: link})
		}
	}
}

func (g *guide) knows(node topology.NodeID) bool {
	_, known := g.costs[node]
	return known
}

// reach searches as far as a node.
func (g *guide) reach(node topology.NodeID) {
	for !g.knows(node) && len(g.frontier) > 0 {
		if nearest := g.frontier.take(); !g.knows(nearest.link.To) {
			g.settle(nearest.link.To, nearest.cost)
		}
	}
}

// takes reports whether a link ends a best way to its receiver, which must have been reached.
func (g *guide) takes(link *Link) bool {
	cost, known := g.costs[link.From]
	return known && cost+link.ETT == g.costs[link.To]
}
