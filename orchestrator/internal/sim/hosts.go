package sim

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/network"
	"meshlab/orchestrator/internal/random"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/sim/netstack"
	"meshlab/orchestrator/internal/traffic"
)

// hosts implements traffic.Hosts.
type hosts struct {
	network *network.Network
	seed    random.Seed
	all     []host // Internet first
}

// host implements network.Host.
type host struct {
	ports map[mesh.Port]traffic.Arrival
	// stack is made for the first TCP socket. It is slow, so UDP stays out of it.
	stack *netstack.Stack
}

func newHosts(n *network.Network, seed random.Seed) *hosts {
	return &hosts{network: n, seed: seed.Named("host"), all: make([]host, len(n.Topology.Nodes)+1)}
}

func (hs *hosts) at(id scenario.NodeID) *host { return &hs.all[id-scenario.Internet] }

func (hs *hosts) close() {
	for _, h := range hs.all {
		if h.stack != nil {
			h.stack.Close()
		}
	}
}

func (hs *hosts) Datagrams(flow *scenario.Flow, port mesh.Port, arrive traffic.Arrival) (func([]byte), error) {
	sink := hs.at(flow.To)
	if sink.ports == nil {
		sink.ports = map[mesh.Port]traffic.Arrival{}
	}
	sink.ports[port] = arrive
	node, from, to := hs.network.Node(flow.From), scenario.Address(flow.From), scenario.Address(flow.To)
	if flow.Broadcast == 0 {
		return func(payload []byte) { node.Send(mesh.NewUDP(from, to, port, payload)) }, nil
	}
	radio := hs.network.Topology.Nodes[flow.From].RadioOn(flow.Broadcast)
	return func(payload []byte) {
		node.SendFrame(radio, mesh.Frame{To: mesh.Broadcast, Type: mesh.TypeIPv4, Payload: mesh.NewUDP(from, mesh.Everyone, port, payload)})
	}, nil
}

func (hs *hosts) stackAt(id scenario.NodeID) (stack *netstack.Stack, err error) {
	h := hs.at(id)
	if h.stack == nil {
		seed := hs.seed.Named(hs.network.Topology.NameOf(id))
		h.stack, err = netstack.New(hs.network.Events, scenario.Address(id), seed, hs.network.Node(id).Send)
	}
	return h.stack, err
}

func (hs *hosts) Listen(id scenario.NodeID, port mesh.Port, accept func(traffic.Conn)) error {
	stack, err := hs.stackAt(id)
	if err != nil {
		return err
	}
	return stack.Listen(port, accept)
}

func (hs *hosts) Dial(from, to scenario.NodeID, port mesh.Port) (traffic.Conn, error) {
	stack, err := hs.stackAt(from)
	if err != nil {
		return nil, err
	}
	return stack.Dial(scenario.Address(to), port)
}

func (h *host) Deliver(packet mesh.Packet) {
	if port, payload, ok := packet.UDP(); ok {
		if arrive := h.ports[port]; arrive != nil {
			arrive(payload, packet.TTL())
		}
	} else if packet.Protocol() == mesh.TCP && h.stack != nil {
		h.stack.Deliver(packet)
	}
}

func (h *host) Receive(_ int, frame mesh.Reception) { h.Deliver(frame.Payload) }
