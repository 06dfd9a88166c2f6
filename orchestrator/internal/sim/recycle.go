package sim

import "meshlab/nodeimage/mesh"

// spares are the buffers of datagrams that radios, cables and the wire have finished with. Under planned routes nobody else keeps
// one: a relay makes a copy, and a sink reads it at once.
type spares [][]byte

func (s *spares) take() []byte {
	last := len(*s) - 1
	if last < 0 {
		return nil
	}
	buffer := (*s)[last]
	*s = (*s)[:last]
	return buffer
}

func (s *spares) give(packet mesh.Packet) {
	const most = 4096
	if packet.Protocol() == mesh.UDP && len(*s) < most {
		*s = append(*s, packet[:0])
	}
}
