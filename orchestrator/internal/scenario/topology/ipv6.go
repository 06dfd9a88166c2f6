package topology

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"

	"meshlab/nodeimage/mesh"
)

// Prefix6 holds all hosts' IPv6 addresses. Each ends in its host's IPv4 address.
var Prefix6 = netip.MustParsePrefix("fd00::/96")

// Address6 returns a host's IPv6 address.
func Address6(id NodeID) netip.Addr { return Twin(Address(id).IP()) }

// Twin returns the IPv6 address of the host with an IPv4 address.
func Twin(ip netip.Addr) netip.Addr {
	bytes := Prefix6.Addr().As16()
	copy(bytes[12:], ip.AsSlice())
	return netip.AddrFrom16(bytes)
}

// TwinPrefix is Twin for a prefix.
func TwinPrefix(prefix netip.Prefix) netip.Prefix {
	return netip.PrefixFrom(Twin(prefix.Addr()), Prefix6.Bits()+prefix.Bits())
}

// IP returns one of a host's two addresses.
func IP(id NodeID, ipv6 bool) netip.Addr {
	if ipv6 {
		return Address6(id)
	}
	return Address(id).IP()
}

// LinkLocal returns the IPv6 address that Linux derives from a MAC address.
func LinkLocal(m mesh.MAC) netip.Addr {
	return netip.AddrFrom16([16]byte{0xfe, 0x80, 8: m[0] ^ 2, m[1], m[2], 0xff, 0xfe, m[3], m[4], m[5]})
}

// HostWith returns the host that has an address of either version.
func (t *Topology) HostWith(ip netip.Addr) (NodeID, bool) {
	if ip = ip.Unmap(); !ip.Is4() && !Prefix6.Contains(ip) {
		return 0, false
	}
	bytes := ip.As16()
	return t.NodeAt(mesh.Address(binary.BigEndian.Uint32(bytes[12:])))
}

// UseIPv6 has a lab route IPv6 too, if its protocol can.
func (r *Routing) UseIPv6() error {
	if r.Daemon != nil && !slices.Contains(r.Daemon.Preset.Keys, "ipv6") {
		return fmt.Errorf("%s routes only IPv4; remove it, or change the protocol", r.Protocol)
	}
	r.IPv6 = true
	return nil
}
