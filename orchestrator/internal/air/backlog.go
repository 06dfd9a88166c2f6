package air

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// Backlog is a radio's queue, for a Port that decides the fate of frames in another way. Its zero value is ready.
type Backlog struct{ queue queue }

// Offer counts a frame, and queues it if there is room.
func (b *Backlog) Offer(frame mesh.Frame, off, full bool, c *Counters, listener Listener) {
	if b.queue.admits(&frame, off, full, c, listener) {
		b.queue.push(task{frame: frame})
	}
}

// Tune queues a change of channel.
func (b *Backlog) Tune(channel mesh.Channel) { b.queue.pushTune(channel, b.queue.endsInTune()) }

// Next takes a frame or, if tune is set, a change of channel.
func (b *Backlog) Next() (frame mesh.Frame, tune mesh.Channel, ok bool) {
	if b.queue.empty() {
		return frame, 0, false
	}
	t := b.queue.pop()
	return t.frame, t.tune, true
}

// Len counts the frames.
func (b *Backlog) Len() int { return b.queue.frames }

// Withdraw does what mesh.Radio's does.
func (b *Backlog) Withdraw(to mesh.MAC, c *Counters, events *event.Queue, port int, listener Listener) {
	b.queue.withdraw(to, c, events, port, listener)
}
