package rnr

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/kit"
)

// tunnelPort takes, on the wire, a packet's number in its flow (4 bytes), the count of the flow's paths (1), and the packet.
const tunnelPort mesh.Port = 5212

// exit takes a packet at the end of its source route that is for another host.
func (p *protocol) exit(m *message, packet mesh.Packet) {
	switch wire := p.node.Wire(); {
	case wire == nil:
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
	case m.flags&splitFlag == 0:
		wire.Send(packet)
	case m.gateway == p.self:
		p.gather(p.self, m.sequence, int(m.extra), packet)
	default:
		w := make(codec.Writer, 0, 5+len(packet))
		w.U32(m.sequence)
		w.U8(uint8(m.extra))
		wire.Send(mesh.NewUDP(p.self, m.gateway, tunnelPort, append(w, packet...)))
	}
}

func (p *protocol) leaveTunnel(from mesh.Address, payload []byte) {
	r := codec.NewReader(payload)
	sequence, paths := r.U32(), int(r.U8())
	if packet, ok := mesh.ParsePacket(r.Rest()); ok {
		p.gather(from, sequence, paths, packet)
	} else {
		p.node.Drop(mesh.Malformed)
	}
}

// reorderBuffer puts a flow's packets back in order, which the thesis left as future work.
type reorderBuffer struct {
	next uint32
	held []heldPacket // by sequence
	// paths has the latest packet from each gateway.
	paths map[mesh.Address]heldPacket
	used  mesh.Instant
	timer kit.Debounce
}

type heldPacket struct {
	sequence uint32
	arrived  mesh.Instant
	packet   mesh.Packet
}

// gather runs at a flow's designated gateway.
func (p *protocol) gather(from mesh.Address, sequence uint32, paths int, packet mesh.Packet) {
	if !p.reorder {
		p.node.Wire().Send(packet)
		return
	}
	b, now := p.buffers.Ensure(kit.FlowOf(packet)), p.node.Now()
	if b.paths == nil {
		b.paths, b.next = map[mesh.Address]heldPacket{}, 1
	}
	h := heldPacket{sequence, now, packet}
	b.used, b.paths[from] = now, h
	i, _ := slices.BinarySearchFunc(b.held, sequence, func(h heldPacket, s uint32) int { return cmp.Compare(h.sequence, s) })
	b.held = slices.Insert(b.held, i, h)
	p.flush(b, paths)
}

// flush gives a gap up when every path has gone past it, since each keeps its own order, or else after a time.
func (p *protocol) flush(b *reorderBuffer, paths int) {
	const most = 1000
	now := p.node.Now()
	for ; len(b.held) > 0; b.held = b.held[1:] {
		first := b.held[0]
		if first.sequence > b.next && len(b.held) < most && now.Sub(first.arrived) < p.patience && !b.passed(paths, now.Add(-p.patience)) {
			b.timer.Ask(p.node, p.patience-now.Sub(first.arrived), func() { p.flush(b, paths) })
			return
		}
		b.next = max(b.next, first.sequence+1)
		p.node.Wire().Send(first.packet)
	}
}

func (b *reorderBuffer) passed(paths int, since mesh.Instant) bool {
	for _, latest := range b.paths {
		if latest.sequence >= b.held[0].sequence {
			paths--
		} else if latest.arrived > since {
			return false
		}
	}
	return paths <= 0
}
