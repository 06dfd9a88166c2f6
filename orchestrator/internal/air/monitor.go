package air

import (
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// Sighting is a frame at its end, as its sender knows it or as a radio decoded it.
type Sighting struct {
	Kind       FrameKind
	Start, End mesh.Instant
	Channel    mesh.Channel
	Mode       *phy.Mode
	From, To   mesh.MAC
	// Reserves is the Duration field.
	Reserves time.Duration

	// Sequence is a data frame's number, or the first that a Block Ack or its request is about.
	Sequence uint16
	// Received is a Block Ack's bitmap.
	Received uint64
	// QoS says that the frame has a Class.
	QoS   bool
	Class mesh.Class

	// These belong to data frames.
	Retry   bool
	Type    mesh.EtherType
	Payload []byte
	// Aggregate is the same number for all frames of one A-MPDU, and else zero. Last marks its final frame.
	Aggregate uint32
	Last      bool

	// At is where the frame was seen, and Sent says that it is the sender.
	At      propagation.SiteID
	Sent    bool
	TxPower mesh.DBm
	// Signal is the strength at At. For the sender it is that at the addressee,
	// or at the nearest hearer of a broadcast; nil if there is none.
	Signal *mesh.DBm
}

// Monitor has see called for every frame that is sent or decoded, until stop is.
func (m *Medium) Monitor(see func(*Sighting)) (stop func()) {
	m.monitors = append(m.monitors, &see)
	return func() {
		if m.monitors = slices.DeleteFunc(m.monitors, func(other *func(*Sighting)) bool { return other == &see }); len(m.monitors) == 0 {
			m.monitors = nil
		}
	}
}

// show tells the monitors of the frames that a radio has seen, by their bits.
func (tx *transmission) show(at *Radio, heard *link, frames uint64) {
	from := tx.from
	s := Sighting{
		Kind: tx.kind, Start: tx.start, End: at.now(), Channel: tx.channel, Mode: tx.mode, From: from.mac, Reserves: tx.reserves,
		Sequence: uint16(tx.floor), Received: tx.received, QoS: tx.overhead == phy.QoSOverhead, Class: tx.class,
		At: at.site, Sent: at == from, TxPower: from.settings.TxPower,
	}
	if tx.to != nil {
		s.To = tx.to.mac
	} else if data := from.exchange.data.frames; len(data) > 0 { // an RTS for an address that no radio has
		s.To = data[0].frame.To
	}
	if heard != nil {
		s.Signal = new(heard.power.DBm())
	}
	if tx.aggregated() {
		s.Aggregate = uint32(tx.start/mesh.Instant(time.Microsecond))<<8 | uint32(from.site)&0x7f<<1 | 1
	}
	for index := range max(1, len(tx.frames)) {
		if tx.kind == DataFrame {
			m := &tx.frames[index]
			s.To, s.Sequence, s.Retry, s.Type, s.Payload, s.Last = m.frame.To, uint16(m.sequence), m.copies > 1, m.frame.Type, m.frame.Payload, index == len(tx.frames)-1
		}
		for i := 0; i < len(at.medium.monitors) && frames>>index&1 != 0; i++ {
			(*at.medium.monitors[i])(new(s))
		}
	}
}

func (r *Radio) showSent() {
	tx := &r.tx
	if tx.cut || tx.kind == noiseBurst {
		return
	}
	var heard *link
	consider := func(l *link) {
		nearer := tx.broadcast && l.to.site != r.site && !l.to.foreign() && l.to.channel == tx.channel && (heard == nil || l.power > heard.power)
		if l.to == tx.to || nearer {
			heard = l
		}
	}
	for _, l := range tx.heard {
		consider(l)
	}
	for _, w := range r.waves {
		if far := w.link; far.arrive(&w.transmission) { // it may not be there yet
			consider(&far)
		}
	}
	tx.show(r, heard, math.MaxUint64)
}
