package air

import (
	"math"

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
		l.miss = OffChannel
	case l.power < r.sensitivity || tx.kind == noiseBurst || !l.carries:
		l.miss = WeakSignal
		if l.path.Deliveries != nil {
			l.miss = LinkLoss
		}
	case !r.standard.Decodes(tx.mode):
		l.miss = WrongStandard
	case r.sending():
		l.miss = HalfDuplex
	default:
		l.miss = Collision
		free := rx.locked == nil || r.capture > 0 && l.power >= rx.locked.power.Times(r.capture)
		if free && (rx.candidate == nil || l.power > rx.candidate.power) {
			rx.candidate, rx.peak = l, rx.total
		}
	}
}

func (r *Radio) tryLock(l *link) {
	r.rx.candidate = nil
	if l.sinr(l.power, max(0, r.rx.peak-l.power)) >= lockSINR {
		r.lock(l)
	} else if l.sinr(l.power, 0) < lockSINR {
		l.miss = WeakSignal
	}
}

func (r *Radio) lock(l *link) {
	rx := &r.rx
	if rx.locked != nil {
		r.abandon(Captured)
	}
	rx.locked, rx.scored, rx.header, rx.payload = l, r.now(), 0, 0
	needed := l.from.tx.flawless
	if l.path.Kind == propagation.InRange {
		needed = max(needed, rangeSINR)
	}
	rx.harmless = l.power + l.power/phy.Milliwatts(needed) - l.noise()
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
		r.counters.Airtime.Overheard += r.now().Sub(l.from.tx.start) - phy.SenseTime
		l.miss = cause
		rx.unlock()
	}
}

// score adds the stretch that ends now to the locked frame's hazards. It must
// run before every change of the total power.
func (rx *receiver) score(now mesh.Instant) {
	if rx.total > rx.harmless {
		rx.suffer(now)
	}
	rx.scored = now
}

func (rx *receiver) suffer(now mesh.Instant) {
	l := rx.locked
	tx := &l.from.tx
	from, to := rx.scored.Sub(tx.start), now.Sub(tx.start)
	var interference phy.Milliwatts
	if rx.signals > 1 {
		interference = max(0, rx.total-l.power)
	}
	sinr := l.sinr(l.power, interference)
	if l.path.Kind == propagation.InRange && sinr < rangeSINR && to > from {
		rx.payload = phy.Hazard(math.Inf(1))
	}
	headerEnd := tx.mode.HeaderEnd()
	rx.header += tx.mode.Header().Hazard(sinr, min(to, headerEnd)-max(from, tx.mode.HeaderStart()))
	rx.payload += tx.mode.Hazard(sinr, to-max(from, headerEnd))
}

// frameEnds reports whether the radio has received the locked frame intact.
func (r *Radio) frameEnds(l *link) bool {
	tx := &l.from.tx
	r.rx.unlock()
	intact := r.rx.header+r.rx.payload == 0 && l.plain && l.path.BurstLoss == 0 && !tx.cut || r.decode(l)
	airtime := r.now().Sub(tx.start) - phy.SenseTime
	if intact && (tx.to == r || tx.broadcast && !l.from.foreign()) {
		r.counters.Airtime.Receiving += airtime
	} else {
		r.counters.Airtime.Overheard += airtime
	}
	if !intact || l.from.foreign() {
		r.counters.Airtime.Foreign += airtime
	}
	if intact && r.medium.monitors != nil {
		r.medium.show(l.from.sighting(r, l))
	}
	r.receptionEnded(l, intact)
	return intact
}

// decode draws the fate of the frame that has just ended.
func (r *Radio) decode(l *link) bool {
	rx, tx := &r.rx, &l.from.tx
	success := (rx.header + rx.payload).Success()
	if l.path.Deliveries != nil {
		success *= l.path.Deliveries.Success(tx.mode.Rate, tx.size)
	}
	if tx.cut {
		l.miss = NodeDown
		return false
	}
	unhurried := success
	if l.path.BurstLoss > 0 && tx.kind == DataFrame {
		success *= 1 - l.path.BurstLoss*min(1, float64(tx.burst)/burstRamp)
	}
	if success == 1 {
		return true
	}
	// One draw against nested chances also tells what did the damage.
	draw := r.stream.Float64()
	if draw < success {
		return true
	}
	switch {
	case tx.to != r && !tx.broadcast: // nobody asks why
	case draw < unhurried:
		l.miss = BurstLoss
	case draw < l.quietSuccess(l.power, tx.mode, tx.size, tx.length):
		l.miss = Collision
	case l.path.Deliveries != nil:
		l.miss = LinkLoss
	default:
		l.miss = WeakSignal
	}
	if draw < rx.header.Success() {
		r.access.eifsEnd = r.now().Add(r.standard.EIFSExtension())
	}
	return false
}
