package rnr

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// floodKey identifies a node's queries for one target, or a gateway's advertisements.
type floodKey struct{ origin, target mesh.Address }

// flood is the latest of them.
type flood struct {
	message
	seen mesh.Instant
	// cost is the least that a copy has had.
	cost    int64
	passing kit.Debounce
}

// target is a node that this one has sent to.
type target struct {
	queried mesh.Instant
	// best is the least cost of a path since then.
	best int64
}

// queryPause is the least time between queries for a target that has a path.
const queryPause = 5 * time.Second

// ask implements kit.Pending.Ask. Each relay delays a query, so the waits are long.
func (p *protocol) ask(to mesh.Address, attempt int) time.Duration {
	const attempts = 6
	if p.release(to); attempt == attempts || attempt > 0 && !p.pending.Wants(to) {
		return 0
	}
	p.query(to)
	return max(p.queryDelay, 100*time.Millisecond) * time.Duration(1+attempt)
}

func (p *protocol) query(to mesh.Address) {
	*p.targets.Ensure(to) = target{queried: p.node.Now()}
	p.broadcast(message{kind: queryKind, target: to, sequence: uint32(p.sequence.Next(p.node.Now()))})
}

// review queries again if a path has become half as good as it was, or is about to expire.
func (p *protocol) review(to mesh.Address, path linkcache.Path) {
	t, now := p.targets.Ensure(to), p.node.Now()
	if t.best == 0 || path.Cost < t.best {
		t.best = path.Cost
	}
	if (t.queried == 0 || path.Cost > 2*t.best || path.Expires.Sub(now) < p.lifetime/4) && (t.queried == 0 || now.Sub(t.queried) > queryPause) {
		p.query(to)
	}
}

// broadcast adds a last link that starts here. Each receiver completes it.
func (p *protocol) broadcast(m message) {
	m.links = append(slices.Clip(m.links), link{from: p.self, to: mesh.Everyone})
	payload := m.encode()
	for _, radio := range p.node.Radios() {
		radio.Send(kit.Control(mesh.Broadcast, payload))
	}
}

func (p *protocol) hearFlood(m message) {
	last := len(m.links) - 1
	m.links[last] = p.describe(m.links[last].from, p.self)
	var cost int64
	usable := last < maxLinks-1
	for _, l := range m.links {
		p.store(l, false)
		cost += int64(l.forward)
		usable = usable && l.from != p.self && l.forward != 0 && l.reverse != 0
	}
	origin := m.links[0].from
	if p.release(origin); !usable {
		return
	}
	f := p.floods.Ensure(floodKey{origin, m.target})
	isNew := m.sequence > f.sequence
	if !isNew && (m.sequence < f.sequence || cost >= f.cost) {
		return
	}
	f.message, f.cost, f.seen = m, cost, p.node.Now()
	delay := p.queryDelay
	switch {
	case m.kind == gatewayKind:
		p.hearAdvert(m)
		delay = min(delay, p.advertise/4)
	case m.target == p.self:
		p.reply(m.links, nil)
		return
	}
	// M-RNR passes on one copy, the best that has come by then.
	if isNew || !p.multipath {
		f.passing.Ask(p.node, kit.UpTo(p.node, delay), func() { p.broadcast(f.message) })
	}
}

// reply goes back over the links that a message has crossed, and may tell of a failing one.
func (p *protocol) reply(crossed []link, failing *link) {
	m := message{kind: replyKind, target: crossed[0].from}
	for _, l := range slices.Backward(crossed) {
		m.links = append(m.links, p.describe(l.to, l.from))
	}
	if failing != nil {
		m.flags, m.links = errorFlag, append(m.links, *failing)
	}
	p.transmit(&m)
}

// release sends what has waited for a path.
func (p *protocol) release(to mesh.Address) {
	if p.pending.Wants(to) && p.pathTo(to).Nodes != nil {
		for _, packet := range p.pending.Release(to) {
			p.Send(packet)
		}
	}
}
