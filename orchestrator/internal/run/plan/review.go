package plan

import (
	"slices"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Review warns of what is allowed but will not carry traffic: nodes that are
// cut off, paths over links that do not work, and flows with no route.
func Review(t *topology.Topology, seed random.Seed, flows []scenario.Flow, log *document.Log) {
	n := NewNetwork(t, seed, flows)
	t, medium := n.Topology, n.Medium
	budget := Survey(t, medium)
	if !t.HasMotion() {
		reviewIslands(t, budget, log)
	}
	reviewOverlap(t, medium, log)
	reviewProtocolChannels(t, medium, log)
	reviewDistances(t, medium, log)
	if t.Routing.Paths != nil {
		reviewPaths(t, budget, log)
	}
	if t.Routing.Protocol == topology.Static || t.Routing.Protocol == topology.NoRouting {
		reviewFlows(t, budget.Routes(t), budget, flows, log)
	}
}

// ReviewExperiment looks at the first seed of the first points of the sweep, and returns the most flows that it saw.
func ReviewExperiment(e *scenario.Experiment, log *document.Log) (flows int) {
	const reviewed = 20
	for point := range min(e.Points(), reviewed) {
		if run, err := e.Run(point * len(e.Seeds)); err == nil {
			Review(run.Topology, run.Seed, run.Flows, log)
			flows = max(flows, len(run.Flows))
		}
	}
	return flows
}

func (b Budget) usable(from topology.NodeID, hop Hop) bool { return b.index(from, hop) >= 0 }

// reviewIslands names the nodes outside the main part: the one with the
// gateways, or else the largest.
func reviewIslands(t *topology.Topology, budget Budget, log *document.Log) {
	const named = 10
	islands := findIslands(t, budget)
	mainland := slices.MaxFunc(islands, func(a, b []topology.NodeID) int { return len(a) - len(b) })
	if t.Gateways() != nil {
		mainland = islands[0]
	}
	warned := 0
	for _, island := range islands {
		if island[0] == mainland[0] {
			continue
		}
		for _, id := range island {
			node := &t.Nodes[id]
			if warned++; warned > named {
				log.Warnf(node.Place, "%d more nodes are unreachable too", len(t.Nodes)-len(mainland)-named)
				return
			}
			log.Warnf(node.Place, "node %q is unreachable from %q: %s", node.Name, t.NameOf(mainland[0]), whyCutOff(t, budget, id, len(island)))
		}
	}
}

func whyCutOff(t *topology.Topology, budget Budget, id topology.NodeID, islandSize int) string {
	if islandSize > 1 {
		return "no usable link joins its part of the mesh to the rest"
	}
	for other := range topology.NodeID(len(t.Nodes)) {
		if _, shared := t.SharedChannel(id, other); !shared || other == id {
			continue
		}
		if slices.ContainsFunc(budget[id], func(l Link) bool { return l.Broadcast > 0 }) {
			return "it is heard, but no link works in both directions at its bit rate"
		}
		return "it is out of every node's range"
	}
	return "no other node has a radio on its channels"
}

// findIslands splits the nodes by usable links. The gateways' island comes first.
func findIslands(t *topology.Topology, budget Budget) [][]topology.NodeID {
	joined := make([][]topology.NodeID, len(budget))
	for _, links := range budget {
		for _, l := range links {
			if l.ETT > 0 {
				joined[l.From], joined[l.To] = append(joined[l.From], l.To), append(joined[l.To], l.From)
			}
		}
	}
	return Islands(joined, t.Gateways())
}

func reviewPaths(t *topology.Topology, budget Budget, log *document.Log) {
	routes := newListed(t)
	for _, w := range bothWays(t) {
		to := w.nodes[len(w.hops)]
		for i, hop := range w.hops {
			from := w.nodes[i]
			if !budget.usable(from, hop) {
				log.Warnf(w.path.Place, "the path's hop between %q and %q does not work on channel %d (see meshlab check --links)",
					t.NameOf(min(from, hop.Next)), t.NameOf(max(from, hop.Next)), t.Nodes[from].FirstChannel(hop.Radio))
			}
			if taken := routes[ends{from, to}]; taken != hop {
				log.Warnf(w.path.Place, "%q has one route to %q, and an earlier path leads it to %q on channel %d",
					t.NameOf(from), t.NameOf(to), t.NameOf(taken.Next), t.Nodes[from].FirstChannel(taken.Radio))
				break
			}
		}
	}
}

func reviewFlows(t *topology.Topology, routes *Routes, budget Budget, flows []scenario.Flow, log *document.Log) {
	for _, flow := range flows {
		if flow.Broadcast != 0 {
			continue
		}
		hop, ok := routes.Next(flow.From, flow.To)
		from, to := t.NameOf(flow.From), t.NameOf(flow.To)
		switch {
		case t.Routing.Protocol == topology.NoRouting && (!ok || !hop.Wired() && !budget.usable(flow.From, hop)):
			log.Warnf(flow.Place, "%q and %q are not neighbours, and the protocol %q does not relay", from, to, topology.NoRouting)
		case !ok && t.Routing.Paths != nil:
			log.Warnf(flow.Place, "no path leads from %q to %q; add one to routing.paths", from, to)
		case !ok:
			log.Warnf(flow.Place, "no route leads from %q to %q (see meshlab check --links)", from, to)
		}
	}
}
