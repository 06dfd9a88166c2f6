package phy

import (
	"math"

	"meshlab/nodeimage/mesh"
)

// Megahertz is a frequency.
type Megahertz float64

// Frequency returns a channel's centre frequency.
func Frequency(c mesh.Channel) Megahertz {
	switch {
	case c < 14:
		return 2407 + 5*Megahertz(c)
	case c == 14:
		return 2484
	default:
		return 5000 + 5*Megahertz(c)
	}
}

const (
	width2GHz Megahertz = 22
	// neighbourSpacing reaches from channel 1 to 6, and from 36 to 40.
	neighbourSpacing Megahertz = 25
)

// Coupling returns the share of a signal on one channel that a receiver on
// another picks up. In the 2.4 GHz band that is the overlap of two flat
// spectra. Neighbouring channels in either band couple by at least leakage.
func Coupling(a, b mesh.Channel, leakage Ratio) Ratio {
	if a == b {
		return 1
	}
	apart := Megahertz(math.Abs(float64(Frequency(a) - Frequency(b))))
	switch {
	case apart > neighbourSpacing:
		return 0
	case a.Band() == mesh.Band2GHz:
		return max(Ratio(1-apart/width2GHz), leakage)
	default:
		return leakage
	}
}
