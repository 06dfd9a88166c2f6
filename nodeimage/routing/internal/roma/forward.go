package roma

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/kit"
)

// A source-routed frame has its kind, the index of the step being taken, the
// route, and then a packet or the address of the registering node's former gateway.

// step is a node of a source route, with the channel of the link that leads to it.
type step = neighbourKey

// route starts with its source.
type route []step

func (r route) reversed() route {
	back := make(route, len(r))
	for i, s := range r {
		back[len(r)-1-i].address = s.address
		if i > 0 {
			back[len(r)-i].channel = s.channel
		}
	}
	return back
}

// registration is a gateway's route to a node that has chosen it.
type registration struct {
	route   route
	learned mesh.Instant
}

// handoverPort takes, on the wire, the address of a node that has moved to the sender.
const handoverPort mesh.Port = 5213

// upward returns the route to the gateway.
func (p *protocol) upward() route {
	if p.up == nil {
		down := make(route, len(p.path))
		for i, h := range p.path {
			down[i] = step{h.node.address, h.link.channel}
		}
		p.up = down.reversed()
	}
	return p.up
}

// register tells the gateway the path, for the packets that come the other way.
func (p *protocol) register() {
	if len(p.path) > 1 {
		var former codec.Writer
		former.Address(p.formerGateway)
		p.sendAlong(registering, p.upward(), 1, former)
	}
}

func (p *protocol) sendAlong(k kind, r route, next int, payload []byte) {
	port, n := p.portOn(r[next].channel), p.neighbours.Get(r[next])
	if port == nil || n == nil || n.heard == 0 {
		if k == data {
			mesh.DropPacket(p.node, mesh.BrokenRoute, payload)
		}
		return
	}
	w := append(codec.Writer(kit.Spare(p.node, 3+5*len(r)+len(payload))), uint8(k), uint8(next))
	codec.WriteList(&w, r, func(s step) {
		w.Address(s.address)
		w.Channel(s.channel)
	})
	frame := kit.Control(n.mac, append(w, payload...))
	if k == data {
		frame = kit.Carrying(n.mac, frame.Payload, payload)
		kit.Recycle(p.node, payload)
	}
	p.sendHome(port, frame)
}

// Spent lets the node use the memory of every frame again: see kit.Spare.
func (*protocol) Spent([]byte) bool { return true }

// relay takes a source-routed frame, and reports whether it was well-formed.
func (p *protocol) relay(frame []byte) bool {
	reader := codec.NewReader(frame)
	k, at := kind(reader.U8()), int(reader.U8())
	var usual [8]step
	r := route(codec.BeginList(&reader, usual[:]))
	for i := range r {
		r[i] = step{reader.Address(), reader.Channel()}
	}
	if !reader.OK() || at == 0 || at >= len(r) || r[at].address != p.self {
		return false
	}
	onward := at+1 < len(r)
	if k == registering {
		if onward {
			p.sendAlong(k, r, at+1, reader.Rest())
		} else {
			p.enrol(r.reversed(), reader.Address())
		}
		return true
	}
	packet, ok := mesh.ParsePacket(reader.Rest())
	switch {
	case !ok:
	case onward:
		kit.Arrive(p.node, packet, func(next mesh.Packet) { p.sendAlong(data, r, at+1, next) })
	default:
		kit.Arrive(p.node, packet, p.Send)
	}
	return ok
}

func (p *protocol) enrol(down route, formerGateway mesh.Address) {
	wire, node := p.node.Wire(), down[len(down)-1].address
	if wire == nil {
		return
	}
	known := p.registry.Ensure(node)
	if !slices.Equal(known.route, down) && formerGateway != 0 && formerGateway != p.self {
		var moved codec.Writer
		moved.Address(node)
		wire.Send(mesh.NewUDP(p.self, formerGateway, handoverPort, moved))
	}
	*known = registration{down, p.node.Now()}
	wire.Claim(node)
}

func (p *protocol) FromWire(packet mesh.Packet) {
	if port, payload, ok := packet.UDP(); ok && port == handoverPort && packet.Destination() == p.self {
		p.registry.Delete(new(codec.NewReader(payload)).Address())
		return
	}
	kit.Arrive(p.node, packet, p.Send)
}

// Send takes packets between nodes by way of their gateways, unless the destination lies on the way.
func (p *protocol) Send(packet mesh.Packet) {
	wire := p.node.Wire()
	switch known := p.registry.Get(packet.Destination()); {
	case known != nil:
		p.sendAlong(data, known.route, 1, packet)
	case wire != nil:
		wire.Send(packet)
	case p.path != nil:
		p.sendAlong(data, p.upward(), 1, packet)
	default:
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
	}
}
