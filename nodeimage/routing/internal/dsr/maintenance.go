package dsr

import (
	"time"

	"meshlab/nodeimage/mesh"
)

// Transmitted uses 802.11's ACKs for route maintenance (8.3.1).
func (p *protocol) Transmitted(_ mesh.Radio, report mesh.Report) {
	to := report.Frame.To
	if to.IsGroup() {
		return
	}
	if report.Acknowledged {
		p.trust.Ensure(to).Confirm(p.node.Now())
		p.failures.Reset(to)
		return
	}
	if report.Attempts > 0 {
		if p.failures.Again(to, p.retransmissions) {
			report.Frame.Priority = true // it keeps its place
			p.radio.Send(report.Frame)
			return
		}
		p.trust.Ensure(to).Fail(p.node.Now(), blacklistTimeout)
		p.radio.Withdraw(to)
	}
	if m, ok := decode(report.Frame.Payload); ok && m.path != nil {
		p.rescue(&m)
	}
}

// rescue reports the packet's next link as broken (8.3.4), and salvages the packet if there is another way (8.3.6).
func (p *protocol) rescue(m *message) {
	const errorHoldoff = 100 * time.Millisecond
	lost, origin := m.path[m.next], m.path[0]
	p.forgetLink(p.self, lost)
	if m.next > 1 && m.failure == nil && p.first(event{option: errorOption, from: origin, to: lost}, errorHoldoff) {
		e := control(p.self, origin)
		e.failure, e.path, e.next = &routeError{p.self, origin, lost}, reversed(m.path[:m.next]), 1
		p.pass(&e)
	}
	if !m.isData() {
		return
	}
	if m.next == 1 && m.salvage == 0 {
		p.lastError = &routeError{p.self, p.self, lost}
		p.Send(m.inner())
		return
	}
	path := p.routeTo(m.header.Destination())
	if path == nil || m.salvage == maxSalvageCount {
		mesh.DropPacket(p.node, mesh.BrokenRoute, m.inner())
		return
	}
	m.path, m.next, m.salvage = path, 1, m.salvage+1
	p.pass(m)
}

func (p *protocol) hearError(e *routeError) {
	if p.forgetLink(e.source, e.unreachable); e.destination == p.self {
		p.lastError = e
	}
}
