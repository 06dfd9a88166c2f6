package aodv

import (
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

func (p *protocol) Send(packet mesh.Packet) {
	if to := packet.Destination(); !p.owns(to) && !p.lookUp(to).valid {
		p.hold(packet)
		return
	}
	p.forward(packet, nil)
}

// Spent lets the node use the memory of every packet again: see kit.Spare.
func (*protocol) Spent([]byte) bool { return true }

func (p *protocol) hold(packet mesh.Packet) {
	p.lookUp(packet.Destination()).twoWay = packet.Protocol() != mesh.UDP
	p.pending.Hold(packet.Destination(), packet)
}

func (p *protocol) FromWire(packet mesh.Packet) { kit.Arrive(p.node, packet, p.Send) }

// relay takes data from a neighbour.
func (p *protocol) relay(from *link, packet mesh.Packet) {
	p.activeUntil = p.node.Now().Add(p.routeTimeout)
	p.prolong(packet.Source(), from.neighbour)
	p.prolong(from.neighbour, from.neighbour)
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
		p.prolong(r.link.neighbour, r.link.neighbour)
		p.enqueue(r.link.radio, mesh.Frame{To: r.link.mac, Type: mesh.TypeIPv4, Payload: packet})
	case !r.valid && from == nil && p.owns(packet.Source()):
		p.hold(packet)
	default:
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
		if p.quiet() && from != nil {
			p.quietUntil = p.node.Now().Add(p.deletePeriod())
		}
		p.sendError([]mesh.Address{to})
	}
}
