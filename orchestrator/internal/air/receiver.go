package air

import (
	"math"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// receiver follows the power at a radio's antenna and the frame that it decodes.
type receiver struct {
	total phy.Milliwatts
	// sensed leaves out the signals that began within the last SenseTime.
	sensed phy.Milliwatts
	peak   phy.Milliwatts // the highest total since the candidate began
	// candidate is the strongest frame in its first SenseTime that the radio could lock on to.
	candidate *link
	locked    *link
	// harmless is the total up to which the locked frame suffers nothing, and infinite
	// without one. Most changes of the total stay under it, and need no scoring.
	harmless phy.Milliwatts
	signals  int

	scored          mesh.Instant // how far the hazards reach
	header, payload phy.Hazard
}

var unlimited = phy.Milliwatts(math.Inf(1))

func (rx *receiver) unlock() { rx.locked, rx.harmless = nil, unlimited }

func (rx *receiver) add(power phy.Milliwatts) {
	rx.signals++
	if rx.total += power; rx.candidate != nil {
		rx.peak = max(rx.peak, rx.total)
	}
}

func (rx *receiver) remove(power phy.Milliwatts, sensed bool) {
	rx.total -= power
	if sensed {
		rx.sensed -= power
	}
	if rx.signals--; rx.signals == 0 {
		rx.total, rx.sensed = 0, 0 // sheds rounding errors
	}
}

// consider makes a frame that has just arrived the candidate, if it can be.
func (r *Radio) consider(l *link, tx *transmission) {
	rx := &r.rx
	switch {
	case r.channel != tx.channel:
		r.noteAside(l)
	case l.power < r.sensitivity || tx.kind == noiseBurst || !l.carries:
		l.miss = WeakSignal
		if l.path.Deliveries != nil {
			l.miss = LinkLoss
		}
	case (tx.mode.Generation != r.format.Generation || r.access.edca) && !r.decodes(tx.mode):
		l.miss = WrongStandard
	case r.sending():
		l.miss = HalfDuplex
	case !l.plain && r.settings.LosesPreambles && r.stream.Float64() >= l.noticed():
		l.miss = LinkLoss
	default:
		l.miss = Collision
		free := rx.locked == nil || r.capture > 0 && l.power >= rx.locked.power.Times(r.capture)
		if free && (rx.candidate == nil || l.power > rx.candidate.power) {
			rx.candidate, rx.peak = l, rx.total
		}
	}
}

func (r *Radio) decodes(mode *phy.Mode) bool { return r.standard.Decodes(mode) && r.format.Holds(mode) }

func (r *Radio) noteAside(l *link) {
	if l.miss = OffChannel; r.band.Width > phy.Narrow {
		r.aside = append(r.aside, l)
	}
}

// interference returns the part of a total power that disturbs a frame. One that is narrower than the radio's
// channel is spared what falls beside it.
func (r *Radio) interference(l *link, total phy.Milliwatts) phy.Milliwatts {
	if len(r.aside) > 0 {
		total -= r.beside(l)
	}
	if total <= l.power {
		return 0
	}
	return total - l.power
}

func (r *Radio) beside(l *link) (power phy.Milliwatts) {
	if own := l.tx.band; own.Width < r.band.Width {
		for _, other := range r.aside {
			shares := other.tx.band.shares
			power += other.power.Times(1 - shares[own.id]/shares[r.band.id])
		}
	}
	return power
}

// gain is what a radio's antennas give a payload that has fewer streams, by combining. Headers have one stream.
func (r *Radio) gain(mode *phy.Mode) phy.Ratio {
	if mode.Streams == 1 {
		return r.diversity
	}
	return r.diversity / phy.Ratio(mode.Streams)
}

func (r *Radio) tryLock(l *link) {
	r.rx.candidate = nil
	mode, interference := l.tx.mode, r.rx.peak-l.power
	if interference != 0 {
		interference = r.interference(l, r.rx.peak)
	}
	if l.locks(mode, l.power, interference) {
		r.lock(l)
	} else if !l.locks(mode, l.power, 0) {
		l.miss = WeakSignal
	}
}

func (r *Radio) lock(l *link) {
	rx := &r.rx
	if rx.locked != nil {
		r.abandon(Captured)
	}
	rx.locked, rx.scored, rx.header, rx.payload = l, r.now(), 0, 0
	needed := l.tx.flawless * r.handicap
	if l.path.Kind == propagation.InRange {
		needed = max(needed, rangeSINR)
	}
	rx.harmless = l.power + l.power/phy.Milliwatts(needed) - l.noise(l.tx.mode)
	if l.tx.aggregated() {
		r.beginParts(l.tx)
	}
	r.refresh()
	r.noteLock()
}

// abandon gives up the frames that the radio is receiving or about to.
func (r *Radio) abandon(cause Cause) {
	rx := &r.rx
	if rx.candidate != nil {
		rx.candidate.miss, rx.candidate = cause, nil
	}
	if l := rx.locked; l != nil {
		r.counters.Airtime.Overheard += r.now().Sub(l.tx.start) - phy.SenseTime
		if l.miss = cause; r.parts != nil {
			r.parts.timer.Stop()
		}
		rx.unlock()
	}
}

// score adds the stretch that ends now to the locked frame's hazards. It must
// run before every change of the total power.
func (r *Radio) score(now mesh.Instant) {
	if r.rx.total > r.rx.harmless {
		r.suffer(now)
	}
	r.rx.scored = now
}

func (r *Radio) suffer(now mesh.Instant) {
	rx := &r.rx
	l := rx.locked
	tx, mode := l.tx, l.tx.mode
	from, to := rx.scored.Sub(tx.start), now.Sub(tx.start)
	var interference phy.Milliwatts
	if rx.signals > 1 {
		interference = r.interference(l, rx.total)
	}
	sinr := l.sinr(mode, l.power, interference)
	fatal := l.path.Kind == propagation.InRange && sinr < rangeSINR && to > from
	rx.header += mode.Header().Hazard(r.diversity*sinr, min(to, mode.HeaderEnd())-max(from, mode.HeaderStart()))
	switch {
	case tx.aggregated():
		r.parts.suffer(tx, r.gain(mode)*sinr, from, to, fatal)
	case fatal:
		rx.payload = phy.Hazard(math.Inf(1))
	default:
		rx.payload += mode.Hazard(r.gain(mode)*sinr, to-max(from, mode.Preamble()))
	}
}

// frameEnds reports whether the radio has received the locked frame, or any of the A-MPDU.
func (r *Radio) frameEnds(l *link) bool {
	tx := l.tx
	r.rx.unlock()
	var intact uint64 // a bit for each frame
	passed := 0
	if tx.aggregated() {
		passed = r.parts.judged
		intact = r.judgeRest(l)
	} else if r.rx.header+r.rx.payload == 0 && l.plain && l.path.BurstLoss == 0 && !tx.cut || r.decode(l) {
		intact = 1
	}
	received := intact != 0 && !tx.cut
	airtime := r.now().Sub(tx.start) - phy.SenseTime
	if received && (tx.to == r || tx.broadcast && !tx.from.foreign()) {
		r.counters.Airtime.Receiving += airtime
	} else {
		r.counters.Airtime.Overheard += airtime
	}
	if !received || tx.from.foreign() {
		r.counters.Airtime.Foreign += airtime
	}
	if intact != 0 && r.medium.monitors != nil {
		tx.show(r, l, intact)
	}
	if received && tx.to != r && !tx.broadcast {
		r.reserve(tx)
	}
	if received && tx.to == r {
		r.answer(tx)
		r.takeAnswer(tx)
	}
	if r.exchange.overdue {
		r.concludeAttempt(nil)
	}
	r.refresh()
	if received && (tx.to == r || tx.broadcast || r.promiscuous) {
		for index := passed; index < len(tx.frames); index++ {
			if intact>>index&1 != 0 {
				r.passUp(l, index)
			}
		}
	}
	return received
}

// decode draws the fate of the lone frame that has just ended.
func (r *Radio) decode(l *link) bool {
	rx, tx := &r.rx, l.tx
	intact, draw := r.draw(l, rx.header+rx.payload, tx.size, tx.length)
	if !intact && !tx.cut && draw < rx.header.Success() {
		r.access.eifsEnd = r.now().Add(r.standard.EIFSExtension())
	}
	return intact
}

// draw decides on a frame that has suffered a hazard, and returns the number that it drew if the frame is lost.
func (r *Radio) draw(l *link, hazard phy.Hazard, size int, length time.Duration) (intact bool, draw float64) {
	tx := l.tx
	success := hazard.Success()
	if l.path.Deliveries != nil {
		success *= l.spared(tx.mode, size)
	}
	if tx.cut {
		l.miss = NodeDown
		return false, 0
	}
	unhurried := success
	if l.path.BurstLoss > 0 && tx.kind == DataFrame {
		success *= 1 - l.path.BurstLoss*min(1, float64(tx.burst)/burstRamp)
	}
	if success == 1 {
		return true, 0
	}
	// One draw against nested chances also tells what did the damage.
	if draw = r.stream.Float64(); draw < success {
		return true, 0
	}
	switch {
	case tx.to != r && !tx.broadcast: // nobody asks why
	case draw < unhurried:
		l.miss = BurstLoss
	case draw < l.quietSuccess(l.power, tx.mode, size, length):
		l.miss = Collision
	case l.path.Deliveries != nil:
		l.miss = LinkLoss
	default:
		l.miss = WeakSignal
	}
	return false, draw
}
