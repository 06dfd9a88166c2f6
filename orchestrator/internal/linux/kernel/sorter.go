//go:build linux

package kernel

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

const (
	TypeARP    mesh.EtherType = 0x0806
	typeBatman mesh.EtherType = 0x4305
	// batmanUnicast is the kind of batman-adv's frames that carry data over one path.
	batmanUnicast = 0x40
)

// batmanRouting has the kinds of its frames that carry none: OGM, ELP, OGM2 and the tables of clients.
var batmanRouting = []byte{0x00, 0x03, 0x04, 0x44}

// Sorter tells the routing frames among those that hosts send.
type Sorter struct {
	topology *topology.Topology
	flows    int
	// opaque has the ends of the user's own commands, which may use any port.
	opaque map[[2]topology.NodeID]bool
	// preset says that the daemon is known to send TCP and UDP only to groups and link-local addresses.
	preset bool
}

// newSorter returns nil if no program routes.
func newSorter(t *topology.Topology, flows []scenario.Flow) *Sorter {
	d := t.Routing.Daemon
	if d == nil && (t.Routing.Protocol != topology.NoRouting || !t.RunsPrograms()) {
		return nil
	}
	s := &Sorter{topology: t, flows: len(flows), opaque: map[[2]topology.NodeID]bool{}, preset: d != nil && d.Preset.Name != daemon.Any}
	for _, f := range flows {
		if f.Transport == scenario.Commands {
			s.opaque[[2]topology.NodeID{f.From, f.To}], s.opaque[[2]topology.NodeID{f.To, f.From}] = true, true
		}
	}
	return s
}

// Routing needs only the start of a payload.
func (s *Sorter) Routing(kind mesh.EtherType, payload []byte) bool {
	const ipv4Header, laterFragment = 20, 0x1fff
	switch p, isIPv6 := ParsePacket6(payload); {
	case s == nil || kind == TypeARP || len(payload) == 0:
		return false
	case kind == typeBatman:
		return slices.Contains(batmanRouting, payload[0])
	case kind == TypeIPv6 && isIPv6:
		return s.routingPacket(p.Source(), p.Destination(), p[nextHeaderAt], p[ipv6Header:])
	case kind == mesh.TypeIPv4 && len(payload) >= ipv4Header:
		body := payload[min(len(payload), 4*int(payload[0]&0xf)):]
		return binary.BigEndian.Uint16(payload[6:])&laterFragment == 0 &&
			s.routingPacket(netip.AddrFrom4([4]byte(payload[12:])), netip.AddrFrom4([4]byte(payload[16:])), payload[9], body)
	}
	return true
}

func (s *Sorter) routingPacket(source, destination netip.Addr, protocol byte, body []byte) bool {
	const rpl = 155 // the one routing protocol in ICMPv6
	from, fromHost := s.topology.HostWith(source)
	to, toHost := s.topology.HostWith(destination)
	switch protocol {
	case unix.IPPROTO_ICMP, unix.IPPROTO_IGMP, unix.IPPROTO_HOPOPTS, unix.IPPROTO_FRAGMENT:
		return false
	case unix.IPPROTO_ICMPV6:
		return len(body) > 0 && body[0] == rpl
	case unix.IPPROTO_TCP, unix.IPPROTO_UDP:
		if len(body) < 4 || s.ofFlow(body) || s.ofFlow(body[2:]) {
			return false
		}
		return !fromHost || !toHost || !s.preset && !s.opaque[[2]topology.NodeID{from, to}]
	}
	return true
}

func (s *Sorter) ofFlow(port []byte) bool {
	return int(mesh.Port(binary.BigEndian.Uint16(port))-traffic.FirstPort) < s.flows
}

// Prefilter keeps in the kernel what comes in, and the bulk of the flows.
func (s *Sorter) Prefilter() []unix.SockFilter {
	const (
		extension, protocolAt, directionAt = 0xfffff000, 0, 4
		word, half, single                 = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_LD | unix.BPF_H | unix.BPF_ABS, unix.BPF_LD | unix.BPF_B | unix.BPF_ABS
		equal, atLeast                     = unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, unix.BPF_JMP | unix.BPF_JGE | unix.BPF_K
	)
	drop := unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K}
	// dropIf drops the frames of one kind in which a field lies in a range, and goes on with all others.
	dropIf := func(kind mesh.EtherType, load uint16, at, least, count uint32) []unix.SockFilter {
		return []unix.SockFilter{
			{Code: word, K: extension + protocolAt}, {Code: equal, K: uint32(kind), Jf: 4},
			{Code: load, K: at}, {Code: atLeast, K: least, Jf: 2}, {Code: atLeast, K: least + count, Jt: 1}, drop,
		}
	}
	first, count := uint32(traffic.FirstPort), uint32(s.flows)
	return slices.Concat(
		[]unix.SockFilter{{Code: word, K: extension + directionAt}, {Code: equal, K: unix.PACKET_OUTGOING, Jt: 1}, drop},
		dropIf(mesh.TypeIPv4, half, 20, first, count), dropIf(mesh.TypeIPv4, half, 22, first, count),
		dropIf(TypeIPv6, half, ipv6Header, first, count), dropIf(TypeIPv6, half, ipv6Header+2, first, count),
		dropIf(typeBatman, single, 0, batmanUnicast, 1),
		[]unix.SockFilter{{Code: unix.BPF_RET | unix.BPF_K, K: 1 << 16}},
	)
}
