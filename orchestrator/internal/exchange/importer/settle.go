package importer

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario/topology"
)

// settle derives what depends on all the files.
func (n *network) settle() error {
	n.settleCommunity()
	if n.movements != nil {
		return n.settleMovements()
	}
	listed := len(n.nodes)
	n.nodes = slices.DeleteFunc(n.nodes, func(m *node) bool { return m.down })
	n.links = slices.DeleteFunc(n.links, func(l *link) bool { return l.from.down || l.to.down })
	n.noteCount(listed-len(n.nodes), "offline node", "Left out %s.")
	switch {
	case len(n.nodes) == 0:
		return n.errorAt(0, "it has no nodes that could be imported")
	case len(n.nodes) > topology.MaxNodes: // some later steps grow with its square
		return n.errorAt(0, "it has %d nodes; a topology has up to %d", len(n.nodes), topology.MaxNodes)
	}
	n.settleLinks()
	n.noteTallies()
	n.nameNodes()
	n.noteUnlisted()
	if err := n.settleTracks(); err != nil {
		return err
	}
	if err := n.settlePositions(); err != nil {
		return err
	}
	n.settleRadios()
	return cmp.Or(n.settlePropagation(), n.settleEvents())
}

// noteUnlisted names the nodes that may be misspelt ones.
func (n *network) noteUnlisted() {
	var names []string
	for _, m := range n.nodes {
		if m.listedIn == nil {
			names = append(names, m.name)
		}
	}
	if names != nil && len(names) < len(n.nodes) {
		n.note("Added %s that only links mention: %s.", phrase.Count(len(names), "node"), phrase.Some(names, Listed))
	}
}

func (n *network) settleLinks() {
	n.mirror()
	settled := map[*link]bool{}
	for _, l := range n.links {
		back := n.byEnds[l.reversed()]
		if l.wired && !settled[l] {
			n.settleCable(l, back)
		} else if !l.wired && len(l.delivery) == 0 && l.pathLoss == nil {
			if l.delivery = (map[mesh.Rate]float64{0: 1}); !settled[l] {
				n.tally("link", "Assumed no loss on %s with no quality.")
			}
		}
		settled[back] = true
	}
}

func (n *network) settlePropagation() error {
	placed := 0
	for _, m := range n.nodes {
		if m.at != nil {
			placed++
		}
	}
	switch {
	case n.propagation != "" && n.propagation != "model: none" && placed < len(n.nodes):
		return n.errorAt(0, "there are no links, and no position for %s; give every node one", phrase.Count(len(n.nodes)-placed, "node"))
	case n.propagation != "":
	case !n.listsLinks && placed == len(n.nodes):
		n.chooseReach()
	case n.links == nil && !n.listsLinks:
		return n.errorAt(0, "there are no links, and some nodes have no position; give every node one, or import a file of links too")
	case placed > 1 && n.near > 0:
		n.propagation = "model: none, interference_range: " + decimal(n.near, 2) + "m"
		n.note("Only links carry frames. Assumed that nodes within %g m also share the air without one; --interference-range changes that.", n.near)
	default:
		n.propagation = "model: none"
		n.note("Only nodes with a link hear each other.")
	}
	return nil
}
