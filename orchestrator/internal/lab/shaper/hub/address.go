//go:build linux

package hub

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/shaper"
)

// Readdress leads the frames for another MAC address to a radio.
func (h *Hub) Readdress(number shaper.Number, before, now mesh.MAC) error {
	var owner uint32
	if key := keyOf(before); h.numbers.Lookup(key, &owner) == nil && owner == uint32(number) {
		_ = h.numbers.Delete(key)
	}
	return h.numbers.Put(keyOf(now), uint32(number))
}

// keyOf pads an address as the classifier does.
func keyOf(mac mesh.MAC) (key [8]byte) {
	copy(key[:], mac[:])
	return key
}
