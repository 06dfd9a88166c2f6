package air

import (
	"slices"

	"meshlab/nodeimage/mesh"
)

// A frame touches each radio in range three times, and these loops are where a run's time goes. At most radios
// it only changes the sums of power, so that case makes no call.

// signalsStart finds the radios that the frame affects, and adds its power to theirs.
func (tx *transmission) signalsStart() {
	heard, count := slices.Grow(tx.heard[:0], len(tx.tuned))[:len(tx.tuned)], 0
	for _, l := range tx.tuned {
		to := l.to
		inTune := to.state == listening && to.band == tx.band
		if inTune && !l.fades {
			l.power, l.stay = l.mean, to.stay
		} else if !l.arrive(tx) {
			if to.state == listening && tx.broadcast && tx.expectedOver(l) { // it has faded away
				tx.missedBy(to, WeakSignal)
			}
			continue
		}
		heard[count] = l
		count++
		to.score(tx.start)
		to.rx.add(l.power)
		if l.miss = WeakSignal; l.power >= to.sensitivity || !l.plain || !inTune {
			to.consider(l, tx)
		}
	}
	tx.heard = heard[:count]
}

// signalsSensed lets them lock on to the frame, or defer to it.
func (tx *transmission) signalsSensed() {
	for _, l := range tx.heard {
		if !l.present() {
			continue
		}
		to := l.to
		if to.rx.sensed += l.power; to.rx.candidate == l {
			to.tryLock(l)
		}
		if to.rx.sensed >= to.busyFrom {
			to.refresh()
		}
	}
}

// signalsEnd takes the frame's power away again, and counts where it was missed.
func (tx *transmission) signalsEnd(now mesh.Instant, sensed bool) {
	if tx.from.medium.wide {
		tx.leaveAsides(now)
	}
	reached := false
	for _, l := range tx.heard {
		to, received := l.to, false
		if rx := &to.rx; l.present() {
			to.score(now)
			rx.remove(l.power, sensed)
			switch {
			case rx.locked == l:
				received = to.frameEnds(l)
			case rx.candidate == l: // only a frame that was cut is this short
				rx.candidate, l.miss = nil, NodeDown
				to.refresh()
			case rx.sensed < to.freeUnder && rx.locked == nil:
				to.refresh()
			}
		}
		if to == tx.to {
			if reached = true; !received {
				tx.missed(l.miss, tx.uncounted(), tx.start)
			}
		} else if tx.broadcast && !received && tx.expectedOver(l) {
			tx.missedBy(to, l.miss)
		}
	}
	if !reached && tx.to != nil && !tx.elsewhere {
		tx.missed(tx.to.whyUnreached(tx.channel), tx.uncounted(), tx.start)
	}
}

// leaveAsides takes the frame off the lists of the wide radios that it lies aside of.
func (tx *transmission) leaveAsides(now mesh.Instant) {
	for _, l := range tx.heard {
		if i := slices.Index(l.to.aside, l); i >= 0 {
			l.to.score(now)
			l.to.aside = slices.Delete(l.to.aside, i, i+1)
		}
	}
}

func (tx *transmission) uncounted() int64 { return int64(max(1, len(tx.frames)) - tx.counted) }
