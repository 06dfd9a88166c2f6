package shaper

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/run/network"
)

// station is a radio. Its air.Radio keeps its channel and hears the interferers, but sends nothing.
// It implements air.Port, unless it is an interferer.
type station struct {
	*air.Radio
	shaper *Shaper
	number Number
	node   *network.Node // nil for an interferer

	reach
	traffic

	off, switching, promiscuous bool
	backlog                     air.Backlog
	// sending is pending while a protocol's frame is under way, which ends as report says.
	sending  *event.Timer
	report   mesh.Report
	way      way
	counters air.Counters
}

func (st *station) takeOver(node *network.Node) {
	st.node, st.sending = node, st.shaper.network.Events.NewTimer(st.finish)
	st.Redirect(tuning{st})
	node.ReplacePort(st)
}

func (st *station) listensOn(channel mesh.Channel) bool {
	return !st.off && !st.switching && st.Channel() == channel
}

func (st *station) PowerOn(channel mesh.Channel) {
	st.Radio.PowerOn(channel)
	st.off = false
	st.arrive()
}

func (st *station) PowerOff() {
	st.counters.Dropped[air.NodeDown] += int64(st.QueueLength())
	st.off, st.switching, st.promiscuous, st.backlog = true, false, false, air.Backlog{}
	st.sending.Stop()
	st.Radio.PowerOff()
	st.shaper.kernel.SetChannel(st.number, mesh.Wired)
}

func (st *station) arrive() {
	if st.survey() {
		st.shapeLinks()
	}
	st.shaper.kernel.SetChannel(st.number, st.Channel())
}

func (st *station) Tune(channel mesh.Channel) {
	if !st.off && channel != mesh.Wired {
		st.backlog.Tune(channel)
		st.serve()
	}
}

// tuning is what the air.Radio reports to. No frame of the mesh ever reaches it.
type tuning struct{ *station }

func (tuning) Receive(int, air.Lane, mesh.Reception)  {}
func (tuning) Overhear(int, air.Lane, mesh.Reception) {}
func (tuning) Transmitted(int, air.Lane, mesh.Report) {}

func (tuning) Lost([]byte, mesh.MAC, air.Cause) {}

func (t tuning) Tuned(port int) {
	t.switching = false
	t.arrive()
	t.serve()
	t.node.Listener().Tuned(port)
}

func (st *station) SetPromiscuous(on bool) { st.promiscuous = on }

// QueueLength counts a protocol's frames.
func (st *station) QueueLength() int {
	if st.sending.Pending() {
		return st.backlog.Len() + 1
	}
	return st.backlog.Len()
}

func (st *station) Send(frame mesh.Frame) {
	st.backlog.Offer(frame, st.off, st.QueueLength() >= st.QueueLimit(), &st.counters, st.node.Listener())
	st.serve()
}

// SendOn is for a protocol alone: the host's frames stay in the kernel.
func (st *station) SendOn(_ air.Lane, frame mesh.Frame) { st.Send(frame) }

func (st *station) Withdraw(to mesh.MAC) {
	st.backlog.Withdraw(to, &st.counters, st.shaper.network.Events, st.Index(), st.node.Listener())
}

func (st *station) Airtime() mesh.Airtime {
	airtime, foreign := st.counters.Airtime, st.Radio.Airtime()
	airtime.Overheard, airtime.Foreign, airtime.Busy = airtime.Overheard+foreign.Overheard, foreign.Foreign, airtime.Busy+foreign.Busy
	return airtime
}

func (st *station) Counters() air.Counters {
	c, kernel := st.counters, st.shaper.kernel
	st.readKernel()
	unicast, broadcast := st.unicast, st.broadcasts.read
	waiting, dropped := kernel.Queue(st.number)
	passed := min(st.passed, unicast)
	c.Offered += unicast + broadcast.Frames + int64(waiting) + dropped
	c.Sent += passed + broadcast.Frames
	c.Dropped[air.QueueFull] += dropped
	c.Dropped[air.RetryLimit] += unicast - passed
	c.Received += kernel.Received(st.number)
	c.Airtime = st.Airtime()
	return c
}
