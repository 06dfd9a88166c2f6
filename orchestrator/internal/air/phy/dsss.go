package phy

import (
	"math"
	"sync"
)

// 802.11b's bit error rates are the textbook ones for differential PSK, and
// for CCK those of biorthogonal signals. They are the curves that ns-3 uses.

// spreading is the 22 MHz of a signal over a million symbols a second.
const spreading = 22

func dbpskError(sinr Ratio) float64 {
	ebN0 := spreading * float64(sinr)
	if ebN0 > 40 {
		return 0
	}
	return math.Exp(-ebN0) / 2
}

func dqpskError(sinr Ratio) float64 {
	ebN0 := spreading * float64(sinr) / 2
	if ebN0 > 70 {
		return 0
	}
	scale := (math.Sqrt2 + 1) / math.Sqrt(8*math.Pi*math.Sqrt2)
	return min(0.5, scale/math.Sqrt(ebN0)*math.Exp(-(2-math.Sqrt2)*ebN0))
}

// cckError treats a CCK symbol as one 16-ary biorthogonal word at 5.5 Mbit/s,
// and as two that share its energy at 11 Mbit/s. A word carries 4 bits.
func cckError(words float64) func(Ratio) float64 {
	const symbolsPerMicrosecond = 1.375
	return func(sinr Ratio) float64 {
		esN0 := spreading / symbolsPerMicrosecond * float64(sinr) / (2 * words)
		return -math.Expm1(math.Log1p(-wordError(math.Sqrt(2*esN0))) / 4)
	}
}

const (
	amplitudeStep  = 0.05
	amplitudeSteps = 240 // the word error is under 1e-15 beyond
)

// wordError interpolates integrateWordError.
func wordError(amplitude float64) float64 {
	if amplitude >= amplitudeStep*amplitudeSteps {
		return 0
	}
	table := logWordErrors()
	whole, part := math.Modf(amplitude / amplitudeStep)
	i := min(int(whole), amplitudeSteps-1)
	return math.Exp(table[i] + part*(table[i+1]-table[i]))
}

var logWordErrors = sync.OnceValue(func() []float64 {
	table := make([]float64, amplitudeSteps+1)
	for i := range table {
		table[i] = math.Log(integrateWordError(float64(i) * amplitudeStep))
	}
	return table
})

// integrateWordError returns the chance that the right correlator's output, a
// unit normal around amplitude, is negative or is outdone by one of 7 others.
func integrateWordError(amplitude float64) float64 {
	const step, others = 0.05, 7
	sum := math.Erfc(amplitude/math.Sqrt2) / 2
	for x := step / 2; x < amplitude+8; x += step {
		density := math.Exp(-(x-amplitude)*(x-amplitude)/2) / math.Sqrt(2*math.Pi)
		sum += step * density * -math.Expm1(others*math.Log1p(-math.Erfc(x/math.Sqrt2)))
	}
	return sum
}
