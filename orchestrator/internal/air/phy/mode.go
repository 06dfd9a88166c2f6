package phy

import (
	"math"
	"sync/atomic"
	"time"

	"meshlab/nodeimage/mesh"
)

// Mode is a bit rate with its modulation and code.
type Mode struct {
	Rate     mesh.Rate
	ofdm     bool
	bitError func(sinr Ratio) float64
	table    atomic.Pointer[hazardTable]
}

var dsssModes = []*Mode{
	newMode(1*mesh.Mbps, false, dbpskError),
	newMode(2*mesh.Mbps, false, dqpskError),
	newMode(5500*mesh.Kbps, false, cckError(1)),
	newMode(11*mesh.Mbps, false, cckError(2)),
}

var ofdmModes = []*Mode{
	newMode(6*mesh.Mbps, true, ofdmError(bpsk, half)),
	newMode(9*mesh.Mbps, true, ofdmError(bpsk, threeQuarters)),
	newMode(12*mesh.Mbps, true, ofdmError(qpsk, half)),
	newMode(18*mesh.Mbps, true, ofdmError(qpsk, threeQuarters)),
	newMode(24*mesh.Mbps, true, ofdmError(qam16, half)),
	newMode(36*mesh.Mbps, true, ofdmError(qam16, threeQuarters)),
	newMode(48*mesh.Mbps, true, ofdmError(qam64, twoThirds)),
	newMode(54*mesh.Mbps, true, ofdmError(qam64, threeQuarters)),
}

// OFDM tells the modes of 802.11a and g from those of 802.11b.
func (m *Mode) OFDM() bool { return m.ofdm }

// Response returns the mode of an ACK or CTS that answers a frame in mode m:
// the fastest basic rate that is not above it.
func (m *Mode) Response() *Mode {
	switch {
	case !m.ofdm:
		return m
	case m.Rate >= 24*mesh.Mbps:
		return ofdmModes[4]
	case m.Rate >= 12*mesh.Mbps:
		return ofdmModes[2]
	default:
		return ofdmModes[0]
	}
}

// Header returns the mode of the PLCP header.
func (m *Mode) Header() *Mode {
	if m.ofdm {
		return ofdmModes[0]
	}
	return dsssModes[0]
}

// HeaderStart returns the length of the preamble.
func (m *Mode) HeaderStart() time.Duration {
	if m.ofdm {
		return 16 * time.Microsecond
	}
	return 144 * time.Microsecond
}

// HeaderEnd returns the length of the preamble and the PLCP header.
func (m *Mode) HeaderEnd() time.Duration {
	if m.ofdm {
		return 20 * time.Microsecond
	}
	return 192 * time.Microsecond
}

// Hazard is the negative logarithm of a probability of success, so that the
// hazards of a frame's stretches add up.
type Hazard float64

// Success returns the probability of coming through.
func (h Hazard) Success() float64 {
	if h == 0 {
		return 1
	}
	return math.Exp(-float64(h))
}

// Hazard returns the hazard of a stretch of a frame at constant SINR.
func (m *Mode) Hazard(sinr Ratio, length time.Duration) Hazard {
	if length <= 0 {
		return 0
	}
	return Hazard(m.hazards().at(sinr) * float64(length))
}

// FrameHazard returns the hazard of a whole frame at constant SINR.
func (m *Mode) FrameHazard(sinr Ratio, length time.Duration) Hazard {
	return m.Header().Hazard(sinr, m.HeaderEnd()-m.HeaderStart()) + m.Hazard(sinr, length-m.HeaderEnd())
}
