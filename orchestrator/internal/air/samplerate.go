package air

import (
	"math"
	"math/rand/v2"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// rateControl chooses the modes toward one receiver.
type rateControl interface {
	// plan is called for each frame or batch of them.
	plan(now mesh.Instant, stream *rand.Rand)
	// mode returns that of an attempt, counted from 0, and whether it must take one frame only.
	mode(attempt int) (mode *phy.Mode, alone bool)
	record(now mesh.Instant, attempt, sent, delivered int)
}

// SampleRate is from Bicket, "Bit-rate Selection in Wireless Networks": send at
// the rate with the least airtime per delivered frame of late, and now and then
// try one that could do better.
const (
	sampleWindow = 10 // seconds
	sampleEvery  = 10 // frames
	// failureLimit frames in a row that fail at a rate rule it out for sampleWindow.
	failureLimit = 4

	// A frame's later attempts fall back, so that trying a rate costs no frame.
	sampleAttempts = 2 // the first ones, and then the best rate
	lowestAttempts = 2 // the last ones
)

// sizeClasses are the frame sizes that statistics are kept for: long frames
// favour other rates than short ones.
var sizeClasses = [...]int{250, 1600}

// peer is what a radio keeps separate statistics for.
type peer struct {
	radio   *Radio
	channel mesh.Channel
	size    int
}

type sampleRate struct {
	standard *phy.Standard
	size     int
	attempts int
	rates    []rateRecord // slowest first
	frames   int
	second   int64 // of the newest tally

	// The current frame's rates.
	first, best *rateRecord
}

type tally struct {
	airtime   time.Duration
	delivered int
}

type rateRecord struct {
	mode        *phy.Mode
	lossless    time.Duration
	seconds     [sampleWindow]tally
	sum         tally
	failures    int // frames in a row
	lastFailure mesh.Instant
}

// cost returns the airtime per delivered frame.
func (r *rateRecord) cost() time.Duration {
	if r.sum.delivered == 0 {
		return math.MaxInt64
	}
	return r.sum.airtime / time.Duration(r.sum.delivered)
}

func (r *rateRecord) ruledOut(now mesh.Instant) bool {
	return r.failures >= failureLimit && now.Sub(r.lastFailure) < sampleWindow*time.Second
}

func (r *Radio) samplerFor(to *Radio, size int) *sampleRate {
	key := peer{to, r.channel, sizeClasses[0]}
	if size > key.size {
		key.size = sizeClasses[1]
	}
	s := r.samplers[key]
	if s == nil {
		s = &sampleRate{standard: r.standard, size: key.size, attempts: r.settings.attempts()}
		for _, mode := range r.ownTerms.Modes {
			s.rates = append(s.rates, rateRecord{mode: mode, lossless: r.standard.Exchange(mode, key.size, 0)})
		}
		r.samplers[key] = s
	}
	return s
}

// plan chooses the rates of the next frame.
func (s *sampleRate) plan(now mesh.Instant, stream *rand.Rand) {
	s.forget(now)
	// With nothing delivered all costs tie, and the fastest rate left wins.
	s.best = &s.rates[0]
	for i := range s.rates {
		if r := &s.rates[i]; !r.ruledOut(now) && (r.cost() <= s.best.cost() || s.best.ruledOut(now)) {
			s.best = r
		}
	}
	s.first = s.best
	if s.frames++; s.frames%sampleEvery != 0 {
		return
	}
	candidates := 0
	for i := range s.rates {
		if r := &s.rates[i]; r != s.best && !r.ruledOut(now) && r.lossless < s.best.cost() {
			if candidates++; stream.IntN(candidates) == 0 {
				s.first = r
			}
		}
	}
}

// rate returns the record for one of the current frame's attempts, counted from 0.
func (s *sampleRate) rate(attempt int) *rateRecord {
	switch {
	case attempt < sampleAttempts:
		return s.first
	case attempt < s.attempts-lowestAttempts:
		return s.best
	default:
		return &s.rates[0]
	}
}

func (s *sampleRate) mode(attempt int) (*phy.Mode, bool) { return s.rate(attempt).mode, true }

func (s *sampleRate) record(now mesh.Instant, attempt, _, delivered int) {
	s.forget(now)
	r := s.rate(attempt)
	// A rate pays for the backoff that its own failures caused, not another's.
	own := 0
	for own < attempt && s.rate(attempt-own-1) == r {
		own++
	}
	airtime := s.standard.Exchange(r.mode, s.size, own)
	newest := &r.seconds[s.second%sampleWindow]
	newest.airtime += airtime
	r.sum.airtime += airtime
	switch {
	case delivered > 0:
		newest.delivered++
		r.sum.delivered++
		r.failures = 0
	case attempt+1 == s.attempts || s.rate(attempt+1) != r:
		r.failures++
		r.lastFailure = now
	}
}

// forget drops the tallies that have left the window.
func (s *sampleRate) forget(now mesh.Instant) {
	second := int64(time.Duration(now) / time.Second)
	for s.second = max(s.second, second-sampleWindow); s.second < second; {
		s.second++
		for i := range s.rates {
			r := &s.rates[i]
			old := &r.seconds[s.second%sampleWindow]
			r.sum.airtime -= old.airtime
			r.sum.delivered -= old.delivered
			*old = tally{}
		}
	}
}
