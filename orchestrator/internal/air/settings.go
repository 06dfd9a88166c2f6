package air

import (
	"cmp"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// Values of Settings.Rate that are no bit rates.
const (
	// AutoRate lets SampleRate choose or, from 802.11n on, Minstrel-HT.
	AutoRate mesh.Rate = 0
	// ByMCS leaves it to Settings.MCS.
	ByMCS mesh.Rate = -1
)

// Settings are a radio's fixed properties. A rate or a width that the channel or the
// standard in force lacks is lowered to the next that it has.
type Settings struct {
	// Standard is nil for a radio that follows the band it is tuned to.
	Standard *phy.Standard
	Rate     mesh.Rate
	MaxRate  mesh.Rate
	// BroadcastRate is zero for the lowest rate.
	BroadcastRate mesh.Rate
	// ACKRate is the ceiling for ACK and CTS, unless it is zero.
	ACKRate mesh.Rate

	// LosesPreambles says where the frames that a measured link loses at every rate are lost: the radio does not notice
	// them. Otherwise it locks on to all, and loses them byte by byte.
	LosesPreambles bool
	RTS            bool
	// Attempts is how often a frame is tried before it is dropped; 0 is phy.DefaultAttempts.
	Attempts uint8

	// These count from 802.11n on. Beside AutoRate, MCS is a ceiling.
	MCS     phy.MCS
	Width   phy.Width
	Streams int
	Guard   time.Duration
	// Aggregate is the largest A-MPDU in bytes; 0 is none.
	Aggregate int

	Antenna propagation.Antenna
	// Distance is that of the longest link, for which the slot is stretched. If it is zero the radio finds out.
	Distance propagation.Metres

	TxPower      mesh.DBm
	Sensitivity  mesh.DBm
	CarrierSense mesh.DBm
	// Capture is the margin by which a later frame takes the receiver over; 0 is never.
	Capture phy.DB
	// ImplementationLoss is how much more SINR the receiver needs than the textbook's.
	ImplementationLoss phy.DB

	Queue       int
	SwitchDelay time.Duration
}

// StandardOn returns the standard in force on a channel.
func (s *Settings) StandardOn(channel mesh.Channel) *phy.Standard {
	if s.Standard != nil {
		return s.Standard.On(channel)
	}
	return phy.DefaultStandard(channel)
}

// FormatOn returns the best that the radio can do on a channel.
func (s *Settings) FormatOn(channel mesh.Channel) phy.Format {
	standard := s.StandardOn(channel)
	if !standard.QoS() {
		return phy.Format{Generation: standard.Generation, Width: phy.Narrow, Streams: 1}
	}
	return phy.Format{Generation: standard.Generation, Width: phy.Widest(channel, s.Width).Width, Streams: s.Streams, Guard: s.Guard}
}

// SpanOn returns the part of the spectrum that the radio takes on a channel.
func (s *Settings) SpanOn(channel mesh.Channel) phy.Span {
	return phy.Span{Primary: channel, Width: s.FormatOn(channel).Width}
}

// reckonsDistance reports whether signals to and from the radio take time. Those among radios of 802.11a, b and g
// do not, unless one is built for long links: the papers' simulators and testbeds had no coverage classes.
func (s *Settings) reckonsDistance() bool {
	return s.Standard != nil && s.Standard.QoS() || s.Antenna != propagation.Antenna{} || s.Distance > 0
}

func (s *Settings) attempts() int { return int(cmp.Or(s.Attempts, phy.DefaultAttempts)) }

// Response returns the mode in which the radio answers a frame.
func (s *Settings) Response(to *phy.Mode) *phy.Mode {
	mode := to.Response()
	switch {
	case s.ACKRate == 0 || mode.Rate <= s.ACKRate:
		return mode
	case mode.OFDM():
		return phy.A.Mode(s.ACKRate)
	}
	return phy.B.Mode(s.ACKRate)
}
