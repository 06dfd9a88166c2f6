package propagation

import (
	"cmp"
	"math"

	"meshlab/orchestrator/internal/air/phy"
)

// Unheard is the loss between sites that do not affect each other.
var Unheard = phy.DB(math.Inf(1))

// Model gives the path loss over open ground. It never falls with distance.
type Model interface {
	Loss(distance Metres, frequency phy.Megahertz) phy.DB
}

// LogDistance loses Reference over the first metre, and 10 × Exponent dB more
// for each tenfold distance.
type LogDistance struct {
	Exponent  float64
	Reference phy.DB
}

// Loss implements Model.
func (m LogDistance) Loss(distance Metres, _ phy.Megahertz) phy.DB {
	return m.Reference + phy.DB(10*m.Exponent*math.Log10(float64(max(distance, 1))))
}

// Friis is free space.
type Friis struct{}

// Loss implements Model.
func (Friis) Loss(distance Metres, frequency phy.Megahertz) phy.DB {
	return phy.DB(20 * math.Log10(spreading(distance, frequency)))
}

// spreading is by how much an amplitude falls in free space.
func spreading(distance Metres, frequency phy.Megahertz) float64 {
	wavelength := 299.792458 / float64(frequency)
	return 4 * math.Pi * float64(max(distance, 1)) / wavelength
}

// TwoRay is free space up to the distance where the ground's reflection loses
// more, and falls with the fourth power of distance beyond.
type TwoRay struct {
	// Height is that of the antennas whose sites state none.
	Height Metres
}

// Loss implements Model.
func (m TwoRay) Loss(distance Metres, frequency phy.Megahertz) phy.DB {
	ratio := float64(distance / m.Height)
	reflected := phy.DB(40 * math.Log10(ratio))
	if ratio*ratio > 1.01*spreading(distance, frequency) { // well beyond it, one logarithm is enough
		return reflected
	}
	return max(Friis{}.Loss(distance, frequency), reflected)
}

// overHeights returns a model for two antennas. Two rays depend on the product of their heights.
func overHeights(model Model, a, b Metres) Model {
	if m, ok := model.(TwoRay); ok && a+b > 0 {
		return TwoRay{Metres(math.Sqrt(float64(cmp.Or(a, m.Height) * cmp.Or(b, m.Height))))}
	}
	return model
}

// kindest returns a model that loses no more than any pair of sites does.
func (f *Field) kindest(model Model) Model {
	if m, ok := model.(TwoRay); ok {
		return TwoRay{max(m.Height, f.highest)}
	}
	return model
}

// Fixed has the same loss between every pair. With Unheard it is the model "none".
type Fixed struct{ PathLoss phy.DB }

// Loss implements Model.
func (m Fixed) Loss(Metres, phy.Megahertz) phy.DB { return m.PathLoss }

// Range lets frames arrive intact within Reception, and be sensed and collide
// within Interference.
type Range struct{ Reception, Interference Metres }

// Loss implements Model. Paths in range have a Kind that sets their strength.
func (m Range) Loss(distance Metres, _ phy.Megahertz) phy.DB {
	if distance > m.Interference {
		return Unheard
	}
	return 0
}

// reach returns a distance beyond which the model loses more than limit.
func reach(m Model, frequency phy.Megahertz, limit phy.DB) Metres {
	const farthest = 1e9
	for distance := Metres(1); distance < farthest; distance *= 1.1 {
		if m.Loss(distance, frequency) > limit {
			return distance
		}
	}
	return Metres(math.Inf(1))
}
