// Package trace follows every packet of a run's flows from node to node, and puts each one that does not arrive down
// to one node and one cause. It only looks on: it knows packets by their bytes, whatever carries them, so it needs
// no help from a protocol or a kernel, changes no result, and does not know which clock runs.
package trace

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// cause is an air.Cause, one of the constants, or one that a protocol has named.
type cause uint8

const (
	underWay = cause(air.Causes + iota)
	notForwarded
	unseen
	noRoute
	ttlExpired
)

// Tracer follows a run's flows. The methods that a network calls do nothing if it is nil.
type Tracer struct {
	// Routed, if it is set, reports whether a node's kernel has a route to a host.
	Routed func(node, to topology.NodeID, ipv6 bool) bool

	run       *scenario.Run
	events    *event.Queue
	firstPort mesh.Port
	flows     []Flow
	causes    []string
	down      map[topology.NodeID]bool
	// latest is the packet that was seen last. A node that drops one and does not say which means this.
	latest sighting
}

// sighting has no packet if the bytes are none of a flow's, or are of one that needs no more following.
type sighting struct {
	flow   *Flow
	packet *packet
	// to is the host that it is for.
	to topology.NodeID
}

func (t *Tracer) see(f *Flow, p *packet, to topology.NodeID) {
	t.latest.flow, t.latest.packet, t.latest.to = f, p, to
}

// New takes the port of the first flow. The others' follow it.
func New(run *scenario.Run, events *event.Queue, firstPort mesh.Port) *Tracer {
	t := &Tracer{run: run, events: events, firstPort: firstPort, flows: make([]Flow, len(run.Flows)), down: map[topology.NodeID]bool{}}
	for c := range air.Causes {
		t.causes = append(t.causes, air.Cause(c).String())
	}
	t.causes = append(t.causes, result.UnderWay, result.NotForwarded, result.Unseen, string(mesh.NoRoute), string(mesh.TTLExpired))
	for i := range t.flows {
		t.flows[i] = newFlow(t, i)
	}
	return t
}

// Flow returns one by its index in the run.
func (t *Tracer) Flow(index int) *Flow { return &t.flows[index] }

func (t *Tracer) named(name mesh.DropCause) cause {
	const most = 256
	i := slices.Index(t.causes, string(name))
	switch {
	case i >= 0:
		return cause(i)
	case len(t.causes) == most:
		return unseen
	}
	t.causes = append(t.causes, string(name))
	return cause(len(t.causes) - 1)
}

// heldBy reports whether there is a packet, and this node has it. A copy of it may be left behind at another.
func (s *sighting) heldBy(node topology.NodeID) bool {
	return s.packet != nil && s.flow.steps[s.packet.step].node == node
}

// Taken notes that a node's host has handed bytes to its protocol or to a port.
func (t *Tracer) Taken(node topology.NodeID, data []byte) {
	if t == nil {
		return
	}
	// Reading bytes that have only just been written stalls the processor, so a datagram just Sent is known by its size.
	s, now := &t.latest, t.events.Now()
	if p := s.packet; p == nil || p.since != now || p.step != outward || p.cause != notForwarded || node != s.flow.From || len(data) != ipv4Header+datagramHeader+s.flow.Size {
		t.look(data, true, node)
	}
	if s.heldBy(node) {
		s.packet.move(now)
	}
}

// Reached notes that bytes have come to a node from a neighbour, or over the wire.
func (t *Tracer) Reached(node topology.NodeID, from mesh.Address, channel mesh.Channel, data []byte, broadcast bool) {
	if t == nil {
		return
	}
	// Searching every hello for a packet inside would cost more than all the rest.
	t.look(data, !broadcast, nobody)
	s := &t.latest
	if s.packet == nil {
		return
	}
	if s.flow.Broadcast != 0 && node != s.to {
		s.packet = nil
		return
	}
	s.packet.step = s.flow.stepOn(s.packet.step, from, node, channel)
	if s.packet.move(t.events.Now()); node == s.to && !s.flow.numbered {
		s.flow.arrive(s.packet)
		s.packet = nil
	}
}

// ToKernel notes that the packet which has just Reached a node is given to its host, which does its own routing.
// The function that hands it over is called in any case.
func (t *Tracer) ToKernel(node topology.NodeID, data []byte, handOver func()) {
	if t == nil || !t.latest.heldBy(node) {
		handOver()
		return
	}
	s := t.latest
	s.packet.lose(t.events.Now(), notForwarded, nobody, doubtful)
	// What the host sends meanwhile may make the flow move its packets, so this one is looked up again.
	if handOver(); node == s.to {
		return
	}
	if t.look(data, true, nobody); !t.latest.heldBy(node) || t.latest.packet.cause != notForwarded {
		return
	}
	if lastHop(data) {
		t.latest.packet.cause = ttlExpired
	} else if t.Routed != nil && !t.blind() && !t.Routed(node, s.to, s.flow.IPv6) {
		t.latest.packet.cause = noRoute
	}
}

// Dropped notes that a node has given up the packet in some bytes. Nil stands for the one that it is dealing with.
func (t *Tracer) Dropped(node topology.NodeID, why mesh.DropCause, data []byte) {
	if t == nil {
		return
	}
	now := t.events.Now()
	if data != nil {
		t.look(data, true, nobody)
	} else if t.latest.packet != nil && t.latest.packet.since != now {
		return
	}
	if t.latest.heldBy(node) {
		t.latest.packet.lose(now, t.named(why), nobody, lost)
	}
}

// Lost takes what a node's air.Listener is told.
func (t *Tracer) Lost(node topology.NodeID, data []byte, to mesh.MAC, why air.Cause) {
	if t == nil {
		return
	}
	s := &t.latest
	if t.look(data, true, nobody); !s.heldBy(node) {
		return
	}
	next, known := t.run.Topology.NodeAt(topology.AddressOf(to))
	if !known {
		next = nobody
	}
	// A protocol may try another way, and the next hop may have the packet though no ACK came.
	state := doubtful
	switch {
	case why == air.QueueFull || why == air.TooLong:
		state = lost
	case s.flow.Broadcast == 0 || to == mesh.MAC{}:
	case !to.IsGroup() && next != s.to || to.IsGroup() && s.packet.state != moving:
		return
	case t.down[s.to]:
		next, why = s.to, air.NodeDown
	default:
		next = s.to
	}
	s.packet.lose(t.events.Now(), cause(why), next, state)
}

// PowerChanged notes a node's restoration, or its failure with all that it holds.
func (t *Tracer) PowerChanged(node topology.NodeID, up bool) {
	if t == nil {
		return
	}
	if t.down[node] = !up; up {
		return
	}
	for i := range t.flows {
		f := &t.flows[i]
		for p := range f.kept {
			if p.state == moving && f.steps[p.step].node == node {
				p.lose(t.events.Now(), cause(air.NodeDown), nobody, doubtful) // it may be in a cable already
			}
		}
	}
}
