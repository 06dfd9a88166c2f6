package network

import (
	"math/rand/v2"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Instance is a node from one boot to its failure. It implements mesh.Node.
type Instance struct {
	node   *Node
	seed   random.Seed
	radios []mesh.Radio
	stream *rand.Rand
	atEnd  []func()
	routes map[mesh.Address]mesh.Route
}

// ID says which node this is.
func (i *Instance) ID() topology.NodeID { return i.node.id }

// AtEnd has end called when the node fails.
func (i *Instance) AtEnd(end func()) { i.atEnd = append(i.atEnd, end) }

func (i *Instance) end() {
	for _, end := range i.atEnd {
		end()
	}
}

// Seed returns the state that the PCG generator behind Rand starts from.
func (i *Instance) Seed() [2]uint64 { return i.seed.State() }

// Address implements mesh.Node.
func (i *Instance) Address() mesh.Address { return topology.Address(i.node.id) }

// Radios implements mesh.Node.
func (i *Instance) Radios() []mesh.Radio { return i.radios }

// Wire implements mesh.Node.
func (i *Instance) Wire() mesh.Wire {
	if !i.node.wired {
		return nil
	}
	return (*wirePort)(i.node)
}

// Now implements mesh.Node.
func (i *Instance) Now() mesh.Instant { return i.node.network.Events.Now() }

// After implements mesh.Node.
func (i *Instance) After(delay time.Duration, fire func()) mesh.Timer {
	return i.node.network.Events.At(i.Now().Add(max(delay, 0)), func() {
		if n := i.node; n.instance == i && n.enter() {
			fire()
			n.leave()
		}
	})
}

// Rand implements mesh.Node.
func (i *Instance) Rand() *rand.Rand {
	if i.stream == nil {
		i.stream = i.seed.Stream()
	}
	return i.stream
}

// Deliver implements mesh.Node.
func (i *Instance) Deliver(packet mesh.Packet) {
	i.node.network.Observer.Delivered(i.node.id, packet)
	if n := i.node; packet.Destination() == i.Address() {
		n.host.Deliver(packet)
	} else {
		n.network.Tracer.ToKernel(n.id, packet, func() { n.host.Deliver(packet) })
	}
}

// Drop implements mesh.Node.
func (i *Instance) Drop(cause mesh.DropCause) { i.node.Drop(cause) }

// DropPacket serves mesh.DropPacket.
func (i *Instance) DropPacket(cause mesh.DropCause, packet []byte) { i.node.dropPacket(cause, packet) }

// ReportRoute implements mesh.Node.
func (i *Instance) ReportRoute(route mesh.Route) {
	if i.routes == nil {
		i.routes = map[mesh.Address]mesh.Route{}
	}
	if i.routes[route.To] = route; route.Via == 0 {
		delete(i.routes, route.To)
	}
	i.node.network.Observer.RouteChanged(i.node.id, route)
}

// Log implements mesh.Node.
func (i *Instance) Log(line string) { i.node.network.Observer.Logged(i.node.id, line) }
