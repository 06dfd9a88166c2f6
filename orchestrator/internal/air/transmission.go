package air

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// FrameKind is the type of an 802.11 frame.
type FrameKind uint8

// The kinds.
const (
	noFrame FrameKind = iota
	DataFrame
	RTSFrame
	CTSFrame
	ACKFrame
	noiseBurst
)

// header is what decides a frame's handling on the air.
type header struct {
	kind FrameKind
	mode *phy.Mode
	size int // bytes
	// to is nil for a broadcast, and for an address that no radio has.
	to        *Radio
	broadcast bool
	// reserves is the Duration field: how long the exchange goes on after the frame.
	reserves time.Duration
}

// transmission is the frame that a radio has on the air, or had last.
type transmission struct {
	header
	channel  mesh.Channel
	start    mesh.Instant
	length   time.Duration
	flawless phy.Ratio // the mode's
	cut      bool      // by a power failure

	// burst counts the data frames before this one that followed each other closely.
	burst    int
	lastData mesh.Instant // the end of the latest

	epoch    uint64 // of links
	links    []link
	coupling *coupling
	// tuned has the links whose radios were within the channel's reach, as of a count of Medium.arrivals.
	tuned    []*link
	arrivals uint64
	heard    []*link // those whose radios the frame affects
	place    int     // in Medium.sending
	on       bool
}

// On a link with propagation.Path.BurstLoss, the loss sets in over the first
// burstRamp frames that are less than burstGap apart.
const (
	burstGap  = 10 * time.Millisecond
	burstRamp = 5
)

func (r *Radio) sending() bool { return r.tx.on }

// transmit puts a frame on the air now, whatever else is on it.
func (r *Radio) transmit(h header) {
	tx, length := &r.tx, r.standard.Duration(h.mode, h.size)
	r.findAudience()
	if h.kind == DataFrame {
		r.exchange.copies++
		if tx.burst++; r.now().Sub(tx.lastData) > burstGap || tx.lastData == 0 {
			tx.burst = 0
		}
		tx.lastData = r.now().Add(length)
	}
	tx.header, tx.start, tx.length, tx.flawless = h, r.now(), length, h.mode.Flawless()
	tx.on, tx.cut = true, false
	r.medium.beginSending(r)
	r.abandon(HalfDuplex)
	r.refresh()
	tx.signalsStart()
	r.senseTimer.After(phy.SenseTime)
}

// findAudience brings the links of the next frame up to date. Radios that have left are passed over as it arrives.
func (r *Radio) findAudience() {
	m, tx := r.medium, &r.tx
	if tx.channel != r.channel || tx.epoch != m.epoch {
		tx.channel, tx.epoch, tx.links, tx.coupling = r.channel, m.epoch, r.linksOn(r.channel), m.couplingFrom(r.channel)
	} else if tx.arrivals == m.arrivals[r.channel] {
		return
	}
	tx.tuned, tx.arrivals = tx.tuned[:0], m.arrivals[r.channel]
	for i := range tx.links {
		if l := &tx.links[i]; tx.coupling.shares[l.to.channel] > 0 {
			tx.tuned = append(tx.tuned, l)
		}
	}
}

// spread runs SenseTime into a frame, when the other radios notice it.
func (r *Radio) spread() {
	r.tx.signalsSensed()
	r.endTimer.Set(r.tx.start.Add(r.tx.length))
}

func (r *Radio) endTransmission() {
	tx := &r.tx
	sensed := !r.senseTimer.Pending()
	r.senseTimer.Stop()
	r.endTimer.Stop()
	r.medium.endSending(r)
	r.counters.Airtime.Sending += r.now().Sub(tx.start)
	if r.medium.monitors != nil {
		r.showSent()
	}
	if reached := tx.signalsEnd(r.now(), sensed); !reached && tx.to != nil {
		tx.to.counters.Missed[tx.to.whyUnreached(tx.channel)]++
	}
	tx.on = false
	r.transmitted()
}

// expectedOver reports whether a broadcast is one of the mesh that the link's
// receiver should get, going by its mean strength.
func (tx *transmission) expectedOver(l *link) bool {
	return !l.from.foreign() && l.to.channel == tx.channel && l.mean >= l.to.sensitivity && l.carries
}

func (r *Radio) whyUnreached(channel mesh.Channel) Cause {
	switch {
	case r.state == off:
		return NodeDown
	case r.state == switching || r.channel != channel:
		return OffChannel
	default:
		return WeakSignal
	}
}
