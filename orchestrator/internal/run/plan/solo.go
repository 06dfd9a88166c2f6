package plan

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Solos cuts out what matters while one node has a mesh with planned routes to itself. The nodes off its way are silent,
// so a run without them gives the same result, and takes no longer in a city than in a village.
type Solos struct {
	whole    *topology.Topology
	excerpts *topology.Excerpts
	// distant has, for each site, the far-off nodes that hear it. Its slot depends on them.
	distant [][]topology.NodeID
}

// NewSolos does not keep the medium.
func NewSolos(t *topology.Topology, medium *air.Medium) *Solos {
	s := &Solos{t, t.Excerpts(), make([][]topology.NodeID, len(t.Air.Sites))}
	for site := range topology.NodeID(len(s.distant)) {
		for _, radio := range medium.Radios(site) {
			for hearing := range radio.Heard() {
				if hearing.Distant() {
					s.distant[site] = append(s.distant[site], hearing.By().Site())
				}
			}
		}
	}
	return s
}

// Of takes the ways of a node that is no gateway. It returns an excerpt, the node's number there, and only its routes.
func (s *Solos) Of(a *Access) (*topology.Topology, topology.NodeID, *Routes) {
	nodes := slices.Concat(s.distant[len(s.whole.Nodes):]...) // the interferers send too
	for _, l := range slices.Concat(a.Up, a.Down) {
		nodes = append(append(nodes, l.From), s.distant[l.From]...)
	}
	t, routes := s.excerpts.Of(nodes), listed{}
	renumbered := func(id topology.NodeID) topology.NodeID {
		id, _ = t.Named(s.whole.NameOf(id))
		return id
	}
	node := renumbered(a.Up[0].From)
	for to, way := range map[topology.NodeID][]Link{topology.Internet: a.Up, node: a.Down} {
		for _, l := range way {
			if l.From, l.To = renumbered(l.From), renumbered(l.To); l.Channel == mesh.Wired {
				l.Radio, l.ToRadio = t.Nodes[l.From].CableTo(l.To), t.Nodes[l.To].CableTo(l.From)
			}
			routes.add(l.From, to, l.hop())
		}
	}
	return t, node, &Routes{t, routes}
}
