package roma

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// nodeEntry is what a node says of itself. Others pass it on.
type nodeEntry struct {
	address  mesh.Address
	sequence kit.Sequence
	home     pair
	// hops is noPath for a node without a gateway path.
	hops uint8
	cost cost
	// cycle is set for a gateway.
	cycle cycle

	learned mesh.Instant
}

const noPath = 0xff

func (n *nodeEntry) isGateway() bool { return n.hops == 0 }

type linkKey struct {
	upstream, downstream mesh.Address
	channel              mesh.Channel
}

// linkEntry is a link of some gateway path, as its downstream node has measured it.
type linkEntry struct {
	linkMetric
	sequence kit.Sequence

	learned mesh.Instant
}

// report tells a neighbour the quality of its probes.
type report struct {
	address mesh.Address
	quality float64
}

type announcement struct {
	// path ends with the sender, and has nothing else if that has no gateway path.
	path    path
	load    float64
	reports []report
	gossip  []nodeEntry
}

func (p *protocol) announcement(port *port) []byte {
	channel := port.outlet()
	a := announcement{path: slices.Clone(p.path), load: p.loadOn(channel)}
	own := nodeEntry{address: p.self, sequence: p.sequence.Next(p.node.Now()), home: p.home(), hops: noPath}
	if p.path == nil {
		a.path = path{{}}
	} else {
		own.home, own.hops, own.cost, own.cycle = p.path.last().node.home, uint8(len(p.path)-1), p.path.cost(), p.path.last().node.cycle
	}
	a.path.last().node, a.path.last().link.sequence = own, own.sequence
	for key, n := range p.neighbours.All() {
		if key.channel == channel && p.fresh(n.measured) && len(a.reports) < maxReports {
			a.reports = append(a.reports, report{key.address, n.inbound.quality(p.variation)})
		}
	}
	if p.scheme == sequenced {
		a.gossip = p.nextGossip((p.probeSize - headerSize - len(a.encode())) / longestEntry)
	}
	return a.encode()
}

// nextGossip takes known nodes in turn, where one message cannot hold them all.
func (p *protocol) nextGossip(room int) []nodeEntry {
	all := make([]nodeEntry, 0, p.nodes.Len())
	for _, n := range p.nodes.All() {
		all = append(all, *n)
	}
	if room = max(room, 4); len(all) <= room {
		return all
	}
	p.gossiped = (p.gossiped + room) % len(all)
	return append(all[p.gossiped:], all[:p.gossiped]...)[:room]
}

// sendNotice sends one announcement that is no probe.
func (p *protocol) sendNotice(port *port, k kind) {
	frame := kit.Control(mesh.Broadcast, p.header(port, k, 0).encode(p.node, p.announcement(port), 0))
	frame.Rate = probeRate(port)
	port.Send(frame)
}

func (p *protocol) announce() {
	for _, port := range p.ports {
		if !port.away {
			p.sendNotice(port, notice)
		}
	}
}

// leaveFor changes home channels. The nodes downstream get no second chance to
// hear of it, so it is announced several times on the old ones first.
func (p *protocol) leaveFor(channels pair) {
	const copies = 3
	for range copies {
		p.announce()
	}
	p.moveHome(channels)
}

// announceSoon spares the nodes downstream the wait for the next burst.
func (p *protocol) announceSoon() {
	p.news.Ask(p.node, 20*time.Millisecond+kit.UpTo(p.node, 200*time.Millisecond), p.announce)
}

func (p *protocol) learn(from *neighbour, a *announcement) {
	now := p.node.Now()
	from.outbound, from.load = 0, a.load
	for _, r := range a.reports {
		if r.address == p.self {
			from.outbound = r.quality
		}
	}
	for i := range a.gossip {
		p.learnNode(&a.gossip[i], false)
	}
	// News waits up to an interval at each hop, so on a long path it comes too seldom to keep entries fresh. But the
	// path holds for as long as the next node up announces it: the node below a break would have withdrawn it.
	vouched := len(p.path) > 1 && p.path[len(p.path)-2].node.address == a.path.last().node.address && !a.path.visits(p.self)
	for i := range a.path {
		h := &a.path[i]
		p.learnNode(&h.node, vouched)
		if i == 0 || h.node.address == p.self || h.link.ett <= 0 {
			continue
		}
		if l := p.links.Ensure(linkKey{a.path[i-1].node.address, h.node.address, h.link.channel}); h.link.sequence > l.sequence || vouched && h.link.sequence == l.sequence {
			*l, l.learned = h.link, now
		}
	}
	sender := a.path.last().node
	switch {
	case p.node.Wire() == nil:
		p.reviewSoon()
	case p.scheme == sequenced && p.path != nil && !p.exploring && sender.isGateway() && sender.address < p.self && sender.home.same(p.home()):
		p.chooseSequence() // the two started too close together to hear each other
	}
}

func (p *protocol) learnNode(entry *nodeEntry, vouched bool) {
	if entry.address == p.self {
		return
	}
	if n := p.nodes.Ensure(entry.address); entry.sequence > n.sequence || vouched && entry.sequence == n.sequence {
		*n, n.learned = *entry, p.node.Now()
	}
}

// forget keeps entries for a while after they have gone stale, so that an old
// copy which is still going round does not pass for news.
func (p *protocol) forget() {
	old := func(at mesh.Instant) bool { return p.node.Now().Sub(at) > 10*p.lifetime() }
	p.links.Prune(func(_ linkKey, l *linkEntry) bool { return old(l.learned) })
	p.registry.Prune(func(_ mesh.Address, r *registration) bool { return old(r.learned) })
}
