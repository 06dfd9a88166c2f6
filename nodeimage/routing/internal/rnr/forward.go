package rnr

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// failureLimit frames in a row without an ACK make a link count as broken, until its next probe.
const failureLimit = 10

func (p *protocol) FromWire(packet mesh.Packet) {
	if port, payload, ok := packet.UDP(); ok && port == tunnelPort && packet.Destination() == p.self && p.multipath {
		p.leaveTunnel(packet.Source(), payload)
		return
	}
	kit.Arrive(p.node, packet, p.Send)
}

func (p *protocol) Send(packet mesh.Packet) {
	to := packet.Destination()
	if to == mesh.Internet {
		p.sendOut(packet)
		return
	}
	path := p.pathTo(to)
	if p.reportPath(to, path); path.Nodes == nil {
		p.pending.Hold(to, packet)
		return
	}
	p.review(to, path)
	p.sendAlong(path, message{data: packet})
}

func (p *protocol) sendAlong(path linkcache.Path, m message) {
	p.carried += uint32(len(m.data))
	m.kind, m.target, m.links = dataKind, path.Nodes[len(path.Nodes)-1], p.describeAll(path.Nodes)
	p.transmit(&m)
}

// transmit sends a message over its next link.
func (p *protocol) transmit(m *message) {
	to := m.links[m.next].to
	m.links[m.next] = p.describe(p.self, to)
	n := p.neighbours.Get(to)
	if n == nil || n.failures >= failureLimit {
		if m.kind == dataKind {
			mesh.DropPacket(p.node, mesh.BrokenRoute, m.data)
			p.complain(m, n)
		}
		return
	}
	if m.kind == dataKind && m.links[m.next].forward == 0 { // it may still work, but the source should know
		p.complain(m, n)
	}
	frame := kit.Control(n.best.mac, m.encode())
	if m.kind == dataKind {
		frame = kit.Carrying(frame.To, frame.Payload, m.data)
	}
	n.best.radio.Send(frame)
}

// complain sends the metric of the next link to the source of some data.
func (p *protocol) complain(m *message, n *neighbour) {
	const pause = 200 * time.Millisecond
	if m.next == 0 || n != nil && p.node.Now().Sub(n.complained) < pause {
		return
	}
	failing := link{from: p.self, to: m.links[m.next].to, sequence: uint32(p.sequence.Next(p.node.Now()))}
	if p.reply(m.links[:m.next], &failing); n != nil {
		n.complained = p.node.Now()
	}
}

// relay takes a reply or data, and puts the latest metric of the link that it came over in its header.
func (p *protocol) relay(m message) {
	if m.links[m.next].to != p.self {
		return
	}
	m.links[m.next] = p.describe(m.links[m.next].from, p.self)
	for _, l := range m.links {
		p.store(l, false)
	}
	m.next++
	onward := m.target != p.self && m.next < len(m.links)
	packet, isPacket := mesh.ParsePacket(m.data)
	switch {
	case m.kind == replyKind && onward:
		p.transmit(&m)
	case m.kind == replyKind:
		p.release(m.links[0].from)
	case !isPacket:
		p.node.Drop(mesh.Malformed)
	case onward:
		kit.Arrive(p.node, packet, func(next mesh.Packet) {
			m.data = next
			p.transmit(&m)
		})
	default:
		p.carried += uint32(len(packet))
		kit.Arrive(p.node, packet, func(next mesh.Packet) { p.exit(&m, next) })
	}
}

func (p *protocol) Transmitted(radio mesh.Radio, report mesh.Report) {
	if report.Frame.To.IsGroup() || report.Attempts == 0 {
		return
	}
	for address, n := range p.neighbours.All() {
		if n.best.mac != report.Frame.To {
			continue
		}
		if n.failures++; report.Acknowledged {
			n.failures = 0
		} else if m, ok := decode(report.Frame.Payload); ok && n.failures >= failureLimit {
			p.measureLink(address, n)
			radio.Withdraw(n.best.mac)
			p.complain(&m, n)
		}
	}
}
