package kit

import (
	"math/bits"
	"time"

	"meshlab/nodeimage/mesh"
)

// History remembers which of a neighbour's numbered, periodic broadcasts have arrived.
type History struct {
	bits  uint64
	round uint32
	heard mesh.Instant
}

// MaxWindow is the most rounds that a History covers.
const MaxWindow = 64

// Add notes a broadcast. Rounds count from 1, and start again when the neighbour does.
func (h *History) Add(round uint32, now mesh.Instant) {
	h.bits, h.round, h.heard = h.bits<<(round-h.round)|1, round, now
}

// Delivery returns the share of the last rounds that arrived. One counts as lost when it is half a period late.
func (h *History) Delivery(now mesh.Instant, period time.Duration, window int) float64 {
	missed := max(0, int((now.Sub(h.heard)-period/2)/period))
	if h.bits == 0 || missed >= window {
		return 0
	}
	arrived := bits.OnesCount64(h.bits << (MaxWindow - window + missed))
	return min(1, float64(arrived)/float64(min(window, max(1, int(h.round)+missed))))
}
