package aodv

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// queueMeter averages a radio's waiting frames over a sliding window, from the sums of two fixed ones.
type queueMeter struct {
	waiting int
	since   mesh.Instant
	// current and previous are in frames times nanoseconds.
	current, previous float64
	rate              mesh.Rate // of the last unicast frame
}

func (q *queueMeter) advance(now mesh.Instant, window time.Duration) {
	w := mesh.Instant(window)
	if start := now - now%w; q.since < start {
		if q.since < start-w {
			q.current, q.since = 0, start-w
		}
		q.previous, q.current, q.since = q.current+float64(q.waiting)*float64(start-q.since), 0, start
	}
	q.current, q.since = q.current+float64(q.waiting)*float64(now-q.since), now
}

func (q *queueMeter) mean(now mesh.Instant, window time.Duration) float64 {
	q.advance(now, window)
	gone := float64(time.Duration(now)%window) / float64(window)
	return (q.current + q.previous*(1-gone)) / float64(window)
}

// meter notes a change of a radio's queue. The frame that is being sent does not wait.
func (p *protocol) meter(radio mesh.Radio) {
	if p.queues != nil {
		q := &p.queues[radio.Index()]
		q.advance(p.node.Now(), p.queueWindow)
		q.waiting = max(0, radio.QueueLength()-1)
	}
}

const pollsPerWindow = 5

// pollQueues finds the frames that programs put on a radio themselves. No event tells the protocol of those.
func (p *protocol) pollQueues() {
	for _, radio := range p.node.Radios() {
		p.meter(radio)
	}
}

func (p *protocol) enqueue(radio mesh.Radio, frame mesh.Frame) {
	radio.Send(frame)
	p.meter(radio)
}

// qdi is IFQ/BW, for frames of the paper's size.
func (p *protocol) qdi(radio mesh.Radio) time.Duration {
	const size = 512
	q := &p.queues[radio.Index()]
	if q.rate == 0 {
		q.rate = slices.Max(radio.Rates())
	}
	return time.Duration(q.mean(p.node.Now(), p.queueWindow) * float64(q.rate.Time(size)))
}

// alternative returns the least loaded of the other links to the same neighbour, or nil.
func (p *protocol) alternative(to *link) (best *link) {
	for _, l := range p.links.All() {
		if l != to && l.neighbour == to.neighbour && p.usable(l) && (best == nil || p.qdi(l.radio) < p.qdi(best.radio)) {
			best = l
		}
	}
	return best
}

// adapt is the paper's section 4.3. A radio gives up one route a round, or all would jump to the same other one.
func (p *protocol) adapt() {
	relieved := map[int]bool{}
	for to, r := range p.routes.All() {
		if !p.active(r) || p.node.Now().Sub(r.used) > p.adaptEvery || relieved[r.link.radio.Index()] {
			continue
		}
		if load := p.qdi(r.link.radio); load > p.threshold {
			if other := p.alternative(r.link); other != nil && float64(p.qdi(other.radio)) < p.hysteresis*float64(load) {
				relieved[r.link.radio.Index()], r.link = true, other
				p.report(to, r)
			}
		}
	}
}
