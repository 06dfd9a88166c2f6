//go:build linux

package pace

import (
	"fmt"
	"math"
	"time"
)

// The host has fallen behind if it stalled for longer than stallLimit, or if
// more than lateShare of the hand-overs were later than lateLimit.
const (
	stallLimit = 250 * time.Millisecond
	lateLimit  = 10 * time.Millisecond
	lateShare  = 0.05
)

const stepsPerOctave = 4

// Lateness is the record of how long after the model's time nodes got their frames.
type Lateness struct {
	Worst           time.Duration
	handOvers, late int64
	histogram       [32 * stepsPerOctave]int64 // by the logarithm of microseconds
}

func (l *Lateness) add(behind time.Duration) {
	l.Worst = max(l.Worst, behind)
	l.handOvers++
	if behind > lateLimit {
		l.late++
	}
	step := int(stepsPerOctave * math.Log2(float64(max(behind.Microseconds(), 1))))
	l.histogram[min(step, len(l.histogram)-1)]++
}

// Percentile returns a lateness that this share of the hand-overs did not exceed.
func (l Lateness) Percentile(share float64) time.Duration {
	var sum int64
	for step, count := range l.histogram {
		if sum += count; float64(sum) >= share*float64(l.handOvers) {
			return min(l.Worst, time.Duration(math.Exp2(float64(step+1)/stepsPerOctave)*float64(time.Microsecond)))
		}
	}
	return l.Worst
}

// Complaint says how the host fell behind, or is empty if it kept up.
func (l Lateness) Complaint() string {
	switch {
	case float64(l.late) > lateShare*float64(l.handOvers):
		return fmt.Sprintf("%.0f%% of the frames reached their nodes over %v late, the worst by %v",
			100*float64(l.late)/float64(l.handOvers), lateLimit, l.Worst.Round(time.Millisecond))
	case l.Worst > stallLimit:
		return fmt.Sprintf("it stalled for %v", l.Worst.Round(time.Millisecond))
	}
	return ""
}
