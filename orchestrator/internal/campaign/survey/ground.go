package survey

import (
	"slices"

	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// ground is what the link budget says of a topology under one seed.
type ground struct {
	topology *topology.Topology
	seed     random.Seed
	// online says that there is a gateway.
	online bool
	// access has an entry for each node, which is nil if no route joins it to a gateway.
	access []*plan.Access
	solos  *plan.Solos

	// These are large, and kept for the first seed alone.
	medium *air.Medium
	budget plan.Budget
}

// standing returns a topology as a survey runs it: nothing moves, and where the protocol needs privileges or does not
// relay, the best routes stand in for it.
func standing(t *topology.Topology) *topology.Topology {
	still := *t
	still.Air.Sites = slices.Clone(t.Air.Sites)
	for i := range still.Air.Sites {
		still.Air.Sites[i].Motion = nil
	}
	if t.Routing.Daemon != nil || t.Routing.Protocol == topology.NoRouting {
		still.Routing = topology.Routing{Protocol: topology.Static}
	}
	return &still
}

func newGround(t *topology.Topology, seed random.Seed) *ground {
	n := plan.NewNetwork(t, seed, nil)
	g := &ground{topology: t, seed: seed, online: t.Gateways() != nil, medium: n.Medium, budget: plan.Survey(n.Topology, n.Medium), access: make([]*plan.Access, len(t.Nodes))}
	g.solos = plan.NewSolos(n.Topology, n.Medium)
	routes := g.budget.Routes(n.Topology)
	for id := range g.nodes {
		if access, ok := routes.Access(g.budget, id); ok {
			g.access[id] = &access
		}
	}
	return g
}

func (g *ground) nodes(yield func(topology.NodeID) bool) {
	for id := topology.NodeID(0); int(id) < len(g.topology.Nodes) && yield(id); {
		id++
	}
}

// static reports whether packets take the routes in access.
func (g *ground) static() bool { return g.topology.Routing.Protocol == topology.Static }

// isClient reports whether a node is worth sending to. A protocol may find a way on other channels than the first.
func (g *ground) isClient(id topology.NodeID) bool {
	return !g.topology.Nodes[id].Gateway && (g.access[id] != nil || g.online && !g.static())
}
