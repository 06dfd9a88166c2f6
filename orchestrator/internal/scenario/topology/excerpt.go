package topology

import (
	"slices"

	"meshlab/orchestrator/internal/air/propagation"
)

// Excerpts makes small topologies from a large one, each in a time that depends on its own size.
type Excerpts struct {
	whole *Topology
	// linksFrom has, for each site, indexes into Air.Links.
	linksFrom [][]int
}

// Excerpts takes as long as the topology is large.
func (t *Topology) Excerpts() *Excerpts {
	e := &Excerpts{t, make([][]int, len(t.Air.Sites))}
	for i, l := range t.Air.Links {
		e.linksFrom[l.From] = append(e.linksFrom[l.From], i)
	}
	return e
}

// Of returns some nodes with all interferers, and the links and cables among these. The nodes keep their names and
// their order, and with them their random draws, but not their numbers, addresses or listed paths.
func (e *Excerpts) Of(nodes []NodeID) *Topology {
	whole, t := e.whole, *e.whole
	t.Nodes, t.Air.Sites, t.Air.Links, t.Routing.Paths, t.sites = nil, nil, nil, nil, map[string]propagation.SiteID{}
	kept := slices.Compact(slices.Sorted(slices.Values(nodes)))
	t.Air.Interferers = slices.Clone(whole.Air.Interferers)
	for i, interferer := range whole.Air.Interferers {
		t.Air.Interferers[i].Site, kept = propagation.SiteID(len(kept)), append(kept, interferer.Site)
	}
	for id, old := range kept {
		t.Air.Sites, t.sites[whole.Air.Sites[old].Name] = append(t.Air.Sites, whole.Air.Sites[old]), propagation.SiteID(id)
		if int(old) < len(whole.Nodes) {
			t.Nodes = append(t.Nodes, whole.Nodes[old])
			t.Nodes[id].Cables = nil
		}
	}
	for id, old := range kept {
		for _, i := range e.linksFrom[old] {
			l := whole.Air.Links[i]
			if to, in := t.sites[whole.Air.Sites[l.To].Name]; in {
				l.From, l.To = propagation.SiteID(id), to
				t.Air.Links = append(t.Air.Links, l)
			}
		}
	}
	for id := range NodeID(len(t.Nodes)) {
		for _, cable := range whole.Nodes[kept[id]].Cables {
			if peer, in := t.Named(whole.NameOf(cable.Peer)); in && id < peer {
				t.addCable(id, peer, cable.Cable)
			}
		}
	}
	t.online = t.Gateways() != nil
	return &t
}
