package network

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/scenario/topology"
)

// wire is the switch between the gateways and Internet. It has no delay, loss
// or limit, so that results depend on the air alone.
type wire struct {
	network  *Network
	gateways []*Node
	serves   map[mesh.Address]*Node
	// Packets cross in an event of their own, so that no protocol is called
	// from inside its own call.
	waiting []crossing
	timer   *event.Timer
}

type crossing struct {
	from, to *Node
	packet   mesh.Packet
}

func (w *wire) connect(n *Network) {
	w.network, w.serves, w.timer = n, map[mesh.Address]*Node{}, n.Events.NewTimer(w.cross)
	for _, id := range n.Topology.Gateways() {
		w.gateways = append(w.gateways, n.Node(id))
	}
}

func (w *wire) send(from *Node, packet mesh.Packet) {
	to := w.exit(packet.Destination())
	if to == nil || to == from {
		from.dropPacket(mesh.NoRoute, packet)
		return
	}
	if to.id == topology.Internet {
		(*wirePort)(from).Claim(packet.Source())
	}
	w.waiting = append(w.waiting, crossing{from, to, packet})
	if !w.timer.Pending() {
		w.timer.After(0)
	}
}

// exit returns where packets for an address leave the wire, or nil.
func (w *wire) exit(address mesh.Address) *Node {
	id, known := w.network.Topology.NodeAt(address)
	if !known {
		return nil
	}
	if node := w.network.Node(id); node.wired {
		return node
	}
	if gateway := w.serves[address]; gateway != nil && gateway.Up() {
		return gateway
	}
	for _, gateway := range w.gateways {
		if gateway.Up() {
			return gateway
		}
	}
	return nil
}

func (w *wire) cross() {
	for i := 0; i < len(w.waiting); i++ { // a call may add to it
		c := w.waiting[i]
		if w.network.Tracer.Reached(c.to.id, topology.Address(c.from.id), mesh.Wired, c.packet, false); c.to.enter() {
			c.to.protocol.FromWire(c.packet)
			c.to.leave()
			c.to.recycle(c.packet)
		} else {
			c.to.Drop(NodeDown)
		}
	}
	clear(w.waiting)
	w.waiting = w.waiting[:0]
}

// wirePort is a Node's mesh.Wire.
type wirePort Node

func (p *wirePort) Send(packet mesh.Packet) { p.network.wire.send((*Node)(p), packet) }

func (p *wirePort) Claim(node mesh.Address) {
	if _, known := p.network.Topology.NodeAt(node); known {
		p.network.wire.serves[node] = (*Node)(p)
	}
}

// Uplink is the Starter for a node whose host does its own routing, or has none
// to do: it passes packets between the host and the wire.
func Uplink(node *Instance) mesh.Protocol { return uplink{node: node} }

type uplink struct {
	mesh.Base
	node *Instance
}

func (u uplink) Send(packet mesh.Packet) {
	if wire := u.node.Wire(); wire != nil {
		wire.Send(packet)
	}
}

func (u uplink) FromWire(packet mesh.Packet) { u.node.Deliver(packet) }

func (uplink) Spent([]byte) bool { return true }
