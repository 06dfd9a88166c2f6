package aodv

import (
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

func (p *protocol) Send(packet mesh.Packet) {
	if to := packet.Destination(); !p.owns(to) && !p.lookUp(to).valid {
		p.pending.Hold(to, packet)
		return
	}
	p.forward(packet, nil)
}

func (p *protocol) FromWire(packet mesh.Packet) { kit.Arrive(p.node, packet, p.Send) }

// relay takes data from a neighbour.
func (p *protocol) relay(from *link, packet mesh.Packet) {
	p.activeUntil = p.node.Now().Add(p.routeTimeout)
	if back := p.routes.Get(packet.Source()); p.active(back) && back.link.neighbour == from.neighbour {
		back.expires = max(back.expires, p.activeUntil)
	}
	kit.Arrive(p.node, packet, func(next mesh.Packet) { p.forward(next, from) })
}

// forward takes a nil link for a packet that has not just come from a neighbour.
func (p *protocol) forward(packet mesh.Packet, from *link) {
	to := packet.Destination()
	if p.owns(to) {
		p.node.Wire().Send(packet)
		return
	}
	r := p.lookUp(to)
	r.addPrecursor(from)
	switch {
	case r.valid && !p.quiet():
		p.activeUntil = p.node.Now().Add(p.routeTimeout)
		unused := r.used == 0
		if r.used, r.expires = max(p.node.Now(), 1), max(r.expires, p.activeUntil); unused {
			p.report(to, r)
		}
		p.enqueue(r.link.radio, mesh.Frame{To: r.link.mac, Type: mesh.TypeIPv4, Payload: packet})
	case !r.valid && from == nil && p.owns(packet.Source()):
		p.pending.Hold(to, packet)
	default:
		p.node.Drop(mesh.NoRoute)
		if p.quiet() && from != nil {
			p.quietUntil = p.node.Now().Add(p.deletePeriod())
		}
		p.sendError([]mesh.Address{to})
	}
}
