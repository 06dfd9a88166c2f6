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
	// QoSOverhead is DataOverhead between radios of 802.11n and later.
	QoSOverhead         = DataOverhead + 2
	BlockAckSize        = 32
	BlockAckRequestSize = 24
	// DelimiterSize goes before each frame of an A-MPDU.
	DelimiterSize = 4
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
	// DefaultAttempts is how often the standard tries a frame before it drops it.
	DefaultAttempts = 7
	// BlockAckWindow is how many sequence numbers a Block Ack covers.
	BlockAckWindow = 64
	// LongestAggregate is the most that a header can announce.
	LongestAggregate = 5484 * time.Microsecond
	// Lifetime is how long after its first attempt a frame is given up that Block Acks keep missing: 500 TU.
	Lifetime = 512 * time.Millisecond
)

// Standard is the timing and the set of bit rates of one amendment.
type Standard struct {
	Name       string
	Slot, SIFS time.Duration
	// MinWindow is the contention window of a first attempt, in slots.
	MinWindow  int
	Generation Generation
	// Modes are the bit rates of 802.11a, b and g that it has, slowest first.
	Modes []*Mode

	signalExtension time.Duration // after OFDM frames
	at2GHz          *Standard     // nil if the band changes nothing
}

// The standards. At 2.4 GHz all have the long slot that ad hoc networks use.
var (
	A = &Standard{Name: "802.11a", Slot: 9 * us, SIFS: 16 * us, MinWindow: 15, Generation: OFDM, Modes: ofdmModes}
	B = &Standard{Name: "802.11b", Slot: 20 * us, SIFS: 10 * us, MinWindow: 31, Generation: DSSS, Modes: dsssModes}
	G = &Standard{
		Name: "802.11g", Slot: 20 * us, SIFS: 10 * us, MinWindow: 15, Generation: OFDM,
		Modes: slices.SortedFunc(slices.Values(slices.Concat(dsssModes, ofdmModes)), func(a, b *Mode) int {
			return int(a.Rate - b.Rate)
		}),
		signalExtension: 6 * us,
	}
	n2GHz = G.extend("802.11n", HT, nil)
	N     = A.extend("802.11n", HT, n2GHz)
	// AC is for 5 GHz. Tuned to 2.4 GHz, such a radio is one of 802.11n.
	AC = A.extend("802.11ac", VHT, n2GHz)
	AX = A.extend("802.11ax", HE, G.extend("802.11ax", HE, nil))

	Standards = []*Standard{A, B, G, N, AC, AX}
)

func (s Standard) extend(name string, generation Generation, at2GHz *Standard) *Standard {
	s.Name, s.Generation, s.at2GHz = name, generation, at2GHz
	return &s
}

// On returns the standard as it is in a channel's band.
func (s *Standard) On(c mesh.Channel) *Standard {
	if s.at2GHz != nil && c.Band() == mesh.Band2GHz {
		return s.at2GHz
	}
	return s
}

// QoS reports whether the standard has EDCA and aggregation.
func (s *Standard) QoS() bool { return s.Generation >= HT }

// DefaultStandard returns the standard of a radio that names none.
func DefaultStandard(c mesh.Channel) *Standard {
	if c.Band() == mesh.Band2GHz {
		return G
	}
	return A
}

// EIFSExtension is what the wait grows by after a damaged frame.
func (s *Standard) EIFSExtension() time.Duration { return s.SIFS + s.Duration(s.Modes[0], ACKSize) }

const serviceAndTailBits = 22

// Duration returns the airtime of a frame or an A-MPDU of size bytes, MAC header included.
func (s *Standard) Duration(m *Mode, size int) time.Duration {
	bits := 8 * int64(size)
	if !m.OFDM() {
		return m.Preamble() + time.Duration(ceilDiv(bits*int64(mesh.Mbps), int64(m.Rate)))*us
	}
	return m.Preamble() + time.Duration(ceilDiv(serviceAndTailBits+bits, m.symbolBits))*m.symbol + s.signalExtension
}

// Capacity returns the most bytes whose Duration in an OFDM mode is within a time.
func (s *Standard) Capacity(m *Mode, within time.Duration) int {
	return int((int64((within-m.Preamble()-s.signalExtension)/m.symbol)*m.symbolBits - serviceAndTailBits) / 8)
}

// PayloadTime returns how far into the payload of an OFDM frame so many bytes reach.
func (m *Mode) PayloadTime(size int) time.Duration {
	return m.symbol * time.Duration(8*size) / time.Duration(m.symbolBits)
}

// Alone returns the bytes that a frame takes when it is not aggregated. From 802.11ac on it still has a delimiter.
func (m *Mode) Alone(size int) int {
	if m.Generation >= VHT {
		return size + DelimiterSize
	}
	return size
}

// Aggregated returns the size of an A-MPDU, which may be empty, once a frame has joined it.
func Aggregated(aggregate, frame int) int { return (aggregate+3)&^3 + DelimiterSize + frame }

// Decodes reports whether a radio of this standard understands the modulation of mode m.
func (s *Standard) Decodes(m *Mode) bool {
	if !m.OFDM() {
		return !s.Modes[0].OFDM()
	}
	return m.Generation <= s.Generation
}

// UpTo returns the first of some rising modes that are no faster than rate, and at least the slowest.
func UpTo(modes []*Mode, rate mesh.Rate) []*Mode {
	n := len(modes)
	for n > 1 && modes[n-1].Rate > rate {
		n--
	}
	return modes[:n]
}

// Mode returns the fastest of the Modes UpTo a rate.
func (s *Standard) Mode(rate mesh.Rate) *Mode {
	modes := UpTo(s.Modes, rate)
	return modes[len(modes)-1]
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
