package sim

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// forwarder follows planned routes, as the kernel does under the real clock.
type forwarder struct {
	mesh.Base
	node     *network.Instance
	topology *topology.Topology
	routes   *plan.Routes
	table    map[mesh.Address]*route // filled on first use
	// latest is the route that was looked up last. A source that saturates its radio asks for it all the time.
	latest *route
}

type route struct {
	to     mesh.Address
	exists bool
	radio  mesh.Radio // nil for the wire
	next   mesh.MAC
	via    topology.NodeID
}

func (f *forwarder) lookUp(address mesh.Address) *route {
	if f.latest == nil || f.latest.to != address {
		f.latest = f.find(address)
	}
	return f.latest
}

func (f *forwarder) find(address mesh.Address) *route {
	if known := f.table[address]; known != nil {
		return known
	}
	r := &route{to: address}
	if to, isHost := f.topology.NodeAt(address); isHost {
		var hop plan.Hop
		if hop, r.exists = f.routes.Next(f.node.ID(), to); r.exists && !hop.Wired() {
			r.radio, r.next, r.via = f.node.Radios()[hop.Radio], topology.MAC(hop.Next, hop.NextRadio), hop.Next
		}
	}
	if f.table == nil {
		f.table = map[mesh.Address]*route{}
	}
	f.table[address] = r
	return r
}

// overflows drops a packet that has not been made yet, if it would find its
// queue full. A source that saturates its radio loses most of its packets so.
func (f *forwarder) overflows(to mesh.Address, class mesh.Class) (next topology.NodeID, full bool) {
	r := f.lookUp(to)
	radio, ok := r.radio.(*air.Radio)
	return r.via, ok && radio.Overflows(class)
}

func (f *forwarder) Send(packet mesh.Packet) {
	switch r := f.lookUp(packet.Destination()); {
	case !r.exists:
		f.node.DropPacket(mesh.NoRoute, packet)
	case r.radio == nil:
		f.node.Wire().Send(packet)
	default:
		r.radio.Send(mesh.Frame{To: r.next, Type: mesh.TypeIPv4, Payload: packet})
	}
}

// Spent implements network.Thrifty: a relay makes a copy, and a sink reads a packet at once.
func (*forwarder) Spent([]byte) bool { return true }

func (f *forwarder) Receive(_ mesh.Radio, frame mesh.Reception) { f.FromWire(frame.Payload) }

func (f *forwarder) FromWire(packet mesh.Packet) {
	if packet.Destination() == f.node.Address() {
		f.node.Deliver(packet)
	} else if next, ok := packet.RelayedInto(f.node.Spare(len(packet))); ok {
		f.Send(next)
	} else {
		f.node.Drop(mesh.TTLExpired)
	}
}
