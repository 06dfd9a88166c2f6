//go:build linux

package daemons

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/linux/kernel"
)

// never is what the kernel's timers are set to. No run takes so long.
const never = 7 * 24 * time.Hour

// steadySettings keep the kernel's clock and chance out of what it sends.
func steadySettings(seed random.Seed) []string {
	return []string{
		// No message of ICMP is limited by the real clock but "destination unreachable", and that is never sent:
		// for a missing route the kernel has a second limit, which only the whole machine could lift.
		"ipv4/icmp_ratemask=8", fmt.Sprint("ipv4/icmp_ratelimit=", never.Milliseconds()),
		"ipv6/icmp/ratemask=1", fmt.Sprint("ipv6/icmp/ratelimit=", never.Milliseconds()),
		"ipv6/auto_flowlabels=0",
		fmt.Sprint("ipv4/ipfrag_time=", int(never.Seconds())), fmt.Sprint("ipv6/ip6frag_time=", int(never.Seconds())),
		fmt.Sprint("ipv4/fib_multipath_hash_seed=", uint32(seed.Named("multipath"))>>1|1),
	}
}

const (
	etherTypeAt = 12
	// The places of fields in the IPv4 header.
	idAt, fragmentAt, checksumAt = 4, 6, 10
	// The kinds of ICMPv6.
	echoRequest6, echoReply6, routerSolicitation, solicitation, advertisement, redirect = 128, 129, 133, 135, 136, 137
)

var order = binary.BigEndian

func etherType(frame []byte) mesh.EtherType { return mesh.EtherType(order.Uint16(frame[etherTypeAt:])) }

func carriesIP(frame []byte) bool {
	return etherType(frame) == mesh.TypeIPv4 || etherType(frame) == kernel.TypeIPv6
}

// steady reports whether an IP packet of the kernel's may be sent, and replaces the id that the kernel has drawn.
// Reports of multicast groups and redirects go by the kernel's timers, and nothing in a mesh needs them.
func (h *host) steady(data []byte) bool {
	if packet, ok := mesh.ParsePacket(data); ok {
		if packet.Protocol() == unix.IPPROTO_IGMP {
			return false
		}
		if !h.relays(packet.Source().IP()) {
			order.PutUint16(packet[idAt:], uint16(h.nextID(order.Uint16(packet[fragmentAt:])<<3 == 0)))
			order.PutUint16(packet[checksumAt:], 0)
			order.PutUint16(packet[checksumAt:], mesh.Checksum(packet[:len(packet)-len(packet.Payload())]))
		}
		return true
	}
	const extension = 8 // the size of the headers for options and fragments, and the least of an ICMP message
	packet, ok := kernel.ParsePacket6(data)
	if !ok || len(packet.Payload()) < extension {
		return true
	}
	switch body := packet.Payload(); packet.NextHeader() {
	case unix.IPPROTO_HOPOPTS:
		return body[0] != unix.IPPROTO_ICMPV6
	case unix.IPPROTO_ICMPV6:
		return body[0] != redirect && body[0] != routerSolicitation
	case unix.IPPROTO_FRAGMENT:
		if !h.relays(packet.Source()) {
			order.PutUint32(body[4:], h.nextID(order.Uint16(body[2:])>>3 == 0))
		}
	}
	return true
}

func (h *host) relays(source netip.Addr) bool {
	id, known := h.mesh.topology.HostWith(source)
	return known && id != h.ID
}

// nextID relies on a packet's fragments being sent in a row.
func (h *host) nextID(first bool) uint32 {
	if first {
		h.lastID++
	}
	return h.lastID
}
