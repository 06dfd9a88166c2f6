package network

import "meshlab/nodeimage/mesh"

// Thrifty is a protocol that lets the memory of packets be used again, which mesh.Packet's promise otherwise rules out.
// It keeps no spent payload that it receives, hands each on once, and sends one again only if it has been withdrawn.
type Thrifty interface {
	// Spent reports whether a payload is of that kind.
	Spent(payload []byte) bool
}

// Buffers come in steps of spareStep bytes, and mostSpares of each size are kept.
const spareStep, mostSpares = 64, 4096

// Spares are the buffers of packets that have been sent or dropped. Making each anew would cost a fifth of a run.
// The zero value keeps none.
type Spares struct {
	wanted bool
	bySize [mesh.MaxPayload/spareStep + 2][][]byte
}

// Keep must come before any node boots, and is for hosts that keep no packet. A protocol that is not Thrifty undoes it.
func (s *Spares) Keep() { s.wanted = true }

// Take returns an empty buffer with room for size bytes.
func (s *Spares) Take(size int) []byte {
	steps := (size + spareStep - 1) / spareStep
	if steps >= len(s.bySize) || len(s.bySize[steps]) == 0 {
		return make([]byte, 0, steps*spareStep)
	}
	kept := &s.bySize[steps]
	last := len(*kept) - 1
	buffer := (*kept)[last]
	*kept = (*kept)[:last]
	return buffer
}

func (s *Spares) give(buffer []byte) {
	if steps := cap(buffer) / spareStep; s.wanted && steps > 0 && steps < len(s.bySize) && len(s.bySize[steps]) < mostSpares {
		s.bySize[steps] = append(s.bySize[steps], buffer[:0])
	}
}

// recycle takes a payload that the network has finished with.
func (n *Node) recycle(payload []byte) {
	if n.thrifty != nil && n.thrifty.Spent(payload) {
		n.network.Spares.give(payload)
	}
}

// Spare returns an empty buffer with room for size bytes.
func (i *Instance) Spare(size int) []byte { return i.node.network.Spares.Take(size) }

// Recycle takes a packet that a Thrifty protocol has copied, and will not hand on.
func (i *Instance) Recycle(packet []byte) { i.node.recycle(packet) }
