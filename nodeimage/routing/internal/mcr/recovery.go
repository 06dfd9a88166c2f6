package mcr

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// recoverRoute takes a frame that did not get through on a channel.
func (p *protocol) recoverRoute(report mesh.Report, channel mesh.Channel) {
	m, ok := decode(report.Frame.Payload)
	if !ok {
		return
	}
	n := p.neighbours.Get(m.path[m.at])
	if n != nil && n.channel != channel { // it has moved its fixed interface meanwhile
		p.pass(&m)
		return
	}
	if report.Attempts > 0 && p.failures.Again(report.Frame.To, p.retransmissions) {
		report.Frame.Priority = true // it keeps its place
		p.transmit(channel, report.Frame)
		return
	}
	if p.giveUp(&m); report.Attempts > 0 {
		if n != nil {
			n.trust.Fail(p.node.Now(), p.lifetime())
		}
		p.fixed.Withdraw(report.Frame.To)
		for _, frame := range p.mover.withdraw(report.Frame.To) {
			p.recoverRoute(mesh.Report{Frame: frame}, channel)
		}
	}
}

// giveUp tells the source of some data that its next link is broken. The source itself searches again.
func (p *protocol) giveUp(m *message) {
	const pause = 100 * time.Millisecond
	if m.kind != dataKind {
		return
	}
	lost := m.path[m.at]
	p.dropRoutes(p.self, lost)
	if packet, ok := mesh.ParsePacket(m.data); ok && m.at == 1 {
		p.Send(packet)
		return
	}
	mesh.DropPacket(p.node, mesh.BrokenRoute, m.data)
	if now, key := p.node.Now(), [2]mesh.Address{m.path[0], lost}; now >= p.complained[key] && m.at > 1 {
		p.complained[key] = now.Add(pause)
		p.pass(&message{kind: errorKind, path: m.path[:m.at], at: m.at - 2, target: lost})
	}
}

// dropRoutes ends those that use a link.
func (p *protocol) dropRoutes(from, to mesh.Address) {
	for destination, r := range p.routes.All() {
		if i := slices.Index(r.path, from); i >= 0 && i+1 < len(r.path) && r.path[i+1] == to {
			r.path = nil
			p.reported.Report(p.node, mesh.Route{To: destination})
		}
	}
}
