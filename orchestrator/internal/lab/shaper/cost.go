package shaper

import (
	"math"
	"sync"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
)

// cost is the time that a frame takes, in seconds.
type cost struct {
	// onAir is how long its signals last, channel what it keeps from the other stations, and own what it takes its sender.
	onAir, channel, own float64
	attempts            float64
}

func (c *cost) add(times float64, other cost) {
	c.onAir, c.channel, c.own = c.onAir+times*other.onAir, c.channel+times*other.channel, c.own+times*other.own
	c.attempts += times * other.attempts
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (c cost) alone() time.Duration { return seconds(c.own) }

// within is the time for a station that has a share of the channel.
func (c cost) within(share float64) time.Duration { return seconds(max(c.own, c.channel/share)) }

// attemptRate is the chance that one of so many saturated stations sends in a slot, by Bianchi, "Performance
// Analysis of the IEEE 802.11 Distributed Coordination Function".
func attemptRate(t *air.Terms, stations int) float64 {
	s := t.Standard
	key := struct{ window, attempts, stations int }{s.MinWindow, t.Attempts(), stations}
	if known, ok := attemptRates.Load(key); ok {
		return known.(float64)
	}
	rate := 0.0
	for step := 0.5; step > 1e-6; step /= 2 {
		collision, attempts, slots := 1-math.Pow(1-rate-step, float64(stations-1)), 0.0, 0.0
		for attempt := range t.Attempts() {
			reached := math.Pow(collision, float64(attempt))
			attempts, slots = attempts+reached, slots+reached*(1+float64(s.Window(attempt))/2)
		}
		if rate+step < attempts/slots {
			rate += step
		}
	}
	attemptRates.Store(key, rate)
	return rate
}

var attemptRates sync.Map

// way is how frames are sent.
type way struct {
	terms *air.Terms
	mode  *phy.Mode
	group bool
	// batch is how many go at once.
	batch int
}

// onAir takes a size with phy.DataOverhead, as all in this package do.
func (w way) onAir(size int) time.Duration {
	return w.terms.Duration(w.mode, size+w.terms.Overhead-phy.DataOverhead, w.batch)
}

// full returns the way of a queue that never runs dry.
func (w way) full(size int) way {
	if !w.group {
		w.batch = w.terms.Batch(w.mode, size+w.terms.Overhead-phy.DataOverhead)
	}
	return w
}

// attemptCost is one frame's part. It shares the idle slots, and the time of collisions, among the stations that contend.
func (st *station) attemptCost(w way, size, attempt int) cost {
	s := w.terms.Standard
	onAir, wait := w.onAir(size), s.Contention(mesh.BestEffort).Wait
	busy := wait + onAir
	if !w.group {
		busy += w.terms.Answer(w.mode, w.batch)
	}
	if handshake := w.terms.Handshake(); handshake > 0 && !w.group {
		if busy += handshake; attempt > 0 { // what failed was most likely the RTS
			onAir, busy = s.Duration(w.terms.Lowest, phy.RTSSize), wait+handshake
		}
	}
	rate, n := attemptRate(w.terms, st.contenders), float64(st.contenders)
	idle := math.Pow(1-rate, n)
	channel := (idle*s.Slot.Seconds() + (1-idle)*busy.Seconds()) / (n * rate)
	if handshake := w.terms.Handshake(); w.batch > 1 && handshake > 0 { // only the RTS collides, which is no attempt of the frames
		clean := n * rate * idle / (1 - rate)
		channel = busy.Seconds() + (idle*s.Slot.Seconds()+(1-idle-clean)*(wait+handshake).Seconds())/clean
	}
	var c cost
	c.add(1/float64(w.batch), cost{onAir: onAir.Seconds(), attempts: 1, channel: channel, own: (busy + time.Duration(s.Window(attempt))*s.Slot/2).Seconds()})
	return c
}

// frameCost is the mean over the attempts, each of which has a chance of success. A frame that an A-MPDU has lost
// goes with the next, and does not widen the contention window.
func (st *station) frameCost(w way, size int, success float64) (c cost) {
	if w.batch > 1 {
		c.add(1/max(success, leastShare), st.attemptCost(w, size, 0))
		return c
	}
	for attempt, reached := 0, 1.0; attempt < w.terms.Attempts() && reached > 1e-4; attempt, reached = attempt+1, reached*(1-success) {
		c.add(reached, st.attemptCost(w, size, attempt))
	}
	return c
}

// paceOf draws a line through the times of a short and a long frame, by their Ethernet sizes.
func (st *station) paceOf(w way, success float64, duration func(cost) time.Duration) Pace {
	const span = phy.ReferenceSize - headerGrowth
	short, long := duration(st.frameCost(w, headerGrowth, success)), duration(st.frameCost(w, phy.ReferenceSize, success))
	return Pace{short, mesh.Rate(8 * span / max(long-short, time.Microsecond).Seconds())}
}

// overlap returns the chance that a hidden station is on the air when a frame begins, and that it is not but
// begins before the frame ends. Its pauses are taken to be exponential.
func overlap(onAir float64, theirs, ours time.Duration) (earlier, later float64) {
	onAir = min(onAir, 0.999)
	return onAir, (1 - onAir) * -math.Expm1(-onAir/(1-onAir)*float64(ours)/float64(max(theirs, 1)))
}
