package phy

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// Frame sizes in bytes.
const (
	// DataOverhead is the MAC header, the LLC header and the FCS.
	DataOverhead = 24 + 8 + 4
	ACKSize      = 14
	CTSSize      = 14
	RTSSize      = 20
	// ReferenceSize is the frame that deliveries are stated and link budgets reckoned for.
	ReferenceSize = 1500 + DataOverhead
	// EthernetHeader is what a frame has in place of DataOverhead on a lab's devices.
	EthernetHeader = 14
)

const (
	// SenseTime is how long a radio takes to notice a signal.
	SenseTime = 4 * time.Microsecond
	// MaxWindow is the largest contention window, in slots.
	MaxWindow = 1023
	// MaxAttempts is how often a frame is tried before it is dropped.
	MaxAttempts = 7
)

// Standard is the timing and the set of bit rates of one amendment.
type Standard struct {
	Name       string
	Slot, SIFS time.Duration
	// MinWindow is the contention window of a first attempt, in slots.
	MinWindow int
	// Modes are the bit rates, slowest first.
	Modes []*Mode

	signalExtension time.Duration // after OFDM frames
}

// The standards. 802.11g has the long slot that ad hoc networks use.
var (
	A = &Standard{Name: "802.11a", Slot: 9 * time.Microsecond, SIFS: 16 * time.Microsecond, MinWindow: 15, Modes: ofdmModes}
	B = &Standard{Name: "802.11b", Slot: 20 * time.Microsecond, SIFS: 10 * time.Microsecond, MinWindow: 31, Modes: dsssModes}
	G = &Standard{
		Name: "802.11g", Slot: 20 * time.Microsecond, SIFS: 10 * time.Microsecond, MinWindow: 15,
		Modes: slices.SortedFunc(slices.Values(slices.Concat(dsssModes, ofdmModes)), func(a, b *Mode) int {
			return int(a.Rate - b.Rate)
		}),
		signalExtension: 6 * time.Microsecond,
	}
)

// DefaultStandard returns the standard of a radio that names none.
func DefaultStandard(c mesh.Channel) *Standard {
	if c.Band() == mesh.Band2GHz {
		return G
	}
	return A
}

// DIFS is the quiet time before a backoff counts down.
func (s *Standard) DIFS() time.Duration { return s.SIFS + 2*s.Slot }

// EIFSExtension is what the wait grows by after a damaged frame.
func (s *Standard) EIFSExtension() time.Duration { return s.SIFS + s.Duration(s.Modes[0], ACKSize) }

// Duration returns the airtime of a frame of size bytes, MAC header included.
func (s *Standard) Duration(m *Mode, size int) time.Duration {
	bits := 8 * int64(size)
	if !m.ofdm {
		return m.HeaderEnd() + time.Duration(ceilDiv(bits*int64(mesh.Mbps), int64(m.Rate)))*time.Microsecond
	}
	const serviceAndTailBits, symbol = 22, 4 * time.Microsecond
	symbols := ceilDiv(serviceAndTailBits+bits, 4*int64(m.Rate/mesh.Mbps))
	return m.HeaderEnd() + time.Duration(symbols)*symbol + s.signalExtension
}

// Window returns the contention window of an attempt, counted from 0.
func (s *Standard) Window(attempt int) int { return min((s.MinWindow+1)<<attempt-1, MaxWindow) }

// Exchange returns the mean airtime of one attempt at a unicast frame on a
// quiet channel: DIFS, backoff, the frame and its ACK. Attempts count from 0.
func (s *Standard) Exchange(m *Mode, size, attempt int) time.Duration {
	return s.DIFS() + time.Duration(s.Window(attempt))*s.Slot/2 + s.Duration(m, size) + s.SIFS + s.Duration(m.Response(), ACKSize)
}

// Decodes reports whether a radio of this standard understands frames in mode m.
func (s *Standard) Decodes(m *Mode) bool { return s == G || m.ofdm == (s == A) }

// UpTo returns the modes that are no faster than rate, and at least the slowest.
func (s *Standard) UpTo(rate mesh.Rate) []*Mode {
	n := len(s.Modes)
	for n > 1 && s.Modes[n-1].Rate > rate {
		n--
	}
	return s.Modes[:n]
}

// Mode returns the fastest mode in UpTo(rate).
func (s *Standard) Mode(rate mesh.Rate) *Mode {
	modes := s.UpTo(rate)
	return modes[len(modes)-1]
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
