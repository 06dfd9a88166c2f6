package hyacinth

import (
	"bytes"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// controlPort carries the virtual control network from one gateway to another.
const controlPort mesh.Port = 5214

// tell sends a message over a link of the tree.
func (p *protocol) tell(l *link, m message) {
	if len(l.lanes) > 0 {
		l.lanes[0].radio.Send(kit.Control(l.lanes[0].peer, m.encode()))
	}
}

// followUp makes messages reliable: one that the radio has given up is sent again. RT_ADD and RT_DEL are
// repeated for as long as the parent is believed to live, and the others a few times.
func (p *protocol) followUp(radio mesh.Radio, report mesh.Report) {
	const maxTries = 3
	if report.Acknowledged && !p.changing() {
		return
	}
	m, _ := decode(report.Frame.Payload)
	l, c := p.linkAt(report.Frame.To)
	if report.Attempts > 0 {
		m.tries++
	}
	switch again := !report.Acknowledged && m.tries < maxTries; {
	case m.kind == changeKind && !again:
		p.childTold()
	case report.Acknowledged || m.kind == aliveKind || m.kind == advertiseKind:
	case m.kind == addKind || m.kind == deleteKind:
		if l != nil && c == nil {
			p.tell(l, m)
		}
	case m.kind == routedKind && report.Attempts == 0:
		p.spread(m, c != nil)
	case m.kind == joinKind && m.from == p.self && (p.asked == nil || m.number != p.request):
	case m.kind == joinKind && m.from == p.self && !again:
		p.refused()
	case again:
		radio.Send(kit.Control(report.Frame.To, m.encode()))
	}
}

// publish sends a message to physical neighbours: by a broadcast if they share a channel, and else through the trees.
func (p *protocol) publish(m message, to func() []mesh.Address) {
	if p.common != nil {
		p.common.Send(kit.Control(mesh.Broadcast, m.encode()))
	} else {
		p.post(m, to()...)
	}
}

// post sends a message through the virtual control network (IV-C). It names its destinations, and is copied
// where their ways part.
func (p *protocol) post(m message, to ...mesh.Address) {
	const mostDestinations = 200
	for part := range slices.Chunk(to, mostDestinations) {
		p.spread(message{kind: routedKind, from: p.self, addresses: part, inner: m.encode()}, false)
	}
}

func (p *protocol) spread(m message, descending bool) {
	all, mine := m.addresses, slices.Contains(m.addresses, p.self)
	toward := func(c *child) message {
		m.tries, m.addresses = 0, slices.DeleteFunc(slices.Clone(all), func(a mesh.Address) bool {
			below := p.members.Get(a)
			return a == p.self || below == nil && c != nil || below != nil && *below != c
		})
		return m
	}
	for _, c := range p.children {
		if part := toward(c); len(part.addresses) > 0 {
			p.tell(&c.link, part)
		}
	}
	switch rest := toward(nil); {
	case descending || len(rest.addresses) == 0:
	case p.parent != nil:
		p.tell(&p.parent.link, rest)
	case p.isGateway():
		for _, address := range rest.addresses {
			p.node.Wire().Send(mesh.NewUDP(p.self, address, controlPort, m.inner))
		}
	}
	if !mine {
		return
	}
	if inner, ok := decode(m.inner); ok && inner.kind != routedKind {
		p.hear(inner, origin{})
	}
}

// hearFromWire joins the copies of a message again, since the wire takes one for each destination.
func (p *protocol) hearFromWire(to mesh.Address, inner []byte) {
	if last := len(p.fromWire) - 1; last >= 0 && bytes.Equal(p.fromWire[last].inner, inner) {
		p.fromWire[last].addresses = append(p.fromWire[last].addresses, to)
		return
	}
	if p.fromWire == nil {
		p.node.After(0, func() {
			for _, m := range p.fromWire {
				p.spread(m, true)
			}
			p.fromWire = nil
		})
	}
	p.fromWire = append(p.fromWire, message{kind: routedKind, from: p.self, addresses: []mesh.Address{to}, inner: inner})
}
