package air

import (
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

	// These belong to data frames.
	Sequence uint16
	Retry    bool
	Type     mesh.EtherType
	Payload  []byte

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

func (m *Medium) show(s *Sighting) {
	for _, see := range m.monitors {
		(*see)(s)
	}
}

func (r *Radio) sighting(at *Radio, heard *link) *Sighting {
	tx, e := &r.tx, &r.exchange
	s := &Sighting{
		Kind: tx.kind, Start: tx.start, End: r.now(), Channel: tx.channel, Mode: tx.mode, From: r.mac, To: e.task.frame.To, Reserves: tx.reserves,
		At: at.site, Sent: at == r, TxPower: r.settings.TxPower,
	}
	if tx.to != nil {
		s.To = tx.to.mac
	}
	if tx.kind == DataFrame {
		s.Sequence, s.Retry, s.Type, s.Payload = e.sequence, e.copies > 1, e.task.frame.Type, e.task.frame.Payload
	}
	if heard != nil {
		s.Signal = new(heard.power.DBm())
	}
	return s
}

func (r *Radio) showSent() {
	tx := &r.tx
	if tx.cut || tx.kind == noiseBurst {
		return
	}
	var heard *link
	for _, l := range tx.heard {
		nearer := tx.broadcast && l.to.site != r.site && !l.to.foreign() && l.to.channel == tx.channel && (heard == nil || l.power > heard.power)
		if l.to == tx.to || nearer {
			heard = l
		}
	}
	r.medium.show(r.sighting(r, heard))
}
