package kit

import "meshlab/nodeimage/mesh"

// recycler is a node in virtual time. It uses the memory of packets again if its protocol has a method
//
//	Spent(payload []byte) bool
//
// which promises, of the payloads that it is true for, that the protocol keeps none that it receives, hands each on
// once, and sends one again only if it has been withdrawn.
type recycler interface {
	Spare(size int) []byte
	Recycle(packet []byte)
}

// Spare returns an empty buffer with room for size bytes.
func Spare(node mesh.Node, size int) []byte {
	if r, ok := node.(recycler); ok {
		return r.Spare(size)
	}
	return make([]byte, 0, size)
}

// Recycle takes a packet from the host, or from Arrive, that has been copied and will not be handed on.
func Recycle(node mesh.Node, packet []byte) {
	if r, ok := node.(recycler); ok {
		r.Recycle(packet)
	}
}
