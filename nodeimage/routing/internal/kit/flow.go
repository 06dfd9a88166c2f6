package kit

import (
	"encoding/binary"

	"meshlab/nodeimage/mesh"
)

// Flow identifies the packets of one connection, in one direction.
type Flow struct {
	From, To mesh.Address
	Protocol mesh.IPProtocol
	// Ports is zero for what is neither TCP nor UDP, and for fragments.
	Ports uint32
}

// FlowOf returns a packet's flow.
func FlowOf(packet mesh.Packet) Flow {
	f := Flow{From: packet.Source(), To: packet.Destination(), Protocol: packet.Protocol()}
	if payload := packet.Payload(); (f.Protocol == mesh.TCP || f.Protocol == mesh.UDP) && len(payload) >= 4 && !packet.IsFragment() {
		f.Ports = binary.BigEndian.Uint32(payload)
	}
	return f
}
