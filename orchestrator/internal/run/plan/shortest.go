package plan

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
)

// shortest gives the routes with the least sum of ETT. It searches outward from each destination, and only as far as
// it has been asked. A search can cover the whole mesh, so of most only the route is kept.
type shortest struct {
	nodes     []topology.Node
	gateways  []topology.NodeID
	out, into [][]*Link // the usable links, by sender and by receiver
	// found has the first link of each route that has been found without keeping its tree, or nil if there is no route.
	found map[ends]*Link
	// trees are kept for the destinations that many ask for, and guides for the sources that ask for many.
	trees               map[topology.NodeID]*tree
	guides              map[topology.NodeID]*guide
	askedFor, askedFrom map[topology.NodeID]int
}

// often is how many searches a node may be an end of, before one is kept for it.
const often = 3

type tree struct {
	settled  map[topology.NodeID]*Link // nil at a root
	frontier frontier
	// guide, if there is one, keeps the search to the best ways from one source.
	guide *guide
	// twins says that such a search has met an arrival with twins, and cannot be trusted.
	twins bool
}

func newShortest(t *topology.Topology, budget Budget) *shortest {
	s := &shortest{
		nodes: t.Nodes, gateways: t.Gateways(), out: make([][]*Link, len(budget)), into: make([][]*Link, len(budget)), found: map[ends]*Link{},
		trees: map[topology.NodeID]*tree{}, guides: map[topology.NodeID]*guide{}, askedFor: map[topology.NodeID]int{}, askedFrom: map[topology.NodeID]int{},
	}
	for from, links := range budget {
		for i := range links {
			if link := &links[i]; link.ETT > 0 {
				s.out[from], s.into[link.To] = append(s.out[from], link), append(s.into[link.To], link)
			}
		}
	}
	return s
}

func (s *shortest) next(from, to topology.NodeID) (Hop, bool) {
	link, known := s.found[ends{from, to}]
	if !known {
		link = s.search(from, to)
	}
	if link == nil {
		return Hop{}, false
	}
	return link.hop(), true
}

func (s *shortest) search(from, to topology.NodeID) *Link {
	if s.askedFor[to]++; to == topology.Internet || s.askedFor[to] > often {
		if s.trees[to] == nil {
			s.trees[to] = s.newTree(to, nil)
		}
		return s.grow(s.trees[to], from)
	}
	if s.askedFrom[from]++; s.askedFrom[from] == often+1 {
		s.guides[from] = newGuide(s.out, from)
	}
	t := s.newTree(to, s.guides[from])
	first := s.grow(t, from)
	if t.twins {
		t = s.newTree(to, nil)
		first = s.grow(t, from)
	}
	s.found[ends{from, to}] = first
	for link := first; link != nil; link = t.settled[link.To] {
		s.found[ends{link.From, to}] = link
	}
	return first
}

func (s *shortest) newTree(to topology.NodeID, g *guide) *tree {
	t, roots := &tree{settled: map[topology.NodeID]*Link{}, guide: g}, []topology.NodeID{to}
	if to == topology.Internet {
		roots = s.gateways
	}
	for _, root := range roots {
		s.settle(t, candidate{}, root)
	}
	return t
}

// grow returns a node's first link, or nil.
func (s *shortest) grow(t *tree, from topology.NodeID) *Link {
	link, found := t.settled[from]
	for !found && len(t.frontier) > 0 {
		nearest := t.frontier.take()
		if _, again := t.settled[nearest.link.From]; !again {
			s.settle(t, nearest, nearest.link.From)
			link, found = t.settled[from]
		}
	}
	return link
}

func (s *shortest) settle(t *tree, reached candidate, node topology.NodeID) {
	t.settled[node] = reached.link
	into := s.into[node]
	if t.guide != nil {
		a := t.guide.arrivalAt(node)
		into, t.twins = a.links, t.twins || a.twins
	}
	for _, link := range into {
		if _, done := t.settled[link.From]; !done {
			t.frontier.add(candidate{reached.cost + link.ETT, reached.repeats + t.repeats(link), s.dependents(link), link})
		}
	}
}

// repeats weighs the next three hops that are on a link's channel, the nearest most.
func (t *tree) repeats(link *Link) (weight int) {
	next := t.settled[link.To]
	for nearness := 4; nearness > 0 && next != nil && link.Channel != mesh.Wired; nearness /= 2 {
		if next.Channel == link.Channel {
			weight += nearness
		}
		next = t.settled[next.To]
	}
	return weight
}

// dependents counts the other nodes that can reach a link's sender on its channel alone. The search goes against
// the packets, so this is all that it can do for the hop before.
func (s *shortest) dependents(link *Link) (count int) {
	if len(s.nodes[link.From].Channels) < 2 {
		return 0
	}
	into := s.into[link.From] // those of one sender lie together
	for i, l := range into {
		if l.Channel == link.Channel && l.From != link.To && (i == 0 || into[i-1].From != l.From) && (i+1 == len(into) || into[i+1].From != l.From) {
			count++
		}
	}
	return count
}
