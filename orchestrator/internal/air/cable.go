package air

import (
	"math/rand/v2"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
)

// Cable is a full-duplex wired link between two nodes.
type Cable struct {
	Rate  mesh.Rate
	Delay time.Duration
	// Loss is the share of frames that vanish in each direction. Their sender does not learn of it.
	Loss float64
}

// ethernetOverhead is the preamble, header, FCS and gap of a frame, in bytes.
const ethernetOverhead = 38

// Time returns how long a frame with a payload of size bytes takes to send.
func (c Cable) Time(size int) time.Duration { return c.Rate.Time(size + ethernetOverhead) }

// Socket is one end of a Cable. It implements Port.
type Socket struct {
	cable    Cable
	events   *event.Queue
	index    int
	mac      mesh.MAC
	limit    int
	listener Listener
	peer     *Socket
	stream   *rand.Rand

	off      bool
	queue    queue
	current  task
	timer    *event.Timer // pending while current is being sent
	counters Counters
}

// NewSocket returns a socket that is of use once it has been joined to another.
func NewSocket(events *event.Queue, cable Cable, index int, mac mesh.MAC, queueLimit int, listener Listener) *Socket {
	s := &Socket{cable: cable, events: events, index: index, mac: mac, limit: queueLimit, listener: listener}
	s.timer = events.NewTimer(s.finish)
	return s
}

// Join makes two sockets the ends of one cable.
func (s *Socket) Join(peer *Socket, seed random.Seed) {
	s.peer, peer.peer = peer, s
	s.stream, peer.stream = seed.Numbered(0).Stream(), seed.Numbered(1).Stream()
}

// Index implements mesh.Radio.
func (s *Socket) Index() int { return s.index }

// MAC implements mesh.Radio.
func (s *Socket) MAC() mesh.MAC { return s.mac }

// Channel implements mesh.Radio.
func (*Socket) Channel() mesh.Channel { return mesh.Wired }

// Tune implements mesh.Radio.
func (*Socket) Tune(mesh.Channel) {}

// SwitchDelay implements mesh.Radio.
func (*Socket) SwitchDelay() time.Duration { return 0 }

// SetPromiscuous implements mesh.Radio. A cable has nobody else to overhear.
func (*Socket) SetPromiscuous(bool) {}

// Rates implements mesh.Radio.
func (s *Socket) Rates() []mesh.Rate { return []mesh.Rate{s.cable.Rate} }

// QueueLimit implements mesh.Radio.
func (s *Socket) QueueLimit() int { return s.limit }

// QueueLength implements mesh.Radio.
func (s *Socket) QueueLength() int {
	if s.timer.Pending() {
		return s.queue.frames + 1
	}
	return s.queue.frames
}

// Airtime implements mesh.Radio.
func (s *Socket) Airtime() mesh.Airtime { return s.counters.Airtime }

// Counters implements Port.
func (s *Socket) Counters() Counters { return s.counters }

// Send implements mesh.Radio.
func (s *Socket) Send(frame mesh.Frame) { s.SendOn(ProtocolLane, frame) }

// SendOn implements Port.
func (s *Socket) SendOn(lane Lane, frame mesh.Frame) {
	if s.queue.admits(&frame, s.off, s.QueueLength() >= s.limit, &s.counters, s.listener) {
		s.queue.push(task{frame: frame, lane: lane})
		s.serve()
	}
}

// Withdraw implements mesh.Radio.
func (s *Socket) Withdraw(to mesh.MAC) {
	s.queue.withdraw(to, &s.counters, s.events, s.index, s.listener)
}

func (s *Socket) serve() {
	if !s.timer.Pending() && !s.queue.empty() {
		s.current = s.queue.pop()
		s.timer.After(s.cable.Time(len(s.current.frame.Payload)))
	}
}

// finish reports a unicast frame as acknowledged if the far end has power, which Ethernet's carrier tells.
func (s *Socket) finish() {
	t, peer := s.current, s.peer
	length := s.cable.Time(len(t.frame.Payload))
	s.counters.Airtime.Sending += length
	s.counters.Airtime.Busy += length
	s.counters.CountControl(&t.frame)
	acknowledged := t.frame.To == peer.mac && !peer.off
	if acknowledged || t.frame.To.IsGroup() {
		s.counters.Sent++
		s.events.At(s.events.Now().Add(s.cable.Delay), func() {
			peer.receive(t.lane, mesh.Reception{From: s.mac, To: t.frame.To, Type: t.frame.Type, Payload: t.frame.Payload, Rate: s.cable.Rate, Airtime: length})
		})
	} else {
		s.counters.Dropped[RetryLimit]++
		if peer.off {
			s.listener.Lost(t.frame.Payload, peer.mac, NodeDown)
		} else {
			s.listener.Lost(t.frame.Payload, t.frame.To, RetryLimit)
		}
	}
	s.serve()
	s.listener.Transmitted(s.index, t.lane, mesh.Report{Frame: t.frame, Acknowledged: acknowledged, Attempts: 1, Rate: s.cable.Rate})
}

func (s *Socket) receive(lane Lane, frame mesh.Reception) {
	if s.off {
		s.miss(&frame, NodeDown)
		return
	}
	if s.cable.Loss > 0 && s.stream.Float64() < s.cable.Loss {
		s.miss(&frame, LinkLoss)
		return
	}
	s.counters.Received++
	s.counters.Airtime.Receiving += frame.Airtime
	s.listener.Receive(s.index, lane, frame)
}

func (s *Socket) miss(frame *mesh.Reception, cause Cause) {
	s.counters.Missed[cause]++
	s.peer.listener.Lost(frame.Payload, s.mac, cause)
}

// PowerOn implements Port.
func (s *Socket) PowerOn(mesh.Channel) { s.off = false }

// PowerOff implements Port.
func (s *Socket) PowerOff() {
	s.counters.Dropped[NodeDown] += int64(s.QueueLength())
	s.off, s.queue = true, queue{}
	s.timer.Stop()
}

// Loss returns the share of the frames for this socket that vanish.
func (s *Socket) Loss() float64 { return s.cable.Loss }

// SetLoss changes it.
func (s *Socket) SetLoss(share float64) { s.cable.Loss = share }
