//go:build linux

package kernel

import (
	"context"
	"encoding/binary"
	"net/netip"
	"slices"
	"time"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
)

// The wire and the built-in protocols know only IPv4, so IPv6 crosses them inside that, as in RFC 4213.
const (
	encapsulated             mesh.IPProtocol = 41
	TypeIPv6                 mesh.EtherType  = 0x86dd
	ipv6Header                               = 40
	nextHeaderAt, hopLimitAt                 = 6, 7
)

// Packet6 is an IPv6 packet with a whole header.
type Packet6 []byte

// ParsePacket6 checks no more than that.
func ParsePacket6(data []byte) (Packet6, bool) {
	return data, len(data) >= ipv6Header && data[0]>>4 == 6
}

// NewPacket6 leaves the payload's checksum as it is.
func NewPacket6(from, to netip.Addr, class byte, hopLimit int, nextHeader mesh.IPProtocol, payload []byte) Packet6 {
	p := binary.BigEndian.AppendUint32(make([]byte, 0, ipv6Header+len(payload)), 6<<28|uint32(class)<<20)
	p = append(binary.BigEndian.AppendUint16(p, uint16(len(payload))), byte(nextHeader), byte(hopLimit))
	return append(append(append(p, from.AsSlice()...), to.AsSlice()...), payload...)
}

// Source returns the sender's address.
func (p Packet6) Source() netip.Addr { return netip.AddrFrom16([16]byte(p[8:])) }

// Destination returns the address that the packet is for.
func (p Packet6) Destination() netip.Addr { return netip.AddrFrom16([16]byte(p[24:])) }

// NextHeader says what Payload begins with.
func (p Packet6) NextHeader() mesh.IPProtocol { return mesh.IPProtocol(p[nextHeaderAt]) }

// Payload returns what follows the header.
func (p Packet6) Payload() []byte { return p[ipv6Header:] }

// AsIPv4 returns the same packet under a header of IPv4, if it is between two of the mesh's hosts.
func (p Packet6) AsIPv4() (mesh.Packet, bool) {
	header, ok := p.InIPv4(0, nil)
	if !ok {
		return nil, false
	}
	header.Mark(mesh.DSCP(binary.BigEndian.Uint16(p) >> 6 & 0x3f))
	return header.With(int(p[hopLimitAt]), p.NextHeader(), p.Payload()), true
}

// InIPv4 returns a packet between the same two hosts, if those are the mesh's.
func (p Packet6) InIPv4(protocol mesh.IPProtocol, payload []byte) (mesh.Packet, bool) {
	if !topology.Prefix6.Contains(p.Source()) || !topology.Prefix6.Contains(p.Destination()) {
		return nil, false
	}
	packet := mesh.NewPacket(mesh.Address(binary.BigEndian.Uint32(p[20:])), mesh.Address(binary.BigEndian.Uint32(p[36:])), protocol, len(payload))
	copy(packet.Payload(), payload)
	return packet, true
}

// unwrap charges the hops that the outer packet has made to the inner one.
func unwrap(outer mesh.Packet) (Packet6, bool) {
	if outer.Protocol() != encapsulated {
		return nil, false
	}
	inner, ok := ParsePacket6(slices.Clone(outer.Payload()))
	if ok {
		inner[hopLimitAt] = byte(max(1, int(inner[hopLimitAt])-(mesh.InitialTTL-outer.TTL())))
	}
	return inner, ok
}

// observe shows a run's observer a packet for this host, in the form that it knows.
func (h *Host) observe(p Packet6) {
	if !h.mesh.standing && p.Destination() == topology.Address6(h.ID) {
		if packet, ok := p.AsIPv4(); ok {
			h.mesh.Network.Observer.Delivered(h.ID, packet)
		}
	}
}

// AwaitAddresses returns when the kernel accepts packets for the hosts' IPv6 addresses. It does that in the
// background, even without duplicate address detection, and a busy machine takes its time.
func (m *Mesh) AwaitAddresses(ctx context.Context) error {
	const patience = time.Minute
	deadline := time.Now().Add(patience)
	for _, h := range m.hosts {
		for !h.addressesReady() && time.Now().Before(deadline) {
			if time.Sleep(2 * time.Millisecond); ctx.Err() != nil {
				return context.Cause(ctx)
			}
		}
	}
	return nil
}

func (h *Host) addressesReady() bool {
	local, _ := h.Space.Links.RouteListFiltered(netlink.FAMILY_V6, &netlink.Route{Table: unix.RT_TABLE_LOCAL}, netlink.RT_FILTER_TABLE)
	has := func(index int, ip netip.Addr) bool {
		return slices.ContainsFunc(local, func(r netlink.Route) bool { return r.LinkIndex == index && r.Dst != nil && addressOf(r.Dst.IP) == ip })
	}
	own, routed := topology.Address6(h.ID), h.mesh.topology.Routing.IPv6
	for i, radio := range h.Radios {
		if h.addressed() && !h.RunsAgent() && (routed && !has(radio.Index(), own) || !has(radio.Index(), topology.LinkLocal(topology.MAC(h.ID, i)))) {
			return false
		}
	}
	return h.Tunnel == nil || !routed || has(h.Tunnel.Index(), own)
}
