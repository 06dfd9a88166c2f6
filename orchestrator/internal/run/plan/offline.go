package plan

import (
	"slices"

	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// offline holds the protocols whose papers compute part of them before the
// nodes start. Each returns a copy of the topology with that part filled in.
var offline = map[string]func(*topology.Topology, random.Seed, []scenario.Flow) *topology.Topology{
	"roma-common":          assignBesideCommon,
	"hyacinth-per-gateway": assignPerGateway,
	topology.Central:       assignCentrally,
}

// ChoosesChannels reports whether a topology's protocol has its channels planned before the nodes start.
func ChoosesChannels(t *topology.Topology) bool { return offline[t.Routing.Protocol] != nil }

// NewNetwork returns a topology's network, after any planning that its protocol needs.
func NewNetwork(t *topology.Topology, seed random.Seed, flows []scenario.Flow) *network.Network {
	if prepare := offline[t.Routing.Protocol]; prepare != nil {
		t = prepare(t, seed, flows)
	}
	return network.New(&event.Queue{}, t, seed)
}

// surveyed returns the budget of a topology with every radio on its first channel.
func surveyed(t *topology.Topology, seed random.Seed) Budget {
	return Survey(t, network.New(&event.Queue{}, t, seed).Medium)
}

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
