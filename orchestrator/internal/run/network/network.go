// Package network joins a topology's nodes: their radios in the air, their
// protocols, and the gateways' wire. Both clocks drive the same network; it
// does not know which, nor what the hosts behind the nodes are made of.
package network

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/trace"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Observer follows what nodes do, for results and logs.
type Observer interface {
	RouteChanged(node topology.NodeID, route mesh.Route)
	ChannelChanged(node topology.NodeID, radio int, channel mesh.Channel)
	// PowerChanged reports a node's failure or restoration.
	PowerChanged(node topology.NodeID, up bool)
	// Delivered reports an IP packet that has reached the host it is addressed to.
	Delivered(node topology.NodeID, packet mesh.Packet)
	Logged(node topology.NodeID, line string)
}

// Network is a topology brought to life on an event queue.
type Network struct {
	Events   *event.Queue
	Topology *topology.Topology
	Medium   *air.Medium
	// Observer must be set before a node boots.
	Observer Observer
	// Reshape, if it is set, is told of the sites that have moved or had a link changed.
	Reshape   func(sites ...topology.NodeID)
	Addresses Addresses
	// OnCable, if it is set, sees the frames that hosts hand to cables.
	OnCable func(from mesh.MAC, frame mesh.Frame)
	// Tracer is nil unless there are flows to follow.
	Tracer *trace.Tracer
	Spares Spares

	nodes    []Node
	internet Node
	wire     wire
}

// New returns a network whose nodes have their radios, but have not booted.
func New(events *event.Queue, t *topology.Topology, seed random.Seed) *Network {
	n := &Network{Events: events, Topology: t, Medium: air.New(events, t.Air, seed), nodes: make([]Node, len(t.Nodes))}
	seed = seed.Named("protocol")
	n.internet = Node{network: n, id: topology.Internet, wired: true, seed: seed}
	for i, described := range t.Nodes {
		node, id := &n.nodes[i], topology.NodeID(i)
		*node = Node{network: n, id: id, wired: described.Gateway, seed: seed.Named(described.Name)}
		for index, channel := range described.Channels {
			node.ports = append(node.ports, n.Medium.AddRadio(id, topology.MAC(id, index), channel, described.SettingsOf(index), node.Listener()))
		}
		for _, cable := range described.Cables {
			index := len(node.ports)
			socket := air.NewSocket(events, cable.Cable, index, topology.MAC(id, index), described.Radio.Queue, node.Listener())
			if node.ports = append(node.ports, socket); cable.Peer < id {
				socket.Join(n.nodes[cable.Peer].ports[cable.PeerPort].(*air.Socket), node.seed.Named("cable").Named(t.Nodes[cable.Peer].Name))
			}
		}
	}
	n.wire.connect(n)
	return n
}

// Node returns a node, or the host Internet.
func (n *Network) Node(id topology.NodeID) *Node {
	if id == topology.Internet {
		return &n.internet
	}
	return &n.nodes[id]
}

// Claim makes a gateway the one that the wire sends a node's packets to.
func (n *Network) Claim(gateway, node topology.NodeID) {
	n.wire.serves[topology.Address(node)] = n.Node(gateway)
}

// Exit returns the gateway that the wire now sends a node's packets to.
func (n *Network) Exit(node topology.NodeID) (topology.NodeID, bool) {
	if gateway := n.wire.exit(topology.Address(node)); gateway != nil {
		return gateway.id, true
	}
	return 0, false
}
