package air

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/event"
)

// exchange is the state of the attempt under way, and of the answer that the radio owes to another's.
type exchange struct {
	awaited FrameKind // CTS, ACK or Block Ack
	// overdue is set when the timeout fell within a reception, whose end decides.
	overdue bool
	class   mesh.Class
	// missed is why the attempt has failed, as far as that is known.
	missed Cause
	// deadline is the latest instant at which the answer may begin to arrive.
	deadline mesh.Instant
	timeout  *event.Timer
	// txopEnd is until when the class may keep the channel.
	txopEnd mesh.Instant
	// data is the attempt's frame or A-MPDU, or its request for a Block Ack.
	data header

	// next goes out SIFS after the frame that it follows. Without a kind, it is the next attempt of a TXOP.
	next       header
	replyTimer *event.Timer

	reports []laneReport // finish's scratch space
}

type laneReport struct {
	lane Lane
	mesh.Report
}

func (e *exchange) cancel() {
	e.timeout.Stop()
	e.replyTimer.Stop()
	*e = exchange{timeout: e.timeout, replyTimer: e.replyTimer}
}

// win runs when a backoff has ended.
func (r *Radio) win() {
	e := &r.exchange
	e.class = r.winner()
	e.txopEnd = r.now().Add(r.access.backoffs[e.class].TXOP)
	r.attempt()
}

func (r *Radio) attempt() {
	e, s := &r.exchange, r.standard
	c := &r.categories[e.class]
	if to := c.current; to.asks {
		mode := r.settings.Response(c.mode)
		e.data = header{
			kind: BlockAckRequestFrame, class: e.class, mode: mode, width: c.mode.Width, size: phy.BlockAckRequestSize,
			to: to.to, stream: to, floor: to.floor(), reserves: s.SIFS + s.Duration(mode, phy.BlockAckSize),
		}
		r.transmit(&e.data)
		return
	}
	e.missed = RetryLimit
	within, alone := phy.LongestAggregate, false
	if c.control != nil {
		c.mode, alone = c.control.mode(c.failures)
	}
	if alone {
		within = 0
	} else if r.access.backoffs[e.class].TXOP > 0 {
		within = e.txopEnd.Sub(r.now()) - c.terms.Handshake() - c.terms.Answer(c.mode, phy.BlockAckWindow)
	}
	r.compose(c, &e.data, within)
	for i := range e.data.frames {
		m := &e.data.frames[i]
		if m.attempts++; m.attempts > 1 {
			r.counters.Retries++
		} else {
			m.firstAttempt = r.now()
			r.counters.CountControl(&m.frame)
		}
	}
	if !e.data.broadcast {
		e.data.reserves = s.SIFS + s.Duration(r.settings.Response(c.mode), AnswerSize(len(e.data.frames)))
	}
	if e.data.broadcast || !r.settings.RTS {
		r.transmit(&e.data)
		return
	}
	lowest := c.terms.Lowest
	reserves := 2*s.SIFS + s.Duration(r.settings.Response(lowest), phy.CTSSize) + s.Duration(c.mode, e.data.size) + e.data.reserves
	r.transmit(&header{kind: RTSFrame, mode: lowest, width: c.mode.Width, size: phy.RTSSize, to: e.data.to, reserves: reserves})
}

// answerKind returns what the addressee sends back, if anything.
func (h *header) answerKind() FrameKind {
	switch {
	case h.kind == RTSFrame:
		return CTSFrame
	case h.kind == BlockAckRequestFrame || h.aggregated():
		return BlockAckFrame
	case h.kind == DataFrame && !h.broadcast:
		return ACKFrame
	}
	return noFrame
}

// transmitted runs when one of the radio's own frames has ended.
func (r *Radio) transmitted() {
	e, tx := &r.exchange, &r.tx
	switch awaited := tx.answerKind(); {
	case tx.cut:
		r.refresh()
	case tx.broadcast:
		r.finish(0, true)
	case awaited != noFrame:
		e.awaited, e.overdue, e.deadline = awaited, false, r.now().Add(r.standard.SIFS+r.standard.Slot)
		e.timeout.Set(e.deadline.Add(tx.mode.Header().HeaderEnd()))
		r.refresh()
	default:
		r.refresh()
		r.serve()
	}
}

func (r *Radio) timeOut() {
	if r.rx.locked != nil {
		r.exchange.overdue = true
		return
	}
	r.concludeAttempt(nil)
}

// takeAnswer acts on a frame for this radio, if it is the one that is awaited.
func (r *Radio) takeAnswer(tx *transmission) {
	switch e := &r.exchange; {
	case tx.kind != e.awaited || tx.start > e.deadline:
	case tx.kind == CTSFrame:
		e.timeout.Stop()
		e.awaited, e.overdue, e.next = noFrame, false, e.data
		e.replyTimer.After(r.standard.SIFS)
	case tx.stream == e.data.stream && tx.floor == e.data.floor:
		r.concludeAttempt(tx)
	}
}

// answer prepares what a frame for this radio asks for.
func (r *Radio) answer(tx *transmission) {
	kind := tx.answerKind()
	if kind == noFrame || kind == CTSFrame && r.access.nav > r.now() {
		return
	}
	h := &r.exchange.next
	*h = header{}
	h.kind, h.class, h.mode, h.width, h.size = kind, tx.class, r.settings.Response(tx.mode), min(tx.width, r.band.Width), phy.ACKSize
	h.to, h.stream, h.floor = tx.from, tx.stream, tx.floor
	switch kind {
	case BlockAckFrame:
		h.size = phy.BlockAckSize
	case CTSFrame:
		h.size, h.reserves = phy.CTSSize, tx.reserves-r.standard.SIFS-r.standard.Duration(h.mode, phy.CTSSize)
	}
	r.exchange.replyTimer.After(r.standard.SIFS)
}

func (r *Radio) reply() {
	e := &r.exchange
	switch h := &e.next; h.kind {
	case noFrame:
		r.attempt()
		return
	case BlockAckFrame:
		h.received = h.stream.scoreboard(h.floor)
	default:
	}
	r.transmit(&e.next)
	if e.overdue { // the reception that was to decide has been abandoned
		r.concludeAttempt(nil)
	}
}

// concludeAttempt takes the ACK or Block Ack, or nil.
func (r *Radio) concludeAttempt(answer *transmission) {
	e := &r.exchange
	c := &r.categories[e.class]
	s := c.current
	var received uint64
	if answer != nil {
		if received = 1; answer.kind == BlockAckFrame {
			received = answer.received
		}
	}
	// A lost RTS says nothing about the rate of the data frame.
	if c.control != nil && e.awaited != CTSFrame && !s.asks {
		delivered := 0
		for i := range e.data.frames {
			delivered += int(received >> (e.data.frames[i].sequence - e.data.floor) & 1)
		}
		c.control.record(r.now(), c.failures, len(e.data.frames), delivered)
	}
	s.asks = answer == nil && e.awaited == BlockAckFrame
	e.timeout.Stop()
	e.awaited, e.overdue = noFrame, false
	if answer != nil {
		r.finish(received, false)
	} else if c.failures++; !s.asks && c.failures >= r.settings.attempts() || s.asks && r.expired(&s.frames[0]) {
		r.finish(0, true)
	} else {
		r.backOffLonger(&r.access.backoffs[e.class])
		r.refresh()
	}
}

// expired is the limit for frames under Block Acks, in place of a count of attempts.
func (r *Radio) expired(m *mpdu) bool { return r.now().Sub(m.firstAttempt) > phy.Lifetime }

// finish lets go of the frames that were received, by their bits from the floor on, or of all. It backs off whether
// or not another waits.
func (r *Radio) finish(received uint64, all bool) {
	e := &r.exchange
	c, b := &r.categories[e.class], &r.access.backoffs[e.class]
	s := c.current
	reports, kept, lost := e.reports[:0], 0, false
	for i := range s.frames {
		m := &s.frames[i]
		acknowledged := received>>(m.sequence-e.data.floor)&1 != 0
		switch {
		case acknowledged || e.data.broadcast:
			if r.counters.Sent++; e.data.broadcast && m.hostsData() {
				r.lose(m.frame.Payload, mesh.Broadcast, WeakSignal)
			}
		case all || r.expired(m):
			r.counters.Dropped[RetryLimit]++
			r.lose(m.frame.Payload, m.frame.To, e.missed)
			lost = true
		default:
			s.frames[kept] = *m
			kept++
			continue
		}
		reports = append(reports, laneReport{})
		report := &reports[len(reports)-1]
		report.lane, report.Frame, report.Acknowledged, report.Attempts, report.Rate = m.lane, m.frame, acknowledged, m.attempts, c.mode.Rate
	}
	s.frames, s.asks, c.taken, e.reports = s.frames[:kept], false, c.taken-len(reports), reports
	if lost && s != c.lone {
		r.releaseAfter(s, reorderTimeout)
	}
	c.putBack()
	b.wanted, b.window = false, b.MinWindow
	r.drawBackoff(b)
	r.refresh()
	r.serve()
	if b.TXOP > 0 && !all && b.wanted && r.now().Add(r.nextInTXOP(c)) <= e.txopEnd {
		e.next = header{}
		e.replyTimer.After(r.standard.SIFS)
	}
	for i := 0; i < len(reports) && !r.foreign(); i++ {
		r.listener.Transmitted(r.index, reports[i].lane, reports[i].Report)
	}
}

// nextInTXOP returns how long it would take to send the current stream's first frame too.
func (r *Radio) nextInTXOP(c *category) time.Duration {
	mode := c.mode
	if c.control != nil {
		mode, _ = c.control.mode(0)
	}
	size := len(c.current.frames[0].frame.Payload) + c.terms.Overhead
	return r.standard.SIFS + c.terms.Handshake() + c.terms.Duration(mode, size, 1) + c.terms.Answer(mode, 1)
}
