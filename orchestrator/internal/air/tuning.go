package air

import "meshlab/nodeimage/mesh"

// Tune implements mesh.Radio.
func (r *Radio) Tune(channel mesh.Channel) {
	if r.state == off || channel == 0 {
		return
	}
	r.queue.push(task{tune: channel})
	r.serve()
}

func (r *Radio) beginSwitch(channel mesh.Channel) {
	r.tuningTo = channel
	if channel == r.channel {
		r.tuneTimer.After(0)
		return
	}
	r.leave(switching)
	r.tuneTimer.After(r.settings.SwitchDelay)
}

func (r *Radio) endSwitch() {
	if r.state == switching {
		r.enter(r.tuningTo)
	}
	r.listener.Tuned(r.index)
	r.serve()
}

// leave makes the radio deaf.
func (r *Radio) leave(state radioState) {
	r.state = state
	r.abandon(r.whyUnreached(r.channel))
	r.rx = receiver{harmless: unlimited}
	r.stay++
	r.refresh()
}

// enter starts a stay on a channel. What the radio knew of the last is void.
func (r *Radio) enter(channel mesh.Channel) {
	r.state, r.channel = listening, channel
	r.standard = r.settings.StandardOn(channel)
	r.access.forget(r.standard)
	r.medium.join(r)
	r.refresh()
	if !r.queue.empty() {
		r.wake()
	}
}

// PowerOff cuts the frame under way, and drops those in the queue.
func (r *Radio) PowerOff() {
	if r.state == off {
		return
	}
	r.counters.Dropped[NodeDown] += int64(r.QueueLength())
	r.queue = queue{}
	r.exchange.cancel()
	r.tuneTimer.Stop()
	r.leave(off)
	if r.sending() {
		r.tx.cut = true
		r.endTransmission()
	}
	r.promiscuous = false
	clear(r.samplers)
}

// PowerOn starts a radio that is off.
func (r *Radio) PowerOn(channel mesh.Channel) {
	if r.state == off {
		r.enter(channel)
	}
}
