package kit

import "meshlab/nodeimage/mesh"

// Retransmissions counts the frames in a row that each neighbour has not acknowledged. A hidden sender can outlast
// the radio's own attempts, so one such frame does not show that a link is broken.
type Retransmissions map[mesh.MAC]int

// Again takes a frame that the radio has given up, and reports whether to send it once more. If not, the link is
// broken, and the count starts anew.
func (r Retransmissions) Again(to mesh.MAC, limit int) bool {
	if r[to]++; r[to] <= limit {
		return true
	}
	r.Reset(to)
	return false
}

// Reset follows an ACK.
func (r Retransmissions) Reset(to mesh.MAC) { delete(r, to) }
