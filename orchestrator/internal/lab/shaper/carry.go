package shaper

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
)

// serve takes up a protocol's next frame or change of channel.
func (st *station) serve() {
	if st.sending.Pending() || st.switching {
		return
	}
	switch frame, channel, ok := st.backlog.Next(); {
	case !ok:
	case channel != mesh.Wired:
		if st.switching = true; channel != st.Channel() {
			st.shaper.kernel.SetChannel(st.number, mesh.Wired)
		}
		st.Radio.Tune(channel)
	default:
		st.begin(frame)
	}
}

// begin draws how many attempts a frame takes, by the chances that the kernel's figures rest on.
func (st *station) begin(frame mesh.Frame) {
	size, group := len(frame.Payload)+phy.DataOverhead, frame.To.IsGroup()
	l, f := st.linkTo(st.shaper.byMAC[frame.To]), &st.broadcasts
	w := st.broadcastWay()
	if !group {
		if w, f = st.fastestWay(), &st.unheard; l != nil {
			w, f = l.way(), &l.flow
		}
	}
	if frame.Rate != 0 && l != nil {
		w.mode = st.ModeAt(frame.Rate, l.to.Radio)
	} else if frame.Rate != 0 {
		w.mode = st.ModeAt(frame.Rate, nil)
	} else if l != nil { // the frames behind it are taken to share its A-MPDU
		w.batch = min(w.full(size).batch, st.backlog.Len()+1)
	}
	st.report, st.way = mesh.Report{Frame: frame, Attempts: 1, Rate: w.mode.Rate}, w
	success := 0.0
	if l != nil && l.to.listensOn(st.Channel()) {
		success = l.acknowledged(w, size)
	}
	for ; !group; st.report.Attempts++ {
		if st.report.Acknowledged = st.shaper.stream.Float64() < success; st.report.Acknowledged || st.report.Attempts == w.terms.Attempts() {
			break
		}
	}
	var c cost
	for attempt := range st.report.Attempts {
		if w.batch > 1 {
			attempt = 0
		}
		c.add(1, st.attemptCost(w, size, attempt))
	}
	f.fresh.Frames++
	f.fresh.Bytes += int64(size)
	st.counters.Retries += int64(st.report.Attempts - 1)
	st.counters.CountControl(&frame)
	st.sending.After(c.within(st.allowance))
}

func (st *station) finish() {
	report, channel := st.report, st.Channel()
	frame, w := &report.Frame, st.way
	size := len(frame.Payload) + phy.DataOverhead
	if report.Acknowledged || frame.To.IsGroup() {
		st.counters.Sent++
	} else {
		st.counters.Dropped[air.RetryLimit]++
		cause := air.RetryLimit
		if to := st.shaper.byMAC[frame.To]; to != nil && to.off {
			cause = air.NodeDown
		}
		st.node.Listener().Lost(frame.Payload, frame.To, cause)
	}
	for _, l := range st.links {
		to := l.to
		if to.node == nil || to.node == st.node || !to.listensOn(channel) {
			continue
		}
		addressed := frame.To == to.MAC()
		if addressed && !report.Acknowledged || !addressed && (!frame.To.IsGroup() && !to.promiscuous || st.shaper.stream.Float64() >= l.arrives(w, size)) {
			continue
		}
		reception := mesh.Reception{
			From: st.MAC(), To: frame.To, Type: frame.Type, Payload: frame.Payload, Rate: report.Rate, Signal: l.hearing.Signal(), Airtime: w.onAir(size) / time.Duration(w.batch),
		}
		if delay := l.hearing.Delay(); delay > 0 {
			events := st.shaper.network.Events
			events.At(events.Now().Add(delay), func() { to.handOver(reception) })
		} else {
			to.handOver(reception)
		}
	}
	st.serve()
	st.node.Listener().Transmitted(st.Index(), air.ProtocolLane, report)
}

func (st *station) handOver(frame mesh.Reception) {
	switch {
	case st.off:
		st.counters.Missed[air.NodeDown]++
		st.shaper.byMAC[frame.From].node.Listener().Lost(frame.Payload, st.MAC(), air.NodeDown)
	case frame.To == st.MAC() || frame.To.IsGroup():
		st.counters.Received++
		st.node.Listener().Receive(st.Index(), air.ProtocolLane, frame)
	default:
		st.node.Listener().Overhear(st.Index(), air.ProtocolLane, frame)
	}
}
