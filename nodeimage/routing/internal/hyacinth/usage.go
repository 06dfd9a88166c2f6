package hyacinth

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

const sampleInterval = 5 * time.Second

// meter follows the traffic that is offered in both directions. Unlike airtime, that shows overload.
type meter struct {
	bytes int
	load  mesh.Rate
}

func (m *meter) count(bytes int) { m.bytes += bytes }

func (m *meter) sample(elapsed time.Duration) {
	m.load, m.bytes = (m.load+mesh.Rate(8*float64(m.bytes)/elapsed.Seconds()))/2, 0
}

// shift allows at once for traffic that has moved.
func (m *meter) shift(by mesh.Rate) { m.load = max(0, m.load+by) }

func (p *protocol) sample() {
	now := p.node.Now()
	elapsed := max(now.Sub(p.sampled), time.Second)
	p.sampled = now
	for _, r := range p.radios {
		r.sample(elapsed)
	}
	if p.parent != nil {
		p.parent.sample(elapsed)
		p.reviewParent()
	}
	for _, c := range slices.Clone(p.children) {
		if c.sample(elapsed); now.Sub(c.heard) > max(sampleInterval, childPatience*p.helloInterval) {
			p.release(c)
		}
	}
}

// use is what one radio and its children, or several, put on a channel.
type use struct {
	channel mesh.Channel
	nodes   int
	load    mesh.Rate
}

// usage is another node's CHNL_USAGE (IV-B2).
type usage struct {
	number uint32
	heard  mesh.Instant
	hops   int
	uses   []use
	// ups are the uses of its UP radios, which its parent reports too.
	parent     mesh.Address
	ups        []use
	neighbours []mesh.Address
}

func (p *protocol) useOf(r *radio) use {
	u := use{channel: r.channel, load: r.load}
	for _, c := range p.children {
		if slices.ContainsFunc(c.lanes, func(l lane) bool { return l.radio == r }) {
			u.nodes = max(u.nodes, 1) + 1
		}
	}
	if !p.tunes() { // both ends of a link report it
		u.load /= 2
	}
	return u
}

// usageOf sums a channel's use in the vicinity, but for that of one radio.
func (p *protocol) usageOf(channel mesh.Channel, except *radio) use {
	sum := use{channel: channel}
	add := func(u use) {
		if u.channel == channel {
			sum.nodes, sum.load = sum.nodes+u.nodes, sum.load+u.load
		}
	}
	for _, other := range p.vicinity.All() {
		for _, u := range other.uses {
			add(u)
		}
		if other.parent != p.self && p.vicinity.Get(other.parent) == nil { // or the link would count twice
			for _, u := range other.ups {
				add(u)
			}
		}
	}
	for _, r := range p.down {
		if r != except {
			add(p.useOf(r))
		}
	}
	return sum
}

// interferers returns the nodes within k+1 hops, as far as their reports tell.
func (p *protocol) interferers() []mesh.Address {
	found, from := p.neighbours.Keys(), 0
	seen := map[mesh.Address]bool{p.self: true}
	for _, address := range found {
		seen[address] = true
	}
	for range p.k {
		ring := found[from:]
		from = len(found)
		for _, address := range ring {
			if u := p.vicinity.Get(address); u != nil {
				for _, next := range u.neighbours {
					if !seen[next] {
						seen[next], found = true, append(found, next)
					}
				}
			}
		}
	}
	return found
}

func (p *protocol) depth() int {
	if p.parent == nil {
		return 0
	}
	return len(p.parent.offer.path)
}

func (p *protocol) reportUsage() {
	if !p.attached() || !p.tunes() && p.metric != byPath {
		return
	}
	m := message{kind: usageKind, from: p.self, number: p.number(), addresses: p.neighbours.Keys(), hops: uint8(p.depth()), reach: uint8(p.k)}
	for _, r := range p.down {
		m.uses = append(m.uses, p.useOf(r))
	}
	if p.tunes() && p.parent != nil {
		m.parent = p.parent.address
		for _, l := range p.parent.lanes {
			m.ups = append(m.ups, use{l.radio.channel, 1, l.radio.load})
		}
	}
	p.publish(m, p.interferers)
}

func (p *protocol) reportSoon() {
	p.reporting.Ask(p.node, time.Second+kit.UpTo(p.node, time.Second), p.reportUsage)
}

func (p *protocol) hearUsage(m message) {
	u := p.vicinity.Ensure(m.from)
	if m.number <= u.number {
		return
	}
	if p.common == nil && (u.number == 0 || len(m.addresses) > len(u.neighbours)) { // there are new nodes to tell
		p.reportSoon()
	}
	*u = usage{m.number, p.node.Now(), int(m.hops), m.uses, m.parent, m.ups, m.addresses}
	if p.common != nil && m.reach > 0 {
		m.reach--
		p.node.After(kit.UpTo(p.node, 50*time.Millisecond), func() { p.publish(m, nil) })
	}
}
