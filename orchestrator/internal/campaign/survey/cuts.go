package survey

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// link joins two nodes, the earlier first, on a channel or by a cable.
type link struct {
	a, b    topology.NodeID
	channel mesh.Channel
}

func linkOf(l plan.Link) link { return link{min(l.From, l.To), max(l.From, l.To), l.Channel} }

func (l link) compare(other link) int {
	return cmp.Or(cmp.Compare(l.a, other.a), cmp.Compare(l.b, other.b), cmp.Compare(l.channel, other.channel))
}

// cuts say how many nodes have no way to a gateway left after one failure, however well the routing recovers.
type cuts struct {
	// links are all that work, and byLink goes with them. byNode does not count the node itself.
	links          []link
	byLink, byNode []int
}

// workingLinks returns those that are of use in both directions, and those that routes rely on.
func workingLinks(g *ground) (links []link) {
	type direction struct {
		link
		from topology.NodeID
	}
	usable := map[direction]bool{}
	for _, from := range g.budget {
		for _, l := range from {
			if usable[direction{linkOf(l), l.From}] = usable[direction{linkOf(l), l.From}] || l.ETT > 0; l.ETT > 0 && usable[direction{linkOf(l), l.To}] {
				links = append(links, linkOf(l))
			}
		}
	}
	for _, a := range g.access {
		if a != nil && a.Up != nil {
			links = append(links, linkOf(a.Up[0]))
		}
	}
	if definition, _ := routing.Find(g.topology.Routing.Protocol); definition.RadiosOnly {
		links = slices.DeleteFunc(links, func(l link) bool { return l.channel == mesh.Wired })
	}
	slices.SortFunc(links, link.compare)
	return slices.Compact(links)
}

// findCuts is Hopcroft and Tarjan's search for cut vertices and bridges, from Internet. A subtree that has no link to
// above a node depends on that node.
func findCuts(g *ground) cuts {
	nodes := g.topology.Nodes
	c := cuts{links: workingLinks(g), byNode: make([]int, len(nodes))}
	c.byLink = make([]int, len(c.links))
	at := make([][]int, len(nodes))
	for i, l := range c.links {
		at[l.a], at[l.b] = append(at[l.a], i), append(at[l.b], i)
	}
	// order counts from 1, and 0 also stands for Internet.
	order, visited := make([]int, len(nodes)), 0
	var visit func(id topology.NodeID, by int) (size, highest int)
	visit = func(id topology.NodeID, by int) (size, highest int) {
		visited++
		if order[id], size, highest = visited, 1, visited; nodes[id].Gateway {
			highest = 0
		}
		for _, i := range at[id] {
			switch next := c.links[i].a + c.links[i].b - id; {
			case i == by:
			case order[next] > 0:
				highest = min(highest, order[next])
			default:
				below, reach := visit(next, i)
				if size, highest = size+below, min(highest, reach); reach >= order[id] {
					c.byNode[id] += below
				}
				if reach > order[id] {
					c.byLink[i] = below
				}
			}
		}
		return size, highest
	}
	for _, id := range g.topology.Gateways() {
		if order[id] == 0 {
			visit(id, -1)
		}
	}
	return c
}

// failure is that of a node, or of its link to a peer.
type failure struct {
	node, peer string
	channel    mesh.Channel
	cutsOff    int
}

// failures returns those that cut any node off, the worst first.
func (f *figures) failures() (nodes, links []failure) {
	name := f.topology.NameOf
	for id := range f.nodes {
		if count := f.cuts.byNode[id]; count > 0 {
			nodes = append(nodes, failure{node: name(id), cutsOff: count})
		}
	}
	for i, l := range f.cuts.links {
		if count := f.cuts.byLink[i]; count > 0 {
			links = append(links, failure{name(l.a), name(l.b), l.channel, count})
		}
	}
	worstFirst := func(a, b failure) int { return b.cutsOff - a.cutsOff }
	slices.SortStableFunc(nodes, worstFirst)
	slices.SortStableFunc(links, worstFirst)
	return nodes, links
}
