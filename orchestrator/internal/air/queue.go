package air

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// task is a frame to send or, if tune is set, a change of channel.
type task struct {
	frame mesh.Frame
	lane  Lane
	tune  mesh.Channel
	// taken marks it for removal.
	taken bool
	// ticket numbers a queue's tasks as they come.
	ticket uint64
}

// yields reports whether a frame with priority may pass the task.
func (t *task) yields() bool { return t.tune == 0 && !t.frame.Priority }

// queue holds a radio's waiting tasks in tasks[head:].
type queue struct {
	tasks   []task
	head    int
	frames  int
	tickets uint64
}

func (q *queue) empty() bool { return q.head == len(q.tasks) }

func (q *queue) first() *task { return &q.tasks[q.head] }

func (q *queue) push(t task) {
	if q.head > len(q.tasks)/2 {
		q.tasks, q.head = slices.Delete(q.tasks, 0, q.head), 0
	}
	q.tickets++
	place := len(q.tasks)
	t.ticket = q.tickets
	if t.tune == 0 {
		q.frames++
	}
	for t.frame.Priority && place > q.head && q.tasks[place-1].yields() {
		place--
	}
	if place == len(q.tasks) {
		q.tasks = append(q.tasks, t)
	} else {
		q.tasks = slices.Insert(q.tasks, place, t)
	}
}

func (q *queue) endsInTune() bool { return !q.empty() && q.tasks[len(q.tasks)-1].tune != 0 }

// pushTune queues a change of channel, or replaces the one at the end.
func (q *queue) pushTune(channel mesh.Channel, replace bool) {
	if replace {
		q.tasks[len(q.tasks)-1].tune = channel
	} else {
		q.push(task{tune: channel})
	}
}

// takeFor offers the frames for one address in their order, up to a change of channel, and removes them until one
// is refused.
func (q *queue) takeFor(to mesh.MAC, take func(*task) bool) {
	end := q.head
	for i := q.head; i < len(q.tasks) && q.tasks[i].tune == 0; i++ {
		if t := &q.tasks[i]; t.frame.To == to {
			if t.taken = take(t); !t.taken {
				break
			}
			end = i + 1
		}
	}
	head := end
	for i := end - 1; i >= q.head; i-- {
		if !q.tasks[i].taken {
			head--
			q.tasks[head] = q.tasks[i]
		}
	}
	clear(q.tasks[q.head:head])
	q.head, q.frames = head, q.frames-(head-q.head)
}

func (q *queue) pop() task {
	t := *q.first()
	q.drop()
	return t
}

// drop removes the first task.
func (q *queue) drop() {
	if q.first().tune == 0 {
		q.frames--
	}
	q.tasks[q.head] = task{}
	q.head++
}

// pushOut removes the last frame without priority, if there is one.
func (q *queue) pushOut() (frame mesh.Frame, found bool) {
	for i := len(q.tasks) - 1; i >= q.head; i-- {
		if q.tasks[i].yields() {
			frame = q.tasks[i].frame
			q.tasks = slices.Delete(q.tasks, i, i+1)
			q.frames--
			return frame, true
		}
	}
	return frame, false
}

// admits counts a frame as offered, and as dropped unless there is room for it. The listener may be nil.
func (q *queue) admits(frame *mesh.Frame, off, full bool, c *Counters, listener Listener) (admitted bool) {
	c.Offered++
	payload, to, cause := frame.Payload, frame.To, QueueFull
	switch {
	case off:
		to, cause = mesh.MAC{}, NodeDown
	case len(frame.Payload) > mesh.MaxPayload:
		cause = TooLong
	case !full:
		return true
	case frame.Priority:
		if other, found := q.pushOut(); found {
			payload, to, admitted = other.Payload, other.To, true
		}
	}
	if c.Dropped[cause]++; listener != nil {
		listener.Lost(payload, to, cause)
	}
	return admitted
}

// withdraw removes a protocol's frames for one address, and hands them back in an event of their own.
func (q *queue) withdraw(to mesh.MAC, c *Counters, events *event.Queue, port int, listener Listener) {
	var frames []mesh.Frame
	kept := slices.DeleteFunc(q.tasks[q.head:], func(t task) bool {
		goes := t.tune == 0 && t.lane == ProtocolLane && t.frame.To == to
		if goes {
			frames = append(frames, t.frame)
		}
		return goes
	})
	if frames == nil {
		return
	}
	q.tasks, q.frames = q.tasks[:q.head+len(kept)], q.frames-len(frames)
	c.Dropped[Withdrawn] += int64(len(frames))
	events.At(events.Now(), func() {
		for _, frame := range frames {
			listener.Lost(frame.Payload, to, Withdrawn)
			listener.Transmitted(port, ProtocolLane, mesh.Report{Frame: frame})
		}
	})
}
