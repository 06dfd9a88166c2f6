package network

import (
	"cmp"
	"maps"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Host is the programs and the IP stack of a node.
type Host interface {
	// Deliver takes a packet from the node's protocol.
	Deliver(packet mesh.Packet)
	// Receive takes a frame that another host sent with Node.SendFrame.
	Receive(radio int, frame mesh.Reception)
}

// Starter starts a node's protocol, at boot and after each failure.
type Starter func(node *Instance) mesh.Protocol

// NodeDown is why a failed node drops its host's packets.
const NodeDown mesh.DropCause = "node_down"

// Node is a mesh node, or the host Internet, which has a wire and no radios.
type Node struct {
	network *Network
	id      topology.NodeID
	ports   []air.Port
	wired   bool
	seed    random.Seed

	host  Host
	start Starter
	boots int64
	// instance and protocol are nil while the node is down.
	instance *Instance
	protocol mesh.Protocol
	// thrifty is the protocol, if it is that.
	thrifty Thrifty
	// busy is set during a call of the protocol. What the host sends meanwhile is held.
	busy bool
	held []mesh.Packet

	tuned []mesh.Channel // as last reported to the observer
	drops map[mesh.DropCause]int64
	uses  []LinkUse
	// stations is nil unless they are kept.
	stations map[stationKey]*Station
	control  Control
}

// LinkUse counts the acknowledged data frames from one of a node's radios to another radio.
type LinkUse struct {
	To      mesh.MAC
	Channel mesh.Channel
	Frames  int64
	// Bytes are those of the payloads.
	Bytes int64
}

// Boot gives the node its host and starts its protocol.
func (n *Node) Boot(host Host, start Starter) {
	n.host, n.start = host, start
	n.boot()
}

func (n *Node) boot() {
	n.tuned = n.tuned[:0]
	for i, radio := range n.ports {
		channel := n.network.Topology.Nodes[n.id].FirstChannel(i)
		radio.PowerOn(channel)
		n.tuned = append(n.tuned, channel)
	}
	n.boots++
	n.instance = &Instance{node: n, seed: n.seed.Numbered(n.boots)}
	for _, port := range n.ports {
		n.instance.radios = append(n.instance.radios, port)
	}
	n.busy = true
	n.protocol = n.start(n.instance)
	if n.thrifty, _ = n.protocol.(Thrifty); n.thrifty == nil {
		n.network.Spares.wanted = false
	}
	n.leave()
}

// Up reports whether the node runs.
func (n *Node) Up() bool { return n.instance != nil }

// Fail cuts the node's power: its radios and wire go dead, and its protocol
// forgets everything.
func (n *Node) Fail() {
	if !n.Up() {
		return
	}
	instance := n.instance
	n.instance, n.protocol, n.thrifty = nil, nil, nil
	instance.end()
	clear(n.stations)
	for _, radio := range n.ports {
		radio.PowerOff()
	}
	n.network.Tracer.PowerChanged(n.id, false)
	n.network.Observer.PowerChanged(n.id, false)
}

// Restore boots a failed node, with its radios on their first channels.
func (n *Node) Restore() {
	if !n.Up() {
		n.network.Tracer.PowerChanged(n.id, true)
		n.network.Observer.PowerChanged(n.id, true)
		n.boot()
	}
}

// Send hands a packet from the host to the protocol.
func (n *Node) Send(packet mesh.Packet) {
	switch n.network.Tracer.Taken(n.id, packet); {
	case n.busy:
		n.held = append(n.held, packet)
	case n.enter():
		n.protocol.Send(packet)
		n.leave()
	default:
		n.Drop(NodeDown)
	}
}

// SendFrame puts a frame from the host on a radio, past the protocol.
func (n *Node) SendFrame(radio int, frame mesh.Frame) {
	if port := n.ports[radio]; n.network.OnCable != nil && port.Channel() == mesh.Wired {
		n.network.OnCable(port.MAC(), frame)
	}
	if !frame.Control {
		n.network.Tracer.Taken(n.id, frame.Payload)
	}
	n.ports[radio].SendOn(air.HostLane, frame)
}

// Ports returns the node's radios, and then its cables.
func (n *Node) Ports() []air.Port { return n.ports }

// ReplacePort puts a port in the place of the one with its index, before the node boots.
func (n *Node) ReplacePort(port air.Port) { n.ports[port.Index()] = port }

// Routes returns the routes that the protocol has reported and not lost, by destination.
func (n *Node) Routes() []mesh.Route {
	if !n.Up() {
		return nil
	}
	return slices.SortedFunc(maps.Values(n.instance.routes), func(a, b mesh.Route) int { return cmp.Compare(a.To, b.To) })
}

// RouteTo returns one of Routes. Its Via is zero if there is none.
func (n *Node) RouteTo(address mesh.Address) mesh.Route {
	if !n.Up() {
		return mesh.Route{}
	}
	return n.instance.routes[address]
}

// Control counts routing frames that a host has sent past its ports' own counters.
type Control struct{ Frames, Bytes int64 }

// Control returns the running totals, for the host to add to.
func (n *Node) Control() *Control { return &n.control }

// Drops returns the running totals of the packets dropped above the radios. The
// map must not be changed.
func (n *Node) Drops() map[mesh.DropCause]int64 { return n.drops }

// LinkUses returns the running totals of the links that the node has sent over.
// Later readings have the same links first.
func (n *Node) LinkUses() []LinkUse { return slices.Clone(n.uses) }

// enter reports whether there is a protocol to call. If so, leave must follow the call.
func (n *Node) enter() bool {
	n.busy = n.protocol != nil
	return n.busy
}

func (n *Node) leave() {
	for i := 0; i < len(n.held); i++ { // a call may add to it
		n.protocol.Send(n.held[i])
	}
	clear(n.held)
	n.held, n.busy = n.held[:0], false
}

// Drop counts the packet that the node is dealing with as given up.
func (n *Node) Drop(cause mesh.DropCause) { n.dropPacket(cause, nil) }

func (n *Node) dropPacket(cause mesh.DropCause, packet []byte) {
	n.network.Tracer.Dropped(n.id, cause, packet)
	if n.drops == nil {
		n.drops = map[mesh.DropCause]int64{}
	}
	n.drops[cause]++
}

// CountUse notes data frames that have crossed a link.
func (n *Node) CountUse(more LinkUse) {
	for i := range n.uses {
		if use := &n.uses[i]; use.To == more.To && use.Channel == more.Channel {
			use.Frames, use.Bytes = use.Frames+more.Frames, use.Bytes+more.Bytes
			return
		}
	}
	if more.Frames > 0 {
		n.uses = append(n.uses, more)
	}
}
