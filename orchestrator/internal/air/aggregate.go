package air

import (
	"math"
	"time"

	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/event"
)

// parts follows the frames of the A-MPDU that a radio is locked on to. Each is lost or received by itself.
type parts struct {
	hazards [phy.BlockAckWindow]phy.Hazard
	// judged counts those whose fate has been drawn, and intact has a bit for each that survived.
	judged     int
	intact     uint64
	headerLost bool
	// timer runs at the addressee, which passes each frame up as it ends.
	timer *event.Timer
}

func (h *header) aggregated() bool { return len(h.frames) > 1 }

// partStart counts from the start of the transmission, and gives the preamble to the first frame.
func (tx *transmission) partStart(index int) time.Duration {
	if index == 0 {
		return 0
	}
	return tx.frames[index-1].end
}

func (tx *transmission) partEnd(index int) time.Duration {
	if index >= len(tx.frames)-1 {
		return tx.length
	}
	return tx.frames[index].end
}

func (r *Radio) beginParts(tx *transmission) {
	p := r.parts
	clear(p.hazards[:len(tx.frames)])
	if p.judged, p.intact = 0, 0; tx.to == r {
		p.timer.Set(tx.start.Add(tx.partEnd(0)))
	}
}

// suffer spreads a stretch over the frames in it. If it is fatal, they are all lost.
func (p *parts) suffer(tx *transmission, sinr phy.Ratio, from, to time.Duration, fatal bool) {
	perNanosecond := tx.mode.Hazard(sinr, time.Nanosecond)
	if fatal {
		perNanosecond = phy.Hazard(math.Inf(1))
	}
	from = max(from, tx.mode.Preamble())
	for i := p.judged; i < len(tx.frames) && tx.partStart(i) < to; i++ {
		if length := min(to, tx.frames[i].end) - max(from, tx.partStart(i)); length > 0 {
			p.hazards[i] += perNanosecond * phy.Hazard(length)
		}
	}
}

// partEnds runs at the addressee for each frame but the last.
func (r *Radio) partEnds() {
	l, index := r.rx.locked, r.parts.judged
	r.score(r.now())
	intact := r.judgePart(l)
	if tx := l.tx; index+2 < len(tx.frames) {
		r.parts.timer.Set(tx.start.Add(tx.partEnd(index + 1)))
	}
	if intact {
		r.passUp(l, index)
	}
}

// judgePart draws the fate of the next frame.
func (r *Radio) judgePart(l *link) (intact bool) {
	p, tx := r.parts, l.tx
	index := p.judged
	if p.judged++; index == 0 {
		p.headerLost = r.rx.header > 0 && r.stream.Float64() >= r.rx.header.Success()
	}
	if !p.headerLost || tx.cut {
		length := tx.frames[index].end - max(tx.partStart(index), tx.mode.Preamble())
		intact, _ = r.draw(l, p.hazards[index], len(tx.frames[index].frame.Payload)+int(tx.overhead), tx.mode.Preamble()+length)
	}
	if intact {
		p.intact |= 1 << index
	}
	if tx.to == r {
		if tx.counted++; !intact {
			tx.missed(l.miss, 1, tx.start.Add(tx.partStart(index)))
		}
	}
	return intact
}

// judgeRest returns a bit for each frame of the A-MPDU that is intact.
func (r *Radio) judgeRest(l *link) uint64 {
	p := r.parts
	for p.timer.Stop(); p.judged < len(l.tx.frames); {
		r.judgePart(l)
	}
	if p.intact == 0 && !p.headerLost && !l.tx.cut {
		r.access.eifsEnd = r.now().Add(r.standard.EIFSExtension())
	}
	return p.intact
}
