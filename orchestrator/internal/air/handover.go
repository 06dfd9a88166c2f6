package air

import (
	"bytes"
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// reordering is the receiver's end of a stream. It passes frames up in order, and each once.
type reordering struct {
	// expected is the lowest sequence number that may still be passed up.
	expected uint64
	held     []heldFrame // by sequence number
}

type heldFrame struct {
	sequence uint64
	lane     Lane
	frame    mesh.Reception
	delay    time.Duration
	// life is the receiver's when the frame arrived.
	life uint32
}

// reorderTimeout is how long Linux holds frames for one that does not come.
const reorderTimeout = 100 * time.Millisecond

// scoreboard returns a bit for each frame from floor on that has arrived.
func (o *reordering) scoreboard(floor uint64) (received uint64) {
	if o.expected > floor {
		received = 1<<(o.expected-floor) - 1
	}
	for i := range o.held {
		received |= 1 << (o.held[i].sequence - floor)
	}
	return received
}

// signal remembers a power's logarithm, as a radio mostly hears the same few.
type signal struct {
	power phy.Milliwatts
	level mesh.DBm
}

func (s *signal) of(power phy.Milliwatts) mesh.DBm {
	if power != s.power {
		s.power, s.level = power, power.DBm()
	}
	return s.level
}

// passUp takes one intact frame of a transmission.
func (r *Radio) passUp(l *link, index int) {
	tx := l.tx
	if tx.to != r && !tx.broadcast && !r.promiscuous || r.foreign() || tx.from.foreign() {
		return
	}
	m, s := &tx.frames[index], tx.stream
	frame := mesh.Reception{
		From: tx.from.mac, To: m.frame.To, Type: m.frame.Type, Payload: m.frame.Payload,
		Rate: tx.mode.Rate, Signal: r.lastSignal.of(l.power), Airtime: tx.partEnd(index) - tx.partStart(index),
	}
	if tx.to != r {
		r.handOver(m.lane, &frame, l.path.Delay)
		return
	}
	if s.expected = max(s.expected, tx.floor); len(s.held) > 0 {
		s.release(r, 0)
	}
	if m.sequence == s.expected {
		s.expected++
		if r.handOver(m.lane, &frame, l.path.Delay); len(s.held) > 0 {
			s.release(r, 0)
		}
		return
	}
	place, known := slices.BinarySearchFunc(s.held, m.sequence, func(h heldFrame, sequence uint64) int { return cmp.Compare(h.sequence, sequence) })
	if known || m.sequence < s.expected {
		r.counters.Duplicates++
		return
	}
	frame.Payload = bytes.Clone(frame.Payload) // its sender will be done with it sooner
	s.held = slices.Insert(s.held, place, heldFrame{m.sequence, m.lane, frame, l.path.Delay, r.life})
}

// release stops waiting for the frames under floor, and hands over those that wait for no other.
func (o *reordering) release(to *Radio, floor uint64) {
	o.expected = max(o.expected, floor)
	count := 0
	for ; count < len(o.held) && o.held[count].sequence <= o.expected; count++ {
		h := &o.held[count]
		if o.expected = max(o.expected, h.sequence+1); h.life == to.life {
			to.handOver(h.lane, &h.frame, h.delay)
		} else {
			to.loseToPower(&h.frame)
		}
	}
	if count > 0 {
		o.held = slices.Delete(o.held, 0, count)
	}
}

// releaseAfter is for a stream whose sender has given frames up. Its next frame tells the receiver so, if one comes.
func (r *Radio) releaseAfter(s *stream, delay time.Duration) {
	floor := s.floor()
	r.events.At(r.now().Add(delay), func() { s.release(s.to, floor) })
}

// handOver gives a frame to the listener, after its link's delay.
func (r *Radio) handOver(lane Lane, frame *mesh.Reception, delay time.Duration) {
	switch {
	case delay > 0:
		r.handOverLater(lane, *frame, delay)
	case frame.To == r.mac || frame.To.IsGroup():
		r.counters.Received++
		r.listener.Receive(r.index, lane, *frame)
	default:
		r.listener.Overhear(r.index, lane, *frame)
	}
}

func (r *Radio) handOverLater(lane Lane, frame mesh.Reception, delay time.Duration) {
	frame.Payload = bytes.Clone(frame.Payload) // its sender will be done with it sooner
	r.events.At(r.now().Add(delay), func() {
		if r.state == off {
			r.loseToPower(&frame)
		} else {
			r.handOver(lane, &frame, 0)
		}
	})
}
