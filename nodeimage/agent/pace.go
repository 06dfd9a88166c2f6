package agent

import (
	"math/bits"
	"time"

	"meshlab/nodeimage/mesh"
)

// Pace lets a busy lab send events in batches. Most events need no answer at once: the protocol only takes note of
// them, or queues a frame behind many others. The lab learns which from each node's answers, and holds such events
// back, in order and with their own times, until one comes that is urgent. Where it has guessed wrong, the protocol's
// action is late by as long as the event has waited, and the lab waits for many more answers before it guesses so again.
//
// Its zero value is ready.
type Pace struct {
	// Exact holds no event back, for as long as the lab has no clock to keep up with.
	Exact bool
	// These count the turns of all agents, in the period that has begun and in the one before.
	turns, earlier int
	began          mesh.Instant
}

const (
	// A lab is busy with more than busyTurns in a period of the model's time. With more than swampedTurns it would
	// fall behind, and also holds back the delivery of streams that take more than fullShare of the air.
	// Their packets have waited in a queue for much longer.
	period, busyTurns, swampedTurns = 100 * time.Millisecond, 400, 1200
	fullShare                       = 0.45
	// An event waits for at most shortWait, or longWait if its like have had no answer at all.
	shortWait, longWait = 5 * time.Millisecond, 20 * time.Millisecond
	// deepQueue is the number of frames behind which another loses nothing by coming later.
	deepQueue = 8
	// An event's class must have been calm so often in a row. That doubles with each wrong guess.
	leastCalm, mostCalm = 16, 1024
)

func (p *Pace) count(now mesh.Instant) {
	if passed := now.Sub(p.began); passed >= period {
		p.earlier, p.turns, p.began = p.turns/int(passed/period), 0, now
	}
	p.turns++
}

func (p *Pace) exceeds(turns int) bool { return max(p.turns, p.earlier) > turns }

// eventClass holds the events that a protocol is likely to treat alike.
type eventClass struct {
	kind  eventKind
	radio int
	group bool
	// first is that byte of the payload, which tells a protocol's messages apart.
	first byte
	// size tells the packets of a small flow from those of a bulk one.
	size int
}

// habit is how a protocol has been answering one class of events.
type habit struct {
	calm, needed int
	// sendsOn has a bit for each radio that the answers have queued frames on.
	sendsOn uint64
	// acts says that they have done anything.
	acts bool
	// share is that of the air which the frames have lately taken, up to the latest.
	share  float64
	latest mesh.Instant
}

// habitOf returns nil for an event whose answer must not wait.
func (r *remote) habitOf(t *turn) *habit {
	if r.Pace == nil || r.Pace.Exact {
		return nil
	} else if r.Pace.count(t.Now); !r.Pace.exceeds(busyTurns) {
		return nil
	}
	class := eventClass{kind: t.Kind, radio: t.Radio}
	var payload []byte
	switch t.Kind {
	case timerFired:
	case hostSent, wireArrived:
		class.first, class.size = byte(t.Packet.Class()), bits.Len(uint(len(t.Packet)))
	case received, overheard:
		if class.group, payload = t.Reception.To.IsGroup(), t.Reception.Payload; t.Kind == received && !class.group {
			class.size = bits.Len(uint(len(payload)))
		}
	case transmitted:
		if class.group, payload = t.Report.Frame.To.IsGroup(), t.Report.Frame.Payload; !class.group && !t.Report.Acknowledged {
			return nil
		}
	case started, tuned:
		return nil
	}
	if len(payload) > 0 {
		class.first = payload[0]
	}
	h := r.habits[class]
	if h == nil {
		h = &habit{needed: leastCalm}
		r.habits[class] = h
	}
	const smoothing = 16
	gap := max(t.Now.Sub(h.latest), t.Reception.Airtime, 1)
	h.latest, h.share = t.Now, h.share+(float64(t.Reception.Airtime)/float64(gap)-h.share)/smoothing
	if class.size > 0 && gap >= shortWait { // a packet on its own saves no batch
		return nil
	}
	return h
}

func (h *habit) patience() time.Duration {
	if h.acts {
		return shortWait
	}
	return longWait
}

func (r *remote) canWait(h *habit) bool {
	for _, held := range r.unanswered { // a queue may have run low since an earlier event
		if held == nil {
			return false
		}
		for i := range r.radios {
			if held.sendsOn>>i&1 != 0 && r.radios[i].QueueLength < deepQueue {
				return false
			}
		}
	}
	return h.calm >= h.needed
}

// isUrgent reports whether an action would have had another effect, had it come later.
func (r *remote) isUrgent(a *action, h *habit) bool {
	switch h.acts = true; a.Kind {
	case sendFrame:
		h.sendsOn |= 1 << a.Radio
		return a.Frame.Priority || r.node.Radios()[a.Radio].QueueLength() < deepQueue/2
	case startTimer:
		return a.Due <= r.node.Now()
	case deliverPacket:
		return !r.Pace.exceeds(swampedTurns) || h.share < fullShare
	case stopTimer, claimOnWire:
		return false
	case dropPacket: // losses take a drop without its packet for that of the present event
		return a.Packet == nil
	}
	return true
}

func (h *habit) learn(urgent bool) {
	switch {
	case h == nil:
	case !urgent:
		h.calm++
	default:
		if h.calm >= h.needed {
			h.needed = min(2*h.needed, mostCalm)
		}
		h.calm, h.sendsOn, h.acts = 0, 0, false
	}
}
