package mcr

import (
	"slices"

	"meshlab/nodeimage/mesh"
)

// switcher runs the switchable interface, with a queue for each channel. It
// gives the radio one frame or A-MPDU at a time, so that it can leave after any.
type switcher struct {
	*config
	node   mesh.Node
	radio  mesh.Radio
	queues []channelQueue
	usage  usage

	// switching is set while the radio does, and sending counts the frames that it has.
	switching bool
	sending   int
	arrived   mesh.Instant
	burst     int
}

type channelQueue struct {
	channel mesh.Channel
	frames  []queued
}

// since returns when the oldest frame came. Those with priority may have passed it.
func (q *channelQueue) since() mesh.Instant {
	if i := slices.IndexFunc(q.frames, func(f queued) bool { return !f.Priority }); i > 0 {
		return min(q.frames[0].since, q.frames[i].since)
	}
	return q.frames[0].since
}

type queued struct {
	mesh.Frame
	since mesh.Instant
}

func newSwitcher(c *config, node mesh.Node, radio mesh.Radio) switcher {
	s := switcher{config: c, node: node, radio: radio, usage: usage{}}
	for _, channel := range c.channels {
		s.queues = append(s.queues, channelQueue{channel: channel})
	}
	return s
}

func (s *switcher) queueOf(channel mesh.Channel) *channelQueue {
	for i := range s.queues {
		if s.queues[i].channel == channel {
			return &s.queues[i]
		}
	}
	return nil
}

// full reports whether a frame without priority would be dropped.
func (s *switcher) full(channel mesh.Channel) bool {
	q := s.queueOf(channel)
	return q != nil && len(q.frames) >= s.radio.QueueLimit()
}

func (s *switcher) send(channel mesh.Channel, frame mesh.Frame) {
	q := s.queueOf(channel)
	if q == nil || len(frame.Payload) > mesh.MaxPayload {
		mesh.DropPacket(s.node, mesh.BrokenRoute, frame.Payload)
		return
	}
	place := len(q.frames)
	if frame.Priority {
		for place = 0; place < len(q.frames) && q.frames[place].Priority; {
			place++
		}
	}
	if q.frames = slices.Insert(q.frames, place, queued{frame, s.node.Now()}); len(q.frames) > s.radio.QueueLimit() {
		last := len(q.frames) - 1
		mesh.DropPacket(s.node, mesh.BufferFull, q.frames[last].Payload)
		q.frames = q.frames[:last]
	}
	s.serve()
}

// withdraw returns the frames that wait for one address.
func (s *switcher) withdraw(to mesh.MAC) (frames []mesh.Frame) {
	for i := range s.queues {
		s.queues[i].frames = slices.DeleteFunc(s.queues[i].frames, func(f queued) bool {
			if f.To == to {
				frames = append(frames, f.Frame)
			}
			return f.To == to
		})
	}
	return frames
}

func (s *switcher) tuned() {
	s.switching, s.arrived, s.burst = false, s.node.Now(), 0
	s.serve()
}

func (s *switcher) transmitted() {
	s.sending = max(0, s.sending-1)
	s.serve()
}

// serve stays for BurstLength frames or MaxSwitchTime, and then goes where the oldest frame waits.
func (s *switcher) serve() {
	if s.switching || s.sending > 0 {
		return
	}
	here := s.queueOf(s.radio.Channel())
	var oldest *channelQueue
	for i := range s.queues {
		if q := &s.queues[i]; q != here && len(q.frames) > 0 && (oldest == nil || q.since() < oldest.since()) {
			oldest = q
		}
	}
	mayStay := oldest == nil || s.burst == 0 || s.burst < s.burstLength && s.node.Now().Sub(s.arrived) < s.maxSwitchTime
	switch {
	case here != nil && len(here.frames) > 0 && mayStay:
		s.sending = s.batch(here.frames)
		for _, f := range here.frames[:s.sending] {
			// Frames of the node's own programs may fill the radio, and a frame without priority would get no report.
			f.Priority = true
			s.radio.Send(f.Frame)
			s.usage.note(here.channel)
		}
		s.burst, here.frames = s.burst+1, here.frames[s.sending:]
	case oldest != nil:
		s.switching = true
		s.radio.Tune(oldest.channel)
	}
}

// batch returns how many of the first frames the radio can send as one.
func (s *switcher) batch(frames []queued) int {
	room, count := mesh.TraitsOf(s.radio).Aggregate-len(frames[0].Payload), 1
	for ; count < min(len(frames), s.radio.QueueLimit()) && frames[count].To == frames[0].To && !frames[0].To.IsGroup(); count++ {
		if room -= len(frames[count].Payload); room <= 0 {
			break
		}
	}
	return count
}
