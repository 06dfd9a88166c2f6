//go:build linux

package daemons

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"golang.org/x/sys/unix"
	"gvisor.dev/gvisor/pkg/tcpip/checksum"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario/topology"
)

// The flows' packets are made outside the kernel, whose TCP keeps the real time. They enter it through a raw socket,
// so that it routes them as its own, and are taken out before it at their destination. Outside they are all IPv4.

// flowPort returns the port of the flow, or the id of the probes, that a packet belongs to.
func (m *Mesh) flowPort(packet mesh.Packet) (port mesh.Port, found bool) {
	body := packet.Payload()
	var candidates []byte
	switch {
	case packet.IsFragment() || len(body) < traffic.EchoHeaderSize:
	case packet.Protocol() == mesh.TCP || packet.Protocol() == mesh.UDP:
		candidates = body[:4]
	case packet.Protocol() == mesh.ICMP && (body[0] == traffic.EchoRequest || body[0] == traffic.EchoReply):
		if candidates = body[4:6]; mesh.Port(order.Uint16(candidates)) == traffic.ProbeID || mesh.Port(order.Uint16(candidates)) == traffic.ProbeID6 {
			return mesh.Port(order.Uint16(candidates)), true
		}
	}
	for field := range slices.Chunk(candidates, 2) {
		if port = mesh.Port(order.Uint16(field)); int(port-traffic.FirstPort) < len(m.run.Flows) {
			return port, true
		}
	}
	return 0, false
}

func (m *Mesh) overIPv6(packet mesh.Packet) bool {
	port, found := m.flowPort(packet)
	return found && (port == traffic.ProbeID6 || port >= traffic.FirstPort && m.run.Flows[port-traffic.FirstPort].IPv6)
}

func (h *host) sendFlow(packet mesh.Packet) {
	if !h.Node.Up() {
		h.Node.Send(packet) // which counts it
		return
	}
	var (
		family               = unix.AF_INET
		data   []byte        = packet
		to     unix.Sockaddr = &unix.SockaddrInet4{Addr: packet.Destination().IP().As4()}
	)
	if h.mesh.overIPv6(packet) {
		family, data, to = unix.AF_INET6, toIPv6(packet), &unix.SockaddrInet6{Addr: topology.Twin(packet.Destination().IP()).As16()}
	}
	if _, open := h.raw[family]; !open {
		var err error
		if h.raw[family], err = h.openSocket(family, unix.IPPROTO_RAW); err != nil {
			h.mesh.Fail(h.Blame(err))
		}
	}
	h.CountUnroutable(unix.Sendto(h.raw[family], data, 0, to))
	h.collect()
}

// takeFlow reports whether an IP packet was a flow's, and for this host.
func (h *host) takeFlow(data []byte) bool {
	packet, ok := mesh.ParsePacket(data)
	if inner, isIPv6 := kernel.ParsePacket6(data); isIPv6 && inner.Destination() == topology.Address6(h.ID) {
		packet, ok = toIPv4(inner)
	}
	if !ok || packet.Destination() != topology.Address(h.ID) && packet.Destination() != mesh.Everyone {
		return false
	}
	_, ofFlow := h.mesh.flowPort(packet)
	if ofFlow {
		h.arrive(packet)
	}
	return ofFlow
}

func toIPv6(packet mesh.Packet) kernel.Packet6 {
	protocol, body := packet.Protocol(), bytes.Clone(packet.Payload())
	if protocol == mesh.ICMP {
		protocol, body[0] = unix.IPPROTO_ICMPV6, map[byte]byte{traffic.EchoRequest: echoRequest6, traffic.EchoReply: echoReply6}[body[0]]
	}
	return sealed(kernel.NewPacket6(topology.Twin(packet.Source().IP()), topology.Twin(packet.Destination().IP()), packet[1], packet.TTL(), protocol, body))
}

// sealed sets the checksum of TCP, UDP or ICMPv6.
func sealed(p kernel.Packet6) kernel.Packet6 {
	body := p.Payload()
	field := body[map[mesh.IPProtocol]int{mesh.TCP: 16, mesh.UDP: 6, unix.IPPROTO_ICMPV6: 2}[p.NextHeader()]:]
	order.PutUint16(field, 0)
	header := slices.Concat(p.Source().AsSlice(), p.Destination().AsSlice(), order.AppendUint16([]byte{0, byte(p.NextHeader())}, uint16(len(body))))
	order.PutUint16(field, cmp.Or(^checksum.Checksum(body, checksum.Checksum(header, 0)), math.MaxUint16))
	return p
}

// toIPv4 leaves the checksum wrong. The air delivers a frame intact or not at all, so nobody looks at it.
func toIPv4(p kernel.Packet6) (mesh.Packet, bool) {
	packet, ok := p.AsIPv4()
	if body := p.Payload(); ok && p.NextHeader() == unix.IPPROTO_ICMPV6 && len(body) > 0 {
		if kind, isEcho := map[byte]byte{echoRequest6: traffic.EchoRequest, echoReply6: traffic.EchoReply}[body[0]]; isEcho {
			packet = packet.With(packet.TTL(), mesh.ICMP, []byte{kind}, body[1:])
		}
	}
	return packet, ok
}
