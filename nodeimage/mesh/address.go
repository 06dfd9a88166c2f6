package mesh

import (
	"net"
	"net/netip"
)

// Address is an IPv4 address, as a big-endian number.
type Address uint32

const (
	// Internet is the host on the wired network, 10.1.0.1.
	Internet Address = 0x0a010001
	// Everyone is the limited broadcast address, 255.255.255.255.
	Everyone Address = 0xffffffff
)

// IP returns the address in the standard library's type.
func (a Address) IP() netip.Addr {
	return netip.AddrFrom4([4]byte{byte(a >> 24), byte(a >> 16), byte(a >> 8), byte(a)})
}

func (a Address) String() string { return a.IP().String() }

// MAC is a radio's link-layer address.
type MAC [6]byte

// Broadcast addresses every radio in range.
var Broadcast = MAC{0xff, 0xff, 0xff, 0xff, 0xff, 0xff}

// IsGroup reports whether m is a broadcast or multicast address.
func (m MAC) IsGroup() bool { return m[0]&1 != 0 }

func (m MAC) String() string { return net.HardwareAddr(m[:]).String() }
