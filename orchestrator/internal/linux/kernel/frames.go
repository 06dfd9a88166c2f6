//go:build linux

package kernel

import (
	"encoding/binary"
	"errors"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// SendFrame puts a frame that the kernel has sent on the air.
func (h *Host) SendFrame(radio int, frame []byte) {
	if len(frame) >= phy.EthernetHeader {
		kind, payload := mesh.EtherType(binary.BigEndian.Uint16(frame[12:])), frame[phy.EthernetHeader:]
		to := h.mesh.Network.Addresses.First(mesh.MAC(frame))
		h.Node.SendFrame(radio, mesh.Frame{To: to, Type: kind, Payload: payload, Control: h.mesh.Sorter.Routing(kind, payload)})
	}
}

// SendPacket passes on what the kernel has sent into the tunnel.
func (h *Host) SendPacket(data []byte) {
	packet, ok := mesh.ParsePacket(data)
	if inner, isIPv6 := ParsePacket6(data); isIPv6 {
		packet, ok = inner.InIPv4(encapsulated, inner)
	}
	if ok {
		h.Node.Send(packet)
	}
}

// Unpack returns what the tunnel is to get of a packet that is delivered to the host.
func (h *Host) Unpack(packet mesh.Packet) []byte {
	if inner, ok := unwrap(packet); ok && h.mesh.topology.Routing.IPv6 {
		h.observe(inner)
		return inner
	}
	return packet
}

// Frame appends what a radio's device is to get of a frame that the host has received.
func (h *Host) Frame(buffer []byte, frame mesh.Reception) []byte {
	if packet, ok := ParsePacket6(frame.Payload); ok && frame.Type == TypeIPv6 {
		h.observe(packet)
	}
	to, from := h.mesh.Network.Addresses.Shown(frame.To), h.mesh.Network.Addresses.Shown(frame.From)
	buffer = binary.BigEndian.AppendUint16(append(append(buffer, to[:]...), from[:]...), uint16(frame.Type))
	return append(buffer, frame.Payload...)
}

// CountUnroutable takes the outcome of sending a flow's packet. A daemon's unreachable route counts as none.
func (h *Host) CountUnroutable(err error) {
	if errors.Is(err, unix.ENETUNREACH) || errors.Is(err, unix.EHOSTUNREACH) {
		h.Node.Drop(mesh.NoRoute)
	}
}
