package air

import (
	"math"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/event"
)

// access says when the radio may next send. A backoff is not ticked; it is
// worked out from the start of the quiet when it freezes.
type access struct {
	// occupied is physical carrier sense.
	occupied bool
	// frozen adds the radio's other reasons not to count: it is deaf, or
	// waits for an answer.
	frozen bool
	// edca says that all backoffs are in use, by mesh.Class. The DCF has only the first.
	edca          bool
	occupiedSince mesh.Instant

	// A count starts its Wait after the latest of these.
	quietSince, nav, eifsEnd mesh.Instant
	// rtsNAV is what nav becomes if a frame follows the RTS that set it.
	rtsNAV mesh.Instant

	timer    *event.Timer
	backoffs [classes]backoff
}

const classes = 4

// byUrgency settles a tie among a radio's own classes.
var byUrgency = [classes]mesh.Class{mesh.Voice, mesh.Video, mesh.BestEffort, mesh.Background}

// backoff is the count of one class.
type backoff struct {
	// wanted says that the class has a frame to send.
	wanted bool
	slots  int // left when the count last started
	// restarted counts like access.quietSince, for this class alone.
	restarted mesh.Instant
	phy.Contention
	window int // slots
}

func (a *access) inUse() []backoff {
	if a.edca {
		return a.backoffs[:]
	}
	return a.backoffs[:1]
}

// follow takes over a standard's timing.
func (r *Radio) follow(standard *phy.Standard) {
	r.standard = standard
	for class := range r.access.inUse() {
		r.access.backoffs[class].Contention = standard.Contention(mesh.Class(class))
	}
}

func (a *access) forget() {
	a.nav, a.rtsNAV, a.eifsEnd = 0, 0, 0
	for class := range a.inUse() {
		b := &a.backoffs[class]
		b.window, b.slots = b.MinWindow, 0
	}
}

func (a *access) countStart(b *backoff) mesh.Instant {
	return max(a.quietSince, a.nav, a.eifsEnd, b.restarted).Add(b.Wait)
}

func (r *Radio) countEnd(b *backoff) mesh.Instant {
	return r.access.countStart(b).Add(time.Duration(b.slots) * r.standard.Slot)
}

// slotsLeft is for a count that is not frozen.
func (r *Radio) slotsLeft(b *backoff) int {
	quiet := r.now().Sub(r.access.countStart(b))
	if quiet < 0 {
		return b.slots
	}
	return max(0, b.slots-int(quiet/r.standard.Slot)-b.HeadStart)
}

// refresh freezes or resumes the counts after anything that may have changed
// the state of the medium.
func (r *Radio) refresh() {
	a := &r.access
	occupied := r.rx.locked != nil || r.rx.sensed >= r.carrierSense || r.sending()
	if occupied != a.occupied {
		a.occupied = occupied
		if occupied {
			a.occupiedSince, r.busyFrom, r.freeUnder = r.now(), unlimited, r.carrierSense
		} else {
			r.busyFrom, r.freeUnder = r.carrierSense, -unlimited
			r.counters.Airtime.Busy += r.now().Sub(a.occupiedSince)
		}
	}
	frozen := occupied || r.state != listening || r.exchange.awaited != noFrame
	switch {
	case frozen == a.frozen:
	case frozen:
		if b := &a.backoffs[0]; b.slots > 0 {
			b.slots = r.slotsLeft(b)
		}
		if a.edca {
			r.freezeOthers()
		}
		a.frozen = true
		a.timer.Stop()
	default:
		if a.frozen, a.quietSince = false, r.now(); a.edca {
			r.contendForAll()
		} else if b := &a.backoffs[0]; b.wanted { // as contend does, without the call
			a.timer.Set(r.countEnd(b))
		}
	}
}

func (r *Radio) freezeOthers() {
	for class := 1; class < classes; class++ {
		if b := &r.access.backoffs[class]; b.slots > 0 {
			b.slots = r.slotsLeft(b)
		}
	}
}

// contend schedules the next attempt, if there is a frame and the counts run.
func (r *Radio) contend() {
	switch a := &r.access; {
	case a.frozen:
	case a.edca:
		r.contendForAll()
	case a.backoffs[0].wanted:
		a.timer.Set(max(r.now(), r.countEnd(&a.backoffs[0])))
	}
}

func (r *Radio) contendForAll() {
	const never = mesh.Instant(math.MaxInt64)
	a, first := &r.access, never
	for class := range a.backoffs {
		if b := &a.backoffs[class]; b.wanted {
			first = min(first, r.countEnd(b))
		}
	}
	if first != never {
		a.timer.Set(max(r.now(), first))
	}
}

// winner returns the class whose count has ended. Less urgent ones that end with it back off as after a collision.
func (r *Radio) winner() (winner mesh.Class) {
	a, found := &r.access, false
	if !a.edca {
		return mesh.BestEffort
	}
	for _, class := range byUrgency {
		switch b := &a.backoffs[class]; {
		case !b.wanted || r.countEnd(b) > r.now():
		case !found:
			winner, found = class, true
		default:
			b.restarted = r.now()
			r.backOffLonger(b)
		}
	}
	return winner
}

// wake prepares for a frame that enters an empty queue. If the count has run out, the frame backs off only when
// the medium is busy. Otherwise it goes after DIFS or, under EDCA, at the next slot boundary.
func (r *Radio) wake(b *backoff) {
	a := &r.access
	switch {
	case b.slots > 0 && (a.frozen || r.slotsLeft(b) > 0):
	case a.frozen || a.nav > r.now():
		r.drawBackoff(b)
	case !a.edca:
		b.slots, b.restarted = 0, r.now()
	default:
		if quiet := r.now().Sub(a.countStart(b)); quiet > 0 {
			b.restarted = r.now().Add((r.standard.Slot-quiet%r.standard.Slot)%r.standard.Slot - b.Wait)
		}
		b.slots = 0
	}
}

func (r *Radio) drawBackoff(b *backoff) { b.slots = r.stream.IntN(b.window + 1) }

func (r *Radio) backOffLonger(b *backoff) {
	b.window = min(2*b.window+1, b.MaxWindow)
	r.drawBackoff(b)
}

// reserve honours the Duration field of a frame for another station.
func (r *Radio) reserve(tx *transmission) {
	a, until := &r.access, r.now().Add(tx.reserves)
	if tx.kind == RTSFrame && until > a.nav {
		// The reservation lapses unless the CTS or the data frame is heard to begin.
		s := r.standard
		grace := 2*s.SIFS + s.Duration(r.settings.Response(tx.mode), phy.CTSSize) + tx.mode.HeaderEnd() + 2*s.Slot
		a.rtsNAV, until = until, min(until, r.now().Add(grace))
	}
	a.nav = max(a.nav, until)
}

// noteLock is called, with the count frozen, when a reception begins.
func (r *Radio) noteLock() {
	a := &r.access
	if r.now() <= a.nav {
		a.nav = max(a.nav, a.rtsNAV)
	}
	a.rtsNAV, a.eifsEnd = 0, 0
}
