package mcr

import (
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

func (p *protocol) FromWire(packet mesh.Packet) { kit.Arrive(p.node, packet, p.Send) }

func (p *protocol) Send(packet mesh.Packet) {
	to := packet.Destination()
	if wire := p.node.Wire(); wire != nil && to == mesh.Internet {
		wire.Send(packet)
		return
	}
	r := p.routes.Get(to)
	if r == nil || r.path == nil {
		p.pending.Hold(to, packet)
		return
	}
	if p.node.Now().Sub(r.asked) > p.refresh {
		p.discover(to)
	}
	p.pass(&message{kind: dataKind, path: r.path, at: 1, data: packet})
}

// pass sends a message to the fixed interface of the node that it is for.
func (p *protocol) pass(m *message) {
	switch n := p.neighbours.Get(m.path[m.at]); {
	case n == nil:
		p.giveUp(m)
	case m.kind == dataKind && n.channel != p.home && p.mover.full(n.channel): // spares a saturated source the making of frames
		mesh.DropPacket(p.node, mesh.BufferFull, m.data)
	default:
		p.transmit(n.channel, p.frame(n.mac, m))
	}
}

func (p *protocol) relay(m message) {
	if m.path[m.at] != p.self {
		return
	}
	if m.kind == errorKind {
		p.dropRoutes(m.path[len(m.path)-1], m.target)
	}
	packet, isPacket := mesh.ParsePacket(m.data)
	switch {
	case m.kind != dataKind && m.at > 0:
		m.at--
		p.pass(&m)
	case m.kind == replyKind:
		p.takeReply(m)
	case m.kind == errorKind:
	case !isPacket:
		p.node.Drop(mesh.Malformed)
	case m.at == len(m.path)-1:
		kit.Arrive(p.node, packet, p.Send)
	default:
		kit.Arrive(p.node, packet, func(next mesh.Packet) {
			m.at, m.data = m.at+1, next
			p.pass(&m)
		})
	}
}

func (p *protocol) transmit(channel mesh.Channel, frame mesh.Frame) {
	if channel == p.home {
		p.fixed.Send(frame)
		return
	}
	p.mover.send(channel, frame)
}

func (p *protocol) frame(to mesh.MAC, m *message) mesh.Frame {
	m.from = station{p.self, p.home, p.fixed.MAC()}
	frame := kit.Control(to, m.encode())
	if m.kind == dataKind {
		frame = kit.Carrying(to, frame.Payload, m.data)
	}
	return frame
}
