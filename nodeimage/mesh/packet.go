package mesh

import (
	"encoding/binary"
	"slices"
)

// Packet is an IPv4 packet with a well-formed header. Like a frame's payload,
// it may be kept but not changed once it has been handed on.
type Packet []byte

// IPProtocol is the protocol number in an IPv4 header.
type IPProtocol uint8

// The protocols that flows use.
const (
	ICMP IPProtocol = 1
	TCP  IPProtocol = 6
	UDP  IPProtocol = 17
)

// Port is a TCP or UDP port.
type Port uint16

// InitialTTL is the TTL of the packets that hosts send. Results count hops
// from what is left of it, so every relay must use Packet.Relayed.
const InitialTTL = 64

const (
	ipHeaderSize  = 20
	udpHeaderSize = 8
)

// ParsePacket checks the header of bytes that came off the air, and cuts off
// whatever follows the packet.
func ParsePacket(data []byte) (packet Packet, ok bool) {
	if len(data) < ipHeaderSize || data[0]>>4 != 4 {
		return nil, false
	}
	header, total := Packet(data).headerSize(), int(binary.BigEndian.Uint16(data[2:]))
	if header < ipHeaderSize || total < header || total > len(data) {
		return nil, false
	}
	return data[:total], true
}

// NewPacket returns a packet with a payload of size zero bytes, for the caller
// to fill in before handing it on.
func NewPacket(from, to Address, protocol IPProtocol, size int) Packet {
	p := make(Packet, ipHeaderSize+size)
	p[0] = 4<<4 | ipHeaderSize/4
	binary.BigEndian.PutUint16(p[2:], uint16(len(p)))
	p[8] = InitialTTL
	p[9] = byte(protocol)
	binary.BigEndian.PutUint32(p[12:], uint32(from))
	binary.BigEndian.PutUint32(p[16:], uint32(to))
	p.seal()
	return p
}

// NewUDP returns a UDP packet from and to the same port, with no UDP checksum.
func NewUDP(from, to Address, port Port, payload []byte) Packet {
	p := NewPacket(from, to, UDP, udpHeaderSize+len(payload))
	udp := p.Payload()
	binary.BigEndian.PutUint16(udp, uint16(port))
	binary.BigEndian.PutUint16(udp[2:], uint16(port))
	binary.BigEndian.PutUint16(udp[4:], uint16(len(udp)))
	copy(udp[udpHeaderSize:], payload)
	return p
}

// Source returns the sender's address.
func (p Packet) Source() Address { return Address(binary.BigEndian.Uint32(p[12:])) }

// Destination returns the address that the packet is for.
func (p Packet) Destination() Address { return Address(binary.BigEndian.Uint32(p[16:])) }

// TTL returns the time to live.
func (p Packet) TTL() int { return int(p[8]) }

// Protocol says what Payload holds.
func (p Packet) Protocol() IPProtocol { return IPProtocol(p[9]) }

// Payload returns what follows the IP header.
func (p Packet) Payload() []byte { return p[p.headerSize():] }

// UDP returns the destination port and payload, if p starts a UDP datagram.
func (p Packet) UDP() (port Port, payload []byte, ok bool) {
	udp := p.Payload()
	laterFragment := binary.BigEndian.Uint16(p[6:])&0x1fff != 0
	if p.Protocol() != UDP || laterFragment || len(udp) < udpHeaderSize {
		return 0, nil, false
	}
	return Port(binary.BigEndian.Uint16(udp[2:])), udp[udpHeaderSize:], true
}

// Relayed returns a copy for the next hop, or false if the TTL has run out.
func (p Packet) Relayed() (next Packet, ok bool) { return p.RelayedInto(nil) }

// RelayedInto is like Relayed, and reuses a buffer's memory if it is enough.
func (p Packet) RelayedInto(buffer []byte) (next Packet, ok bool) {
	if p.TTL() <= 1 {
		return nil, false
	}
	next = append(buffer[:0], p...)
	next[8]--
	next.seal()
	return next, true
}

// With returns a packet that has p's header, with another TTL and protocol, and the given parts as its payload.
func (p Packet) With(ttl int, protocol IPProtocol, parts ...[]byte) Packet {
	next := Packet(slices.Concat(append([][]byte{p[:p.headerSize()]}, parts...)...))
	binary.BigEndian.PutUint16(next[2:], uint16(len(next)))
	next[8], next[9] = byte(ttl), byte(protocol)
	next.seal()
	return next
}

// IsFragment reports whether p is a part of a longer packet.
func (p Packet) IsFragment() bool { return binary.BigEndian.Uint16(p[6:])&0x3fff != 0 }

func (p Packet) headerSize() int { return int(p[0]&0x0f) * 4 }

func (p Packet) seal() {
	p[10], p[11] = 0, 0
	binary.BigEndian.PutUint16(p[10:], Checksum(p[:p.headerSize()]))
}

// Checksum is that of RFC 1071, over an even number of bytes. Over data that includes its own, it is zero.
func Checksum(data []byte) uint16 {
	var sum uint32
	for i := 0; i+1 < len(data); i += 2 {
		sum += uint32(binary.BigEndian.Uint16(data[i:]))
	}
	sum = sum&0xffff + sum>>16
	return ^uint16(sum + sum>>16)
}
