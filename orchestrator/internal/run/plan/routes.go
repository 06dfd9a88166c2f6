package plan

import (
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Hop is the first step of a route.
type Hop struct {
	// Next is topology.Internet for a step on to the wire, which has no radios.
	Next             topology.NodeID
	Radio, NextRadio int
}

// Wired reports whether the hop goes on to the wire.
func (h Hop) Wired() bool { return h.Next == topology.Internet }

var wiredHop = Hop{Next: topology.Internet}

// radioRoutes gives routes through the air. One to topology.Internet ends at a gateway.
type radioRoutes interface {
	next(from, to topology.NodeID) (Hop, bool)
}

// Routes are the routes of the protocols `static` and `none`.
type Routes struct {
	topology *topology.Topology
	byRadio  radioRoutes
}

// NewRoutes plans a topology's routes. For a protocol that finds its own, they
// are the best that the link budget allows.
func NewRoutes(t *topology.Topology, medium *air.Medium) *Routes {
	if t.Routing.Paths != nil && t.Routing.Protocol != topology.NoRouting {
		return Budget(nil).Routes(t)
	}
	// Most radios that hear a frame are too far off to receive it.
	return survey(t, medium, func(l Link) bool { return l.ETT == 0 }).Routes(t)
}

// Routes is NewRoutes for a caller that has the budget.
func (b Budget) Routes(t *topology.Topology) *Routes {
	switch {
	case t.Routing.Protocol == topology.NoRouting:
		return &Routes{t, direct{t, b}}
	case t.Routing.Paths != nil:
		return &Routes{t, newListed(t)}
	default:
		return &Routes{t, newShortest(t, b)}
	}
}

func (r *Routes) wired(id topology.NodeID) bool {
	return id == topology.Internet || r.topology.Nodes[id].Gateway
}

// Next returns the first step from one host to another. Nodes with no route
// through the air between them go by way of their gateways.
func (r *Routes) Next(from, to topology.NodeID) (Hop, bool) {
	if from == to {
		return Hop{}, false
	}
	if from != topology.Internet && to != topology.Internet {
		if hop, ok := r.byRadio.next(from, to); ok {
			return hop, true
		}
	}
	if gateway, ok := r.Gateway(to); !ok || gateway == from {
		return Hop{}, false
	}
	if r.wired(from) {
		return wiredHop, true
	}
	return r.byRadio.next(from, topology.Internet)
}

// Gateway returns where a host's way to the wire ends.
func (r *Routes) Gateway(id topology.NodeID) (topology.NodeID, bool) {
	for !r.wired(id) {
		hop, ok := r.byRadio.next(id, topology.Internet)
		if !ok {
			return 0, false
		}
		id = hop.Next
	}
	return id, true
}

// direct has a route to each node that shares a channel, and none beyond.
type direct struct {
	topology *topology.Topology
	budget   Budget
}

func (d direct) next(from, to topology.NodeID) (Hop, bool) {
	if to == topology.Internet {
		return Hop{}, false
	}
	for _, link := range d.budget[from] {
		if link.To == to && link.ETT > 0 {
			return Hop{to, link.Radio, link.ToRadio}, true
		}
	}
	for radio, channel := range d.topology.Nodes[from].Channels {
		if other := d.topology.Nodes[to].RadioOn(channel); other >= 0 {
			return Hop{to, radio, other}, true
		}
	}
	return Hop{}, false
}
