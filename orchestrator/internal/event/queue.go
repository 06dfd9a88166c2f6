// Package event orders the model's events by time, then by when they were
// scheduled. It knows no wall clock: a driver says how far to run.
package event

import (
	"fmt"
	"math"
	"time"

	"meshlab/nodeimage/mesh"
)

// Queue holds pending timers and the model's time. Its zero value is ready.
//
// Most timers are stopped or put off before they fire: every backoff freezes for every frame. So neither
// touches the heap. A timer's entry stays where it is, never later than the timer, and is put right when it
// comes to the top.
type Queue struct {
	now      mesh.Instant
	sequence uint64
	heap     []entry
	// vacant says that the top entry is the one being fired. An event's successor is usually due soon, and takes its place.
	vacant bool
}

// key orders events. No event has the sequence 0.
type key struct {
	at       mesh.Instant
	sequence uint64
}

func (k key) before(other key) bool {
	return k.at < other.at || k.at == other.at && k.sequence < other.sequence
}

type entry struct {
	key
	timer *Timer
}

// Timer is an event that can be scheduled again and again without allocating.
type Timer struct {
	queue *Queue
	fire  func()
	// due is when it fires, and queued the key of the entry that stands for it.
	due, queued key
}

// Now returns the model's time.
func (q *Queue) Now() mesh.Instant { return q.now }

// NewTimer returns a timer that is not scheduled yet.
func (q *Queue) NewTimer(fire func()) *Timer { return &Timer{queue: q, fire: fire} }

// At schedules a single call of fire.
func (q *Queue) At(at mesh.Instant, fire func()) *Timer {
	t := q.NewTimer(fire)
	t.Set(at)
	return t
}

// Next returns the time of the earliest pending event. It must not be called from an event.
func (q *Queue) Next() (at mesh.Instant, ok bool) {
	if !q.anyDue(math.MaxInt64) {
		return 0, false
	}
	return q.heap[0].at, true
}

// RunUntil fires every event that is due by limit, and leaves the time there.
func (q *Queue) RunUntil(limit mesh.Instant) {
	for q.anyDue(limit) {
		t := q.heap[0].timer
		q.now, q.vacant = t.due.at, true
		t.due.sequence, t.queued.sequence = 0, 0
		if t.fire(); q.vacant {
			q.vacant = false
			q.pop()
		}
	}
	q.now = max(q.now, limit)
}

// anyDue clears the top of the heap until it is an event that is due by limit, if there is one.
func (q *Queue) anyDue(limit mesh.Instant) bool {
	for len(q.heap) > 0 && q.heap[0].at <= limit {
		switch sequence, t := q.heap[0].sequence, q.heap[0].timer; {
		case t.due.sequence == sequence:
			return true
		case t.queued.sequence != sequence: // it has been brought forward
			q.pop()
		case !t.Pending():
			t.queued.sequence = 0
			q.pop()
		default:
			t.queued = t.due
			q.sink(entry{t.due, t})
		}
	}
	return false
}

// Set schedules the timer, or moves it if it is pending.
func (t *Timer) Set(at mesh.Instant) {
	q := t.queue
	if at < q.now {
		panic(fmt.Sprintf("event: scheduled for %v at %v", at, q.now))
	}
	q.sequence++
	if t.due = (key{at, q.sequence}); t.queued.sequence == 0 || at < t.queued.at {
		t.queued = t.due
		q.push(entry{t.due, t})
	}
}

// After schedules the timer relative to the model's time.
func (t *Timer) After(delay time.Duration) { t.Set(t.queue.now.Add(delay)) }

// Pending reports whether the timer is scheduled.
func (t *Timer) Pending() bool { return t.due.sequence != 0 }

// Stop cancels the timer if it is pending.
func (t *Timer) Stop() { t.due.sequence = 0 }

func (q *Queue) push(e entry) {
	if q.vacant {
		q.vacant = false
		q.sink(e)
		return
	}
	q.heap = append(q.heap, e)
	heap, hole := q.heap, len(q.heap)-1
	for ; hole > 0 && e.before(heap[(hole-1)/2].key); hole = (hole - 1) / 2 {
		heap[hole] = heap[(hole-1)/2]
	}
	heap[hole] = e
}

func (q *Queue) pop() {
	end := len(q.heap) - 1
	last := q.heap[end]
	q.heap[end].timer = nil
	if q.heap = q.heap[:end]; end > 0 {
		q.sink(last)
	}
}

// sink stores e in place of the top entry.
func (q *Queue) sink(e entry) {
	heap, hole := q.heap, 0
	for child := 1; child < len(heap); child = 2*hole + 1 {
		if child+1 < len(heap) && heap[child+1].before(heap[child].key) {
			child++
		}
		if !heap[child].before(e.key) {
			break
		}
		heap[hole], hole = heap[child], child
	}
	heap[hole] = e
}
