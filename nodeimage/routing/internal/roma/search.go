package roma

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// label is the best path found to a node that ends on one channel. The metric
// is not isotonic, so one label for each node would lose good paths.
type label struct {
	// It goes one link beyond the label from, which is none for a gateway.
	from   int
	last   edge
	cost   cost
	metric float64
	// path is nil until the label is settled.
	path path
}

const none = -1

// edge is a link of the table, with the node that it leads to.
type edge struct {
	upstream mesh.Address
	link     *linkEntry
	node     *nodeEntry
}

// search is the memory of pathsToOthers, which runs after every piece of news.
type search struct {
	labels []label
	edges  []edge // by their upstream nodes
	hops   []hop  // of all the labels' paths
}

// forwards reports whether a node is known to be on a channel, and to have a path.
func (p *protocol) forwards(n *nodeEntry, channel mesh.Channel) bool {
	return n != nil && n.hops != noPath && n.home.has(channel) && p.fresh(n.learned)
}

// pathsToOthers is Dijkstra's algorithm from all gateways, over the link table.
// A forwarder must already have the channels that its place in the sequence asks for.
// The labels and their paths hold until the next call.
func (p *protocol) pathsToOthers() []label {
	s := &p.search
	s.labels, s.edges, s.hops = s.labels[:0], s.edges[:0], s.hops[:0]
	for _, n := range p.nodes.All() {
		if n.isGateway() && p.fresh(n.learned) {
			s.labels = append(s.labels, label{from: none, last: edge{link: &linkEntry{}, node: n}})
		}
	}
	for key, l := range p.links.All() {
		if !p.fresh(l.learned) {
			continue
		}
		if n := p.nodes.Get(key.downstream); p.forwards(n, key.channel) && !n.isGateway() {
			s.edges = append(s.edges, edge{key.upstream, l, n})
		}
	}
	for at := s.nearest(); at != none; at = s.nearest() {
		from := s.settle(at)
		for _, e := range s.edges {
			if e.upstream != from.last.node.address {
				continue
			}
			if home, ok := p.homeAfter(from.path, e.link.channel); ok && (p.scheme != sequenced || home.same(e.node.home)) && !from.path.visits(e.node.address) {
				c := from.cost.extend(from.path, e.link.linkMetric)
				s.offer(label{from: at, last: e, cost: c, metric: c.metric(p.beta)})
			}
		}
	}
	return s.labels
}

func (s *search) nearest() int {
	nearest := none
	for i := range s.labels {
		if l := &s.labels[i]; l.path == nil && (nearest == none || l.metric < s.labels[nearest].metric) {
			nearest = i
		}
	}
	return nearest
}

func (s *search) settle(at int) label {
	l, start := &s.labels[at], len(s.hops)
	if l.from != none {
		s.hops = append(s.hops, s.labels[l.from].path...)
	}
	s.hops = append(s.hops, hop{*l.last.node, *l.last.link})
	l.path = slices.Clip(s.hops[start:])
	return *l
}

// offer takes a label unless its node and channel have one that is settled, or as good.
func (s *search) offer(next label) {
	for i := range s.labels {
		if l := &s.labels[i]; l.last.node == next.last.node && l.last.link.channel == next.last.link.channel {
			if l.path == nil && next.metric < l.metric {
				*l = next
			}
			return
		}
	}
	s.labels = append(s.labels, next)
}

func (p path) visits(address mesh.Address) bool {
	for i := range p {
		if p[i].node.address == address {
			return true
		}
	}
	return false
}

// homeAfter returns this scheme's channels for a node that extends a path on a channel, if one may.
func (p *protocol) homeAfter(upstream path, channel mesh.Channel) (pair, bool) {
	if len(upstream) > maxHops || !upstream.last().node.home.has(channel) {
		return pair{}, false
	}
	if p.scheme != sequenced {
		return p.home(), true
	}
	home, ok := upstream.cycle().after(channel)
	return home, ok && home[0].Band() != home[1].Band()
}

// lastHop returns the one that extends a path to this node over one of its own links, if there is any.
func (p *protocol) lastHop(upstream path, channel mesh.Channel) (h hop, ok bool) {
	key := neighbourKey{upstream.last().node.address, channel}
	n := p.neighbours.Get(key)
	if n == nil {
		return h, false
	}
	l, usable := p.ownLink(key, n)
	home, allowed := p.homeAfter(upstream, channel)
	return hop{nodeEntry{address: p.self, home: home}, linkEntry{linkMetric: l}}, usable && allowed
}

// refreshed returns the present path with the latest metrics, or nil if it no longer holds.
func (p *protocol) refreshed() path {
	if p.path == nil {
		return nil
	}
	now := make(path, 0, len(p.path))
	for i, h := range p.path[:len(p.path)-1] {
		n := p.nodes.Get(h.node.address)
		if !p.forwards(n, p.path[i+1].link.channel) || n.isGateway() != (i == 0) {
			return nil
		}
		if i > 0 {
			l := p.links.Get(linkKey{p.path[i-1].node.address, n.address, h.link.channel})
			if l == nil || !p.fresh(l.learned) || !n.home.has(l.channel) {
				return nil
			}
			h.link = *l
		}
		now = append(now, hop{*n, h.link})
	}
	if h, ok := p.lastHop(now, p.path.last().link.channel); ok {
		return append(now, h)
	}
	return nil
}

// bestPath returns nil if there is none. Unless anyChannels, it must suit the home channels.
func (p *protocol) bestPath(anyChannels bool) (best path) {
	var least float64
	for _, l := range p.pathsToOthers() {
		for _, channel := range l.last.node.home {
			h, ok := p.lastHop(l.path, channel)
			if !ok || !anyChannels && !h.node.home.same(p.home()) {
				continue
			}
			if metric := l.cost.extend(l.path, h.link.linkMetric).metric(p.beta); best == nil || metric < least {
				best, least = append(append(best[:0], l.path...), h), metric
			}
		}
	}
	return best
}

func (p *protocol) metric(of path) float64 { return of.cost().metric(p.beta) }

// reviewSoon gathers the news of a moment into one search.
func (p *protocol) reviewSoon() {
	p.review.Ask(p.node, 100*time.Millisecond+kit.UpTo(p.node, p.interval/30), func() { p.choosePath(false, p.hysteresis) })
}

// preferred keeps the present path unless another's metric is under a share of its own.
func (p *protocol) preferred(anyChannels bool, share float64) path {
	present, best := p.refreshed(), p.bestPath(anyChannels)
	if present == nil || best != nil && p.metric(best) < share*p.metric(present) {
		return best
	}
	return present
}

// choosePath changes home channels only if asked to, after an investigation. A
// node whose path has broken takes what its channels offer, and searches too.
func (p *protocol) choosePath(anyChannels bool, share float64) {
	if p.node.Wire() != nil || p.exploring {
		return
	}
	if p.scheme == sequenced && p.refreshed() == nil {
		p.seekSoon()
	}
	p.adopt(p.preferred(anyChannels, share))
}

func (p *protocol) adopt(chosen path) {
	before := p.path
	p.path, p.up = chosen, nil
	home := p.home()
	if chosen != nil {
		home, p.searches = chosen.last().node.home, 0
	}
	if !home.same(p.home()) {
		p.leaveFor(home)
	} else if before.sameWay(chosen) {
		return
	}
	if before != nil && (chosen == nil || chosen[0].node.address != before[0].node.address) {
		p.formerGateway = before[0].node.address
	}
	route := mesh.Route{To: mesh.Internet}
	if chosen != nil {
		route.Via, route.Channel, route.Hops = chosen[len(chosen)-2].node.address, chosen.last().link.channel, len(chosen)-1
		route.Retuned, p.lastHome, p.lastHops = !home.same(p.lastHome), home, route.Hops
	}
	p.node.ReportRoute(route)
	p.announceSoon()
	p.register()
}
