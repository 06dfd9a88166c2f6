package plan

import (
	"cmp"
	"container/heap"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
)

// shortest gives the routes with the least sum of ETT. It searches outward from
// each destination, and only as far as it has been asked.
type shortest struct {
	nodes    []topology.Node
	gateways []topology.NodeID
	into     [][]*Link // the usable links, by receiver
	trees    map[topology.NodeID]*tree
}

type tree struct {
	settled  map[topology.NodeID]*Link // nil at a root
	frontier frontier
}

func newShortest(t *topology.Topology, budget Budget) *shortest {
	s := &shortest{nodes: t.Nodes, gateways: t.Gateways(), into: make([][]*Link, len(budget)), trees: map[topology.NodeID]*tree{}}
	for _, links := range budget {
		for i := range links {
			if link := &links[i]; link.ETT > 0 {
				s.into[link.To] = append(s.into[link.To], link)
			}
		}
	}
	return s
}

func (s *shortest) next(from, to topology.NodeID) (Hop, bool) {
	t := s.treeTo(to)
	link, found := t.settled[from]
	for !found && len(t.frontier) > 0 {
		nearest := t.frontier[0]
		heap.Pop(&t.frontier)
		if _, again := t.settled[nearest.link.From]; !again {
			s.settle(t, nearest, nearest.link.From)
			link, found = t.settled[from]
		}
	}
	if link == nil {
		return Hop{}, false
	}
	return Hop{link.To, link.Radio, link.ToRadio}, true
}

func (s *shortest) treeTo(to topology.NodeID) *tree {
	t := s.trees[to]
	if t != nil {
		return t
	}
	t = &tree{settled: map[topology.NodeID]*Link{}}
	s.trees[to] = t
	roots := []topology.NodeID{to}
	if to == topology.Internet {
		roots = s.gateways
	}
	for _, root := range roots {
		s.settle(t, candidate{}, root)
	}
	return t
}

func (s *shortest) settle(t *tree, reached candidate, node topology.NodeID) {
	t.settled[node] = reached.link
	for _, link := range s.into[node] {
		if _, done := t.settled[link.From]; !done {
			t.frontier = append(t.frontier, candidate{reached.cost + link.ETT, reached.repeats + t.repeats(link), s.dependents(link), link})
			heap.Fix(&t.frontier, len(t.frontier)-1) // unlike Push, it allocates nothing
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

type candidate struct {
	cost                time.Duration
	repeats, dependents int
	link                *Link
}

// frontier is a heap. Ties go to the channel that the path has not just used, to that which the hop before can best
// spare, to the lower channel, and then to the earlier node.
type frontier []candidate

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }

func (f frontier) Less(i, j int) bool {
	a, b := f[i], f[j]
	if a.cost != b.cost {
		return a.cost < b.cost
	}
	return cmp.Or(a.repeats-b.repeats, a.dependents-b.dependents, cmp.Compare(a.link.Channel, b.link.Channel), cmp.Compare(a.link.To, b.link.To)) < 0
}

func (f *frontier) Push(x any) { *f = append(*f, x.(candidate)) }

func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}
