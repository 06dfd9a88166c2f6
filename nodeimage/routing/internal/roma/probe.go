package roma

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

type neighbourKey struct {
	address mesh.Address
	channel mesh.Channel
}

// neighbour is another node as heard on one channel. It is never forgotten: a
// node that has once been heard is a potential neighbour.
type neighbour struct {
	mac   mesh.MAC
	heard mesh.Instant

	// inbound is the delivery of its probes. Outbound is the quality, and load the L, that it reports.
	inbound        estimate
	outbound, load float64
	// measured is the time of the last sample. The zero value is never.
	measured mesh.Instant
	// hope is m of Algorithm 1: the last measured ETT, aged toward the best there can be.
	hope time.Duration

	// tally counts the burst under way, and latest is the last one that was counted.
	tally  *tally
	latest header
}

type tally struct {
	header
	received    int
	began, last mesh.Instant
	timer       mesh.Timer
}

// probeRate is the paper's 6 Mbit/s, or the nearest rate that the radio may use.
func probeRate(port *port) mesh.Rate {
	if channel := port.Channel(); port.ratedOn != channel {
		rates := port.Rates()
		port.rate, port.ratedOn = rates[0], channel
		for _, r := range rates {
			if r <= 6*mesh.Mbps {
				port.rate = r
			}
		}
	}
	return port.rate
}

// probe sends a port's periodic burst, at once or when it is home again: its neighbours count on it.
func (p *protocol) probe(port *port) {
	if port.overdue = port.away; !port.away {
		p.measureLoad(port)
		port.burst++
		p.sendBurst(port, periodic, 0)
	}
}

// sendBurst sends probes on the channel that the port is on or going to. Each
// carries the whole announcement, so that any one is enough for routing.
func (p *protocol) sendBurst(port *port, k kind, target mesh.Address) {
	h, body := p.header(port, k, target), p.announcement(port)
	for index := range p.probes {
		h.index = uint8(index)
		frame := kit.Control(mesh.Broadcast, h.encode(p.node, body, p.probeSize))
		frame.Rate = probeRate(port)
		port.Send(frame)
	}
}

func (port *port) outlet() mesh.Channel {
	if port.away {
		return port.visiting
	}
	return port.home
}

func (p *protocol) header(port *port, k kind, target mesh.Address) header {
	channel := port.outlet()
	return header{kind: k, from: p.self, target: target, channel: channel, stayed: port.stayed(channel, p.node.Now()), burst: port.burst}
}

// hear takes a probe or a single announcement, and reports whether it was well-formed.
func (p *protocol) hear(port *port, frame mesh.Reception) bool {
	h, body, ok := decodeHeader(frame.Payload)
	if !ok || h.from == p.self || h.channel != port.Channel() {
		return ok
	}
	key := neighbourKey{h.from, h.channel}
	n := p.neighbours.Get(key)
	if n != nil && n.tally != nil && n.tally.sameBurst(h) {
		p.count(port, key, h)
		return true
	}
	a := &p.heard
	if !a.decode(body) || a.path.last().node.address != h.from {
		return false
	}
	n = p.neighbours.Ensure(key)
	n.mac, n.heard = frame.From, p.node.Now()
	p.learn(n, a)

	switch {
	case h.kind == solicitation && p.path != nil && !port.away:
		p.node.After(kit.UpTo(p.node, p.dwell/2), func() { p.sendNotice(port, notice) })
	case h.kind == periodic || h.target == p.self:
		p.closeTally(port, key)
		n.tally = &tally{header: h, began: p.node.Now()}
		p.count(port, key, h)
	}
	return true
}

func (p *protocol) count(port *port, key neighbourKey, h header) {
	t := p.neighbours.Get(key).tally
	t.header, t.received, t.last = h, t.received+1, p.node.Now()
	left := p.probes - 1 - int(h.index)
	switch {
	case left <= 0:
		p.closeTally(port, key)
	case h.kind == periodic && t.timer == nil:
		t.timer = p.node.After(min(p.interval/3, 2*time.Second), func() { p.closeTally(port, key) })
	case h.kind == investigation:
		// The investigator cannot wait long, so its burst counts as over when the rest is overdue.
		if t.timer != nil {
			t.timer.Stop()
		}
		t.timer = p.node.After(time.Duration(left)*probeRate(port).Time(p.probeSize)*5/4+p.dwell/10, func() { p.closeTally(port, key) })
	}
}

// closeTally turns a burst into a sample.
func (p *protocol) closeTally(port *port, key neighbourKey) {
	n := p.neighbours.Get(key)
	t := n.tally
	if t == nil {
		return
	}
	if n.tally = nil; t.timer != nil {
		t.timer.Stop()
	}
	sample := min(1, float64(t.received)/float64(p.probes))
	if t.kind == periodic {
		stragglers := p.fresh(n.measured) && n.latest.sameBurst(t.header) // of a burst that has been counted
		// What was missed while this port was elsewhere says nothing about the link.
		if stragglers || sample < 1 && (port.away || port.returned > t.began.Add(-p.dwell)) {
			return
		}
	}
	pause := t.began.Sub(n.measured)
	silence := min(pause, t.stayed, port.stayed(key.channel, t.began))
	if pause-silence >= p.lifetime() {
		n.inbound.interrupt()
	}
	missed := missedBursts(silence, p.interval)
	if port.returned > n.measured { // one may have come during that visit
		missed--
	}
	for range missed {
		n.inbound.add(0)
	}
	n.inbound.add(sample)
	n.measured, n.latest = p.node.Now(), t.header
	if l, usable := p.ownLink(key, n); usable {
		n.hope = l.ett
	}
	if t.kind == investigation && !port.away && port.home == key.channel {
		p.sendBurst(port, answer, key.address)
	}
	p.reviewSoon()
}

// missedBursts counts those that were due in a silence, during which both ends were at home on the channel. Without
// them, a link that carries one burst in ten would look perfect.
func missedBursts(silence, interval time.Duration) int { return int((silence - interval/2) / interval) }

func (p *protocol) fresh(at mesh.Instant) bool { return at != 0 && p.node.Now().Sub(at) < p.lifetime() }

// ownLink returns the metric of a link that this node has measured lately in both directions.
func (p *protocol) ownLink(key neighbourKey, n *neighbour) (linkMetric, bool) {
	inbound := n.inbound.quality(p.variation)
	if !p.fresh(n.measured) || inbound == 0 || n.outbound == 0 {
		return linkMetric{}, false
	}
	return linkMetric{key.channel, ett(probeRate(p.ports[key.channel.Band()]), n.outbound, inbound), max(n.load, p.loadOn(key.channel))}, true
}

func (p *protocol) hasHeard(address mesh.Address) bool {
	for key := range p.neighbours.All() {
		if key.address == address {
			return true
		}
	}
	return false
}
