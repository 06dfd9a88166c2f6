package hyacinth

import (
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// heldPacket waits for a parent, or for a change of channel to end.
type heldPacket struct {
	packet     mesh.Packet
	descending bool
}

const maxHeld = 200

func (p *protocol) Send(packet mesh.Packet) { p.route(packet, false) }

func (p *protocol) FromWire(packet mesh.Packet) {
	if payload, ok := wiredMessage(packet); ok {
		p.hearFromWire(packet.Destination(), payload)
		return
	}
	kit.Arrive(p.node, packet, func(next mesh.Packet) { p.route(next, true) })
}

func wiredMessage(packet mesh.Packet) (payload []byte, ok bool) {
	port, payload, ok := packet.UDP()
	return payload, ok && port == controlPort && packet.Source() != mesh.Internet
}

// Spent lets the node use the memory of data again: see kit.Spare. Parts of messages are kept.
func (*protocol) Spent(payload []byte) bool {
	packet, isPacket := mesh.ParsePacket(payload)
	if !isPacket {
		return false
	}
	_, isMessage := wiredMessage(packet)
	return !isMessage
}

func (p *protocol) hearData(payload []byte, from origin) {
	packet, ok := mesh.ParsePacket(payload)
	if !ok {
		p.node.Drop(mesh.Malformed)
		return
	}
	if from.link == nil {
		p.disown(from)
	} else {
		from.link.count(len(packet))
		from.link.laneTo(from.mac).radio.count(len(packet))
	}
	kit.Arrive(p.node, packet, func(next mesh.Packet) { p.route(next, from.child == nil) })
}

// route sends a packet down if its destination is below, and else up. One that has begun to descend never climbs again.
func (p *protocol) route(packet mesh.Packet, descending bool) {
	switch below := p.members.Get(packet.Destination()); {
	case below != nil && !p.changing():
		p.forward(&(*below).link, packet)
	case below != nil || !descending && p.parent == nil && p.asked != nil:
		p.hold(heldPacket{packet, descending})
	case descending || p.parent == nil && !p.isGateway():
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
	case p.parent != nil:
		p.forward(&p.parent.link, packet)
	default:
		p.node.Wire().Send(packet)
	}
}

func (p *protocol) hold(h heldPacket) {
	if len(p.held) == maxHeld {
		mesh.DropPacket(p.node, mesh.BufferFull, h.packet)
		return
	}
	p.held = append(p.held, h)
}

func (p *protocol) flush() {
	held := p.held
	p.held = nil
	for _, h := range held {
		p.route(h.packet, h.descending)
	}
}

func (p *protocol) forward(l *link, packet mesh.Packet) {
	lane := l.laneFor(packet)
	l.count(len(packet))
	lane.radio.count(len(packet))
	lane.radio.Send(mesh.Frame{To: lane.peer, Type: mesh.TypeIPv4, Payload: packet})
}

// laneFor keeps a flow in one lane, and so in order, until the next balancing phase.
func (l *link) laneFor(packet mesh.Packet) lane {
	if len(l.lanes) == 1 {
		return l.lanes[0]
	}
	flow := kit.FlowOf(packet)
	chosen, known := l.flows[flow]
	if !known {
		for i, lane := range l.lanes {
			if lane.radio.flows < l.lanes[chosen].radio.flows {
				chosen = i
			}
		}
		if l.flows == nil {
			l.flows = map[kit.Flow]int{}
		}
		l.flows[flow] = chosen
		l.lanes[chosen].radio.flows++
	}
	return l.lanes[chosen%len(l.lanes)]
}

func (p *protocol) Transmitted(radio mesh.Radio, report mesh.Report) {
	frame := report.Frame
	if frame.To.IsGroup() {
		return
	}
	l, c := p.linkAt(frame.To)
	if l != nil {
		p.noteOutcome(l, report)
	}
	if frame.Type != mesh.TypeIPv4 {
		p.followUp(radio, report)
	} else if report.Attempts == 0 { // it has been withdrawn
		p.route(frame.Payload, c != nil)
	}
}
