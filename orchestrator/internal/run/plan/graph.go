package plan

import (
	"slices"

	"meshlab/orchestrator/internal/scenario/topology"
)

// graph lists each node's neighbours.
type graph [][]topology.NodeID

// neighbours returns the pairs whose links, of those that count, deliver more than half in both directions.
func (b Budget) neighbours(counts func(Link) bool) graph {
	good := func(l Link) bool { return counts(l) && l.Broadcast > 0.5 }
	g := make(graph, len(b))
	for from, links := range b {
		for _, l := range links {
			if good(l) && slices.ContainsFunc(b[l.To], func(back Link) bool { return back.To == l.From && good(back) }) {
				g[from] = append(g[from], l.To)
			}
		}
	}
	return g
}

// within returns the other nodes that are at most so many hops from one.
func (g graph) within(from topology.NodeID, hops int) []topology.NodeID {
	distance, found := map[topology.NodeID]int{from: 0}, []topology.NodeID{from}
	for i := 0; i < len(found) && distance[found[i]] < hops; i++ {
		for _, next := range g[found[i]] {
			if _, seen := distance[next]; !seen {
				distance[next], found = distance[found[i]]+1, append(found, next)
			}
		}
	}
	return found[1:]
}
