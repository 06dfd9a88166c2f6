package roma

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// ageing is the share of the way toward the best metric that an old measurement goes in one round.
const ageing = 0.1

func (p *protocol) bestETT(channel mesh.Channel) time.Duration {
	return ett(probeRate(p.ports[channel.Band()]), 1, 1)
}

// investigatePeriodically is the paper's Algorithm 1.
func (p *protocol) investigatePeriodically() {
	for key, n := range p.neighbours.All() {
		if n.hope != 0 && !p.home().has(key.channel) {
			n.hope += time.Duration(ageing * float64(p.bestETT(key.channel)-n.hope))
		}
	}
	if p.path == nil || p.exploring {
		return
	}
	if target, found := p.mostPromising(p.path, func(key neighbourKey) bool { return !p.home().has(key.channel) }); found {
		p.investigateLink(target, func() { p.choosePath(true, p.hysteresis) })
	} else { // a link on a home channel may call for another channel on the second radio, which Algorithm 1 never tries
		p.choosePath(true, min(p.threshold, p.hysteresis))
	}
}

// mostPromising returns the eligible link that could give the best path, if that would clearly beat present.
func (p *protocol) mostPromising(present path, eligible func(neighbourKey) bool) (target neighbourKey, found bool) {
	var least float64
	for address, x := range p.nodes.All() {
		if x.hops == noPath || !p.hasHeard(address) {
			continue
		}
		for i, channel := range x.home {
			key := neighbourKey{address, channel}
			if channel == 0 || !eligible(key) {
				continue
			}
			l := linkMetric{channel, p.bestETT(channel), p.loadOn(channel)}
			if n := p.neighbours.Get(key); n != nil && n.hope != 0 {
				l.ett, l.load = n.hope, max(l.load, n.load)
			}
			hoped := x.cost.extend(nil, l)
			if i == 0 && !x.isGateway() { // it would share the channel of x's own link
				hoped.bottleneck = max(hoped.bottleneck, p.bestETT(channel)+l.loaded())
			}
			if m := hoped.metric(p.beta); (!found || m < least) && (present == nil || m < p.threshold*p.metric(present)) {
				target, least, found = key, m, true
			}
		}
	}
	return target, found
}

// investigateLink measures a link on its channel, and then calls done.
func (p *protocol) investigateLink(target neighbourKey, done func()) {
	port, n := p.ports[target.channel.Band()], p.neighbours.Ensure(target)
	p.exploring = true
	n.hope = ett(probeRate(port), leastQuality, leastQuality) // unless it answers
	leave := func() {
		if t := n.tally; t != nil && t.kind == answer && p.node.Now().Sub(t.last) < p.dwell/5 {
			t.received = t.received * p.probes / (int(t.index) + 1) // the answer is cut short, not lost
		}
		p.closeTally(port, target)
		p.comeHome(port)
		p.exploring = false
		done()
	}
	port.visit(target.channel, func() {
		p.sendBurst(port, investigation, target.address)
		// A second order for the same channel is carried out when the burst has gone.
		port.visit(target.channel, func() { p.node.After(p.dwell, leave) })
	})
}

// scan solicits announcements on every channel, and then calls done.
func (p *protocol) scan(done func()) {
	p.exploring = true
	scanning := len(p.ports)
	var next func(port *port, channels []mesh.Channel)
	next = func(port *port, channels []mesh.Channel) {
		if len(channels) > 0 {
			port.visit(channels[0], func() {
				p.sendNotice(port, solicitation)
				p.node.After(p.dwell, func() { next(port, channels[1:]) })
			})
			return
		}
		p.comeHome(port)
		if scanning--; scanning == 0 {
			p.exploring = false
			done()
		}
	}
	next(p.ports[mesh.Band2GHz], p.low)
	next(p.ports[mesh.Band5GHz], p.high)
}

// seekSoon starts a search at once, and waits longer after each that fails. A path comes back one hop at a time, and
// the pauses of all its nodes add up, so the longer it was, the more slowly they grow.
func (p *protocol) seekSoon() {
	pause := min(time.Duration(p.searches)*time.Second/time.Duration(max(p.lastHops, 1)), p.interval)
	p.seeking.Ask(p.node, pause+kit.UpTo(p.node, pause+p.dwell), func() {
		if p.exploring {
			p.seekSoon()
			return
		}
		p.searches++
		began := p.node.Now()
		p.scan(func() { p.tryCandidates(began, map[neighbourKey]bool{}) })
	})
}

// tryCandidates investigates the links that a scan has turned up, for as long as
// one could clearly beat the best path found. Without any, the node waits on the default channels.
func (p *protocol) tryCandidates(since mesh.Instant, tried map[neighbourKey]bool) {
	const patience = 8
	if len(tried) == 0 {
		for _, n := range p.neighbours.All() {
			if n.heard >= since && !p.fresh(n.measured) {
				n.hope = 0
			}
		}
	}
	best := p.preferred(true, p.hysteresis)
	target, found := p.mostPromising(best, func(key neighbourKey) bool {
		n := p.neighbours.Get(key)
		return n != nil && n.heard >= since && !tried[key]
	})
	if found && len(tried) < patience {
		tried[target] = true
		p.investigateLink(target, func() { p.tryCandidates(since, tried) })
		return
	}
	if p.adopt(best); best == nil {
		p.moveHome(p.defaultChannels())
		p.seekSoon()
	}
}
