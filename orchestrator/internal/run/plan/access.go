package plan

import (
	"slices"

	"meshlab/orchestrator/internal/scenario/topology"
)

// Access is a node's planned way to its gateway, and back. Both are empty for a gateway.
type Access struct {
	Gateway  topology.NodeID
	Up, Down []Link
}

// Access returns false if either way is missing, or has a hop that does not work.
func (r *Routes) Access(budget Budget, id topology.NodeID) (a Access, ok bool) {
	follow := func(from, to, end topology.NodeID) (links []Link, ok bool) {
		for from != end {
			hop, found := r.Next(from, to)
			i := budget.index(from, hop)
			if !found || i < 0 {
				return nil, false
			}
			links, from = append(links, budget[from][i]), hop.Next
		}
		return links, true
	}
	if a.Gateway, ok = r.Gateway(id); ok {
		a.Up, ok = follow(id, topology.Internet, a.Gateway)
	}
	if ok {
		a.Down, ok = follow(a.Gateway, id, id)
	}
	return a, ok
}

// index returns that of a hop among a node's links, or -1 if it is of no use.
func (b Budget) index(from topology.NodeID, hop Hop) int {
	return slices.IndexFunc(b[from], func(l Link) bool { return l.ETT > 0 && hop == l.hop() })
}

func (l *Link) hop() Hop { return Hop{l.To, l.Radio, l.ToRadio} }
