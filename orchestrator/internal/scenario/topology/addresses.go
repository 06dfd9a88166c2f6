package topology

import (
	"encoding/binary"

	"meshlab/nodeimage/mesh"
)

// Address returns a node's IP address: 10.0.0.1 for the first, and so on,
// leaving out those that end in 0 or 255.
func Address(id NodeID) mesh.Address {
	if id == Internet {
		return mesh.Internet
	}
	return mesh.Address(10<<24 | int(id)/254<<8 | (int(id)%254 + 1))
}

// RadioAddress returns an address for a radio that needs its own. The first has
// the node's, and the others lie in 10.2.0.0/16, 10.3.0.0/16 and so on.
func RadioAddress(id NodeID, radio int) mesh.Address {
	if radio == 0 {
		return Address(id)
	}
	return Address(id) | mesh.Address(radio+1)<<16
}

// MAC returns the address of one of a node's radios.
func MAC(id NodeID, radio int) mesh.MAC {
	ip := Address(id).IP().As4()
	return mesh.MAC{0x02 | byte(radio>>8)<<2, byte(radio), ip[0], ip[1], ip[2], ip[3]}
}

// AddressOf returns the address of the node that a radio belongs to.
func AddressOf(mac mesh.MAC) mesh.Address { return mesh.Address(binary.BigEndian.Uint32(mac[2:])) }

// NodeAt returns the node that has an address.
func (t *Topology) NodeAt(address mesh.Address) (NodeID, bool) {
	if address == mesh.Internet {
		return Internet, true
	}
	id := NodeID(int(address>>8&0xff)*254 + int(address&0xff) - 1)
	radio := max(0, int(address>>16&0xff)-1)
	return id, id >= 0 && int(id) < len(t.Nodes) && radio < t.Nodes[id].Ports() && RadioAddress(id, radio) == address
}

// NameAt returns the name of the host with an address, or else the address.
// That of zero is empty.
func (t *Topology) NameAt(address mesh.Address) string {
	if id, known := t.NodeAt(address); known {
		return t.NameOf(id)
	}
	if address == 0 {
		return ""
	}
	return address.String()
}
