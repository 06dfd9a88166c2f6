package air

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// AutoRate, as Settings.Rate, lets SampleRate choose.
const AutoRate mesh.Rate = 0

// Settings are a radio's fixed properties. A rate that the standard in force
// lacks is lowered to the next that it has.
type Settings struct {
	// Standard is nil for a radio that follows the band it is tuned to.
	Standard *phy.Standard
	Rate     mesh.Rate
	MaxRate  mesh.Rate
	// BroadcastRate is zero for the lowest rate.
	BroadcastRate mesh.Rate
	// ACKRate is the ceiling for ACK and CTS, unless it is zero.
	ACKRate mesh.Rate

	TxPower      mesh.DBm
	Sensitivity  mesh.DBm
	CarrierSense mesh.DBm
	// Capture is the margin by which a later frame takes the receiver over; 0 is never.
	Capture phy.DB

	RTS         bool
	Queue       int
	SwitchDelay time.Duration
}

// StandardOn returns the standard in force on a channel.
func (s Settings) StandardOn(channel mesh.Channel) *phy.Standard {
	if s.Standard != nil {
		return s.Standard
	}
	return phy.DefaultStandard(channel)
}

// UnicastModes returns the modes that unicast frames may go at, slowest first.
func (s Settings) UnicastModes(channel mesh.Channel) []*phy.Mode {
	if s.Rate == AutoRate {
		return s.StandardOn(channel).UpTo(s.MaxRate)
	}
	modes := s.StandardOn(channel).UpTo(s.Rate)
	return modes[len(modes)-1:]
}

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
