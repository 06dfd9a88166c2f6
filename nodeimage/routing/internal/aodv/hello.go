package aodv

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// linkKey fills one word, for which maps have a fast way.
type linkKey struct {
	radio uint16
	mac   mesh.MAC
}

// link joins one of this node's radios to one of a neighbour's.
type link struct {
	radio mesh.Radio
	mac   mesh.MAC
	// neighbour is zero until it has sent a message.
	neighbour mesh.Address
	heard     mesh.Instant
	// greeted is when its last hello came. Silence only counts against a node that sends them.
	greeted mesh.Instant
	lost    bool
	trust   kit.Trust
	retried mesh.Instant

	hellos   kit.History
	outbound float64
	rate     mesh.Rate // of the last frame to it
}

func (l *link) bitRate() mesh.Rate {
	if l.rate == 0 {
		l.rate = slices.Max(l.radio.Rates())
	}
	return l.rate
}

func (p *protocol) inbound(l *link) float64 {
	return l.hellos.Delivery(p.node.Now(), p.interval, min(int(p.window/p.interval), kit.MaxWindow))
}

func (p *protocol) usable(l *link) bool { return !l.lost && !l.trust.Doubted() }

// retry tests a link whose time on the blacklist is over. If a search had to find out, each one-way link would cost
// it an attempt, and the waits between those soon outlast the blacklist.
func (p *protocol) retry(l *link) {
	if now := p.node.Now(); l.trust.Doubted() && !l.trust.Blacklisted(now) && now.Sub(l.retried) > p.interval {
		l.retried = now
		p.send(l.radio, l, 1, message{kind: ackKind})
	}
}

// sendHellos follows 6.9. The variants always send them, since they learn their links from them.
func (p *protocol) sendHellos() {
	const mostDeliveries = 250
	if p.quiet() || p.metric == hopCount && p.node.Now() > p.activeUntil {
		return
	}
	p.round++
	for _, radio := range p.node.Radios() {
		m := message{kind: replyKind, target: destination{p.self, p.sequence}, originator: destination{address: p.self}, lifetime: allowedHelloLoss * p.interval}
		if p.metric.probes() {
			m.round = p.round
			for _, l := range p.links.All() {
				if share := p.inbound(l); l.radio == radio && share > 0 && len(m.deliveries) < mostDeliveries {
					m.deliveries = append(m.deliveries, delivery{l.neighbour, share})
				}
			}
		}
		p.send(radio, nil, 1, m)
	}
}

func (p *protocol) hearHello(from *link, m message) {
	from.greeted = p.node.Now()
	p.meetNeighbour(from, &m.target.sequence)
	if m.round != 0 {
		from.hellos.Add(m.round, p.node.Now())
		from.outbound = 0
		if i := slices.IndexFunc(m.deliveries, func(d delivery) bool { return d.address == p.self }); i >= 0 {
			from.outbound = m.deliveries[i].share
			from.trust.Pardon()
		}
	}
}

// silent leaves room for the jitter of the hellos.
func (p *protocol) silent(l *link) bool {
	now := p.node.Now()
	return l.greeted != 0 && now.Sub(l.greeted) < p.deletePeriod() && now.Sub(l.heard) > allowedHelloLoss*p.interval*11/10
}

func (p *protocol) Transmitted(radio mesh.Radio, report mesh.Report) {
	p.meter(radio)
	l := p.links.Get(linkKey{uint16(radio.Index()), report.Frame.To})
	switch {
	case l == nil:
	case report.Acknowledged:
		l.trust.Confirm(p.node.Now())
		if l.heard, l.rate = p.node.Now(), report.Rate; p.queues != nil {
			p.queues[radio.Index()].rate = report.Rate
		}
	case report.Attempts > 0:
		l.trust.Fail(p.node.Now(), p.blacklist)
		p.breakLink(l)
	case !report.Frame.Control:
		p.forward(report.Frame.Payload, nil)
	}
}
