// Package event orders the model's events by time, then by when they were
// scheduled. It knows no wall clock: a driver says how far to run.
package event

import (
	"fmt"
	"time"

	"meshlab/nodeimage/mesh"
)

// Queue holds pending timers and the model's time. Its zero value is ready.
type Queue struct {
	now      mesh.Instant
	sequence uint64
	heap     []entry
}

// entry repeats the timer's key so that sifting stays within the heap's memory.
type entry struct {
	at       mesh.Instant
	sequence uint64
	timer    *Timer
}

func (e entry) before(other entry) bool {
	return e.at < other.at || e.at == other.at && e.sequence < other.sequence
}

// Timer is an event that can be scheduled again and again without allocating.
type Timer struct {
	queue *Queue
	fire  func()
	place int // index in the heap, or idle
}

const idle = -1

// Now returns the model's time.
func (q *Queue) Now() mesh.Instant { return q.now }

// NewTimer returns a timer that is not scheduled yet.
func (q *Queue) NewTimer(fire func()) *Timer { return &Timer{queue: q, fire: fire, place: idle} }

// At schedules a single call of fire.
func (q *Queue) At(at mesh.Instant, fire func()) *Timer {
	t := q.NewTimer(fire)
	t.Set(at)
	return t
}

// Next returns the time of the earliest pending event.
func (q *Queue) Next() (at mesh.Instant, ok bool) {
	if len(q.heap) == 0 {
		return 0, false
	}
	return q.heap[0].at, true
}

// RunUntil fires every event that is due by limit, and leaves the time there.
func (q *Queue) RunUntil(limit mesh.Instant) {
	for len(q.heap) > 0 && q.heap[0].at <= limit {
		first := q.heap[0]
		q.now = first.at
		first.timer.Stop()
		first.timer.fire()
	}
	q.now = max(q.now, limit)
}

// Set schedules the timer, or moves it if it is pending.
func (t *Timer) Set(at mesh.Instant) {
	q := t.queue
	if at < q.now {
		panic(fmt.Sprintf("event: scheduled for %v at %v", at, q.now))
	}
	q.sequence++
	if t.place == idle {
		t.place = len(q.heap)
		q.heap = append(q.heap, entry{})
	}
	q.sift(t.place, entry{at, q.sequence, t})
}

// After schedules the timer relative to the model's time.
func (t *Timer) After(delay time.Duration) { t.Set(t.queue.now.Add(delay)) }

// Pending reports whether the timer is scheduled.
func (t *Timer) Pending() bool { return t.place != idle }

// Stop cancels the timer if it is pending.
func (t *Timer) Stop() {
	if t.place == idle {
		return
	}
	q, hole := t.queue, t.place
	t.place = idle
	end := len(q.heap) - 1
	last := q.heap[end]
	q.heap[end] = entry{}
	q.heap = q.heap[:end]
	if hole < end {
		q.sift(hole, last)
	}
}

// sift stores e, moving the hole up or down to where e belongs.
func (q *Queue) sift(hole int, e entry) {
	for hole > 0 && e.before(q.heap[(hole-1)/2]) {
		q.put(hole, q.heap[(hole-1)/2])
		hole = (hole - 1) / 2
	}
	for child := 2*hole + 1; child < len(q.heap); child = 2*hole + 1 {
		if child+1 < len(q.heap) && q.heap[child+1].before(q.heap[child]) {
			child++
		}
		if !q.heap[child].before(e) {
			break
		}
		q.put(hole, q.heap[child])
		hole = child
	}
	q.put(hole, e)
}

func (q *Queue) put(place int, e entry) {
	q.heap[place] = e
	e.timer.place = place
}
