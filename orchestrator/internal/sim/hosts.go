package sim

import (
	"encoding/binary"
	"fmt"

	"gvisor.dev/gvisor/pkg/tcpip/checksum"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/sim/netstack"
)

// hosts implements trial.Hosts.
type hosts struct {
	network *network.Network
	seed    random.Seed
	all     []host // Internet first
	// routes is nil under a protocol that finds its own.
	routes *plan.Routes
	// kernels is nil unless real daemons route.
	kernels kernels
}

// kernels stand between the flows' sockets and the radios.
type kernels interface {
	// Boot takes the function that gets a host's packets, and returns the one that sends them.
	Boot(id topology.NodeID, arrive func(mesh.Packet)) (send func(mesh.Packet))
	Next(from topology.NodeID, to converge.Target) converge.Step
	Exec(id topology.NodeID, command []string)
	Close()
}

// host implements network.Host.
type host struct {
	node *network.Node
	send func(mesh.Packet)
	// forwarder is the node's protocol, if its routes are planned.
	forwarder *forwarder
	// ports takes datagrams by their port, and echo replies by their identifier.
	ports map[mesh.Port]traffic.Arrival
	// stack is made for the first TCP socket. It is slow, so UDP stays out of it.
	stack *netstack.Stack
}

func newHosts(n *network.Network, seed random.Seed) *hosts {
	hs := &hosts{network: n, seed: seed.Named("host"), all: make([]host, len(n.Topology.Nodes)+1)}
	for i := range hs.all {
		node := n.Node(topology.Internet + topology.NodeID(i))
		hs.all[i] = host{node: node, send: node.Send}
	}
	return hs
}

func (hs *hosts) at(id topology.NodeID) *host { return &hs.all[id-topology.Internet] }

func (hs *hosts) close() {
	for _, h := range hs.all {
		if h.stack != nil {
			h.stack.Close()
		}
	}
}

func (hs *hosts) Datagrams(flow *scenario.Flow, port mesh.Port, arrive traffic.Arrival) (func([]byte), error) {
	hs.at(flow.To).open(port, arrive)
	node, from, to := hs.network.Node(flow.From), topology.Address(flow.From), topology.Address(flow.To)
	if flow.Broadcast == 0 {
		h, sample := hs.at(flow.From), marked(mesh.NewUDP(from, to, port, make([]byte, flow.Size)), flow.Class)
		headers := sample[:len(sample)-flow.Size]
		return func(payload []byte) {
			h.send(append(append(hs.network.Spares.Take(len(sample)), headers...), payload...))
		}, nil
	}
	radio := flow.BroadcastRadio(hs.network.Topology)
	return func(payload []byte) {
		node.SendFrame(radio, mesh.Frame{To: mesh.Broadcast, Type: mesh.TypeIPv4, Payload: marked(mesh.NewUDP(from, mesh.Everyone, port, payload), flow.Class)})
	}, nil
}

// Overflows implements traffic.Foreseeing.
func (hs *hosts) Overflows(flow *scenario.Flow) func() (topology.NodeID, bool) {
	h, to := hs.at(flow.From), topology.Address(flow.To)
	return func() (topology.NodeID, bool) {
		if h.forwarder == nil || !h.node.Up() {
			return 0, false
		}
		return h.forwarder.overflows(to, flow.Class)
	}
}

func (hs *hosts) Echoes(flow *scenario.Flow, id mesh.Port, arrive traffic.Arrival) (func([]byte), error) {
	h := hs.at(flow.From)
	h.open(id, arrive)
	return func(payload []byte) {
		h.send(marked(newEcho(topology.Address(flow.From), topology.Address(flow.To), traffic.EchoRequest, id, payload), flow.Class))
	}, nil
}

func marked(packet mesh.Packet, class mesh.Class) mesh.Packet {
	packet.Mark(class.DSCP())
	return packet
}

func newEcho(from, to mesh.Address, kind byte, id mesh.Port, payload []byte) mesh.Packet {
	packet := mesh.NewPacket(from, to, mesh.ICMP, traffic.EchoHeaderSize+len(payload))
	message := packet.Payload()
	message[0] = kind
	binary.BigEndian.PutUint16(message[4:], uint16(id))
	copy(message[traffic.EchoHeaderSize:], payload)
	binary.BigEndian.PutUint16(message[2:], ^checksum.Checksum(message, 0))
	return packet
}

func (*hosts) Launch(flow *scenario.Flow, _ mesh.Port, _ mesh.Instant) (func() (traffic.Figures, error), error) {
	return nil, fmt.Errorf("%s needs the real clock", flow.Tool)
}

// Exec is only for an experiment with daemons.
func (hs *hosts) Exec(id topology.NodeID, command []string) { hs.kernels.Exec(id, command) }

func (hs *hosts) Next(from topology.NodeID, to converge.Target) converge.Step {
	if hs.kernels != nil {
		return hs.kernels.Next(from, to)
	}
	if hop, ok := hs.routes.Next(from, to.Host); ok {
		return converge.Step{Via: hop.Next, Port: hop.Radio, Way: converge.Open}
	}
	return converge.Step{}
}

func (hs *hosts) Prober(reply func([]byte)) (func(converge.Pair, []byte), func()) {
	return func(p converge.Pair, payload []byte) {
		h, id := hs.at(p.From), traffic.ProbeID
		if p.To.IPv6 {
			id = traffic.ProbeID6
		}
		h.open(id, func(payload []byte, _ int) { reply(payload) })
		h.send(newEcho(topology.Address(p.From), topology.Address(p.To.Host), traffic.EchoRequest, id, payload))
	}, func() {}
}

func (hs *hosts) stackAt(id topology.NodeID) (stack *netstack.Stack, err error) {
	h := hs.at(id)
	if h.stack == nil {
		seed := hs.seed.Named(hs.network.Topology.NameOf(id))
		h.stack, err = netstack.New(hs.network.Events, topology.Address(id), seed, hs.network.Spares.Take, h.send)
	}
	return h.stack, err
}

func (hs *hosts) Listen(flow *scenario.Flow, port mesh.Port, accept func(traffic.Conn)) error {
	stack, err := hs.stackAt(flow.To)
	if err != nil {
		return err
	}
	return stack.Listen(port, flow.Class.DSCP(), traffic.Window(flow), accept)
}

func (hs *hosts) Dial(flow *scenario.Flow, port mesh.Port) (traffic.Conn, error) {
	stack, err := hs.stackAt(flow.From)
	if err != nil {
		return nil, err
	}
	return stack.Dial(topology.Address(flow.To), port, flow.Class.DSCP())
}

func (h *host) open(port mesh.Port, arrive traffic.Arrival) {
	if h.ports == nil {
		h.ports = map[mesh.Port]traffic.Arrival{}
	}
	h.ports[port] = arrive
}

func (h *host) Deliver(packet mesh.Packet) {
	port, payload, ok := packet.UDP()
	switch message := packet.Payload(); {
	case ok:
	case packet.Protocol() == mesh.TCP && h.stack != nil:
		h.stack.Deliver(packet)
	case packet.Protocol() == mesh.ICMP && len(message) >= traffic.EchoHeaderSize:
		port, payload = mesh.Port(binary.BigEndian.Uint16(message[4:])), message[traffic.EchoHeaderSize:]
		if ok = message[0] == traffic.EchoReply; !ok {
			h.send(marked(newEcho(packet.Destination(), packet.Source(), traffic.EchoReply, port, payload), packet.Class()))
		}
	}
	if arrive := h.ports[port]; ok && arrive != nil {
		arrive(payload, packet.TTL())
	}
}

func (h *host) Receive(_ int, frame mesh.Reception) { h.Deliver(frame.Payload) }
