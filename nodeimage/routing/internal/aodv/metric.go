package aodv

import (
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

type metric uint8

const (
	hopCount metric = iota
	sumOfETT
	weightedETT
	queueDischarge
)

func (m metric) probes() bool { return m == sumOfETT || m == weightedETT }

// cost is a path's. Only WCETT keeps its channels apart, and the hop count has no parts.
type cost []part

type part struct {
	channel mesh.Channel
	time    time.Duration
}

// plus rounds to what a message can carry.
func (c cost) plus(channel mesh.Channel, more time.Duration) cost {
	sum, i := slices.Clone(c), slices.IndexFunc(c, func(p part) bool { return p.channel == channel })
	if i < 0 {
		sum, i = append(sum, part{channel: channel}), len(c)
	}
	sum[i].time += more.Round(time.Microsecond)
	return sum
}

// on returns the part on a link's channel.
func (c cost) on(l *link) (sum time.Duration) {
	for _, p := range c {
		if p.channel == l.radio.Channel() {
			sum += p.time
		}
	}
	return sum
}

// value is WCETT. With an alpha of zero it is the plain sum.
func (c cost) value(alpha float64) float64 {
	var sum, most time.Duration
	for _, p := range c {
		sum, most = sum+p.time, max(most, p.time)
	}
	return (1-alpha)*float64(sum) + alpha*float64(most)
}

// distance grows with every hop, which with sequence numbers keeps routes free of loops.
type distance struct {
	cost cost
	hops int
}

func (p *protocol) shorter(a, b distance) bool {
	return cmp.Or(cmp.Compare(a.cost.value(p.alpha), b.cost.value(p.alpha)), a.hops-b.hops) < 0
}

// ett is ETX × S/B.
func ett(forward, reverse float64, rate mesh.Rate) time.Duration {
	// A link that hellos have not shown yet is poor, not useless.
	const size, leastDelivery = 1024, 0.1
	return time.Duration(float64(rate.Time(size)) / (max(forward, leastDelivery) * max(reverse, leastDelivery)))
}

// arriving returns a message's distance once it has crossed a link. ETT is added by the receiver, who knows the link.
// So is the QDI of a reply: packets for its target will wait at the radio that it came in on.
func (p *protocol) arriving(m *message, over *link) distance {
	d := distance{m.cost, m.hops + 1}
	if p.metric.probes() {
		d.cost = p.across(d.cost, over)
	} else if p.metric == queueDischarge && m.kind == replyKind {
		d.cost = d.cost.plus(0, p.qdi(over.radio))
	}
	return d
}

func (p *protocol) across(c cost, l *link) cost {
	var channel mesh.Channel
	if p.metric == weightedETT {
		channel = l.radio.Channel()
	}
	return c.plus(channel, ett(l.outbound, p.inbound(l), l.bitRate()))
}

// diversify picks the link on which a reply goes back, by the WCETT of the whole path. The request chose
// its channels before it knew the hops to come. The neighbour stays the same, so no loop can form.
func (p *protocol) diversify(back *route, ahead cost) {
	if p.metric != weightedETT {
		return
	}
	others := back.beyond
	for _, part := range ahead {
		others = others.plus(part.channel, part.time)
	}
	// Of equals, take the one that the hops ahead leave free: those behind can still give way.
	compare := func(a, b *link) int {
		return cmp.Or(cmp.Compare(p.across(others, a).value(p.alpha), p.across(others, b).value(p.alpha)),
			cmp.Compare(others.on(a)+ahead.on(a), others.on(b)+ahead.on(b)))
	}
	for _, l := range p.links.All() {
		if l.neighbour == back.link.neighbour && p.usable(l) && l.outbound > 0 && compare(l, back.link) < 0 {
			back.link = l
		}
	}
}

// leaving puts a distance in a message for one radio. The QDI of a request is added by the sender, who knows the queue,
// and a reply starts with that of its target.
func (p *protocol) leaving(m message, d distance, radio mesh.Radio) message {
	if m.cost, m.hops = d.cost, d.hops; p.metric == queueDischarge && (m.kind == requestKind || d.hops == 0) {
		m.cost = d.cost.plus(0, p.qdi(radio))
	}
	return m
}
