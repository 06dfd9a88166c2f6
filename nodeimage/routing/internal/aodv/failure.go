package aodv

import (
	"slices"

	"meshlab/nodeimage/mesh"
)

// breakLink follows 6.11. ALARM first tries another link to the same neighbour.
func (p *protocol) breakLink(l *link) {
	l.lost = true
	l.radio.Withdraw(l.mac)
	var other *link
	if p.metric == queueDischarge {
		other = p.alternative(l)
	}
	var lost []mesh.Address
	for to, r := range p.routes.All() {
		switch {
		case !r.valid || r.link != l:
		case other != nil:
			r.link = other
			p.report(to, r)
		default:
			p.invalidate(to, r)
			lost = append(lost, to)
		}
	}
	p.sendError(lost)
}

func (p *protocol) hearError(from *link, m message) {
	var lost []mesh.Address
	for _, d := range m.unreachable {
		if r := p.routes.Get(d.address); r != nil && r.valid && r.link.neighbour == from.neighbour {
			if p.invalidate(d.address, r); newer(d.sequence, r.sequence) {
				r.sequence = d.sequence
			}
			lost = append(lost, d.address)
		}
	}
	p.sendError(lost)
}

// sendError tells the precursors of some routes: one by unicast, and several by a broadcast.
func (p *protocol) sendError(lost []mesh.Address) {
	const most = 150
	var (
		unreachable []destination
		precursors  []*link
	)
	for _, to := range lost {
		if r := p.routes.Get(to); r.precursors != nil {
			unreachable, precursors, r.precursors = append(unreachable, destination{to, r.sequence}), append(precursors, r.precursors...), nil
		}
	}
	if unreachable == nil || !p.errorLimit.allows(p.node.Now()) {
		return
	}
	for _, radio := range p.node.Radios() {
		here := slices.DeleteFunc(slices.Clone(precursors), func(l *link) bool { return l.radio != radio || l.lost })
		if len(here) == 0 {
			continue
		}
		to := here[0]
		if to.neighbour == 0 || len(slices.Compact(here)) > 1 {
			to = nil
		}
		for chunk := range slices.Chunk(unreachable, most) {
			p.send(radio, to, 1, message{kind: errorKind, unreachable: chunk})
		}
	}
}
