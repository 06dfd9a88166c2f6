// Package air models 802.11 frame by frame: who hears what, who may send when,
// and which frames survive. It is a pure event machine, with no goroutines,
// wall clock or I/O, and it knows nothing of routing.
package air

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
)

// Config describes the air before any radio is in it.
type Config struct {
	propagation.Config
	// Leakage is the share of a signal that reaches the neighbouring channels.
	Leakage     phy.Ratio
	Interferers []Interferer
}

// Medium joins radios.
type Medium struct {
	events  *event.Queue
	seed    random.Seed
	config  Config
	field   *propagation.Field
	sites   [][]*Radio
	byMAC   map[mesh.MAC]*Radio
	sending []*Radio
	// epoch counts the changes to the field.
	epoch uint64
	bands map[phy.Span]*band
	// These sum up the radios: whether any has an antenna, reckons with distance, is wide, or is one of 802.11b.
	antennas, distances, wide, hasDSSS bool
	highestGain                        phy.DB
	spareWaves                         []*wave
	// found is where a radio's links are gathered.
	found    []link
	monitors []*func(*Sighting)
	knots    propagation.Knots
}

// New returns a medium that runs on events, with its interferers started.
func New(events *event.Queue, config Config, seed random.Seed) *Medium {
	m := &Medium{
		events: events,
		seed:   seed.Named("air"),
		config: config,
		epoch:  1,
		field:  propagation.NewField(config.Config, seed),
		sites:  make([][]*Radio, len(config.Sites)),
		bands:  map[phy.Span]*band{},
		byMAC:  map[mesh.MAC]*Radio{},
	}
	for _, interferer := range config.Interferers {
		m.startInterferer(interferer)
	}
	return m
}

// AddRadio gives a site its next radio. All radios must be added before the
// first frame is sent.
func (m *Medium) AddRadio(site propagation.SiteID, mac mesh.MAC, channel mesh.Channel, settings Settings, listener Listener) *Radio {
	r := newRadio(m, site, channel, settings)
	r.mac, r.listener = mac, listener
	m.byMAC[mac] = r
	m.antennas, m.highestGain = m.antennas || settings.Antenna != propagation.Antenna{}, max(m.highestGain, settings.Antenna.Gain)
	m.distances, m.wide, m.hasDSSS = m.distances || settings.reckonsDistance(), m.wide || settings.Width > phy.Narrow, m.hasDSSS || settings.Standard == phy.B
	return r
}

// Radios returns a site's radios.
func (m *Medium) Radios(site propagation.SiteID) []*Radio {
	if site < 0 {
		return nil
	}
	return m.sites[site]
}

// Position returns where a site is.
func (m *Medium) Position(site propagation.SiteID) propagation.Point { return m.field.Position(site) }

// Move puts a site elsewhere. Frames under way are not affected.
func (m *Medium) Move(site propagation.SiteID, to propagation.Point) {
	m.field.Move(site, to)
	m.epoch++
}

// Epoch changes whenever a site has moved or a link has been set.
func (m *Medium) Epoch() uint64 { return m.epoch }

// MoveStep is how often the link budget follows the sites that move.
const MoveStep = 100 * time.Millisecond

// SetInMotion starts the sites' motions at an instant.
func (m *Medium) SetInMotion(begin mesh.Instant) {
	if !m.field.Mobile() {
		return
	}
	var timer *event.Timer
	timer = m.events.NewTimer(func() {
		m.field.Advance(m.events.Now().Sub(begin))
		m.epoch++
		timer.After(MoveStep)
	})
	timer.Set(begin.Add(MoveStep))
}

// SetLinks replaces the links from one site to another.
func (m *Medium) SetLinks(from, to propagation.SiteID, links []propagation.Link) {
	m.field.SetLinks(from, to, links)
	m.epoch++
}

// band is a span that a radio or a frame has used, and how it bears on the others.
type band struct {
	phy.Span
	id int
	// shares has, by id, the part of a signal that reaches each, and reached lists those where it is not zero.
	shares  []phy.Ratio
	reached []*band
	// arrivals counts the radios that have come within its reach.
	arrivals uint64
}

func (m *Medium) bandOf(span phy.Span) *band {
	if known := m.bands[span]; known != nil {
		return known
	}
	b := &band{Span: span, id: len(m.bands), shares: make([]phy.Ratio, len(m.bands))}
	m.bands[span] = b
	for _, other := range m.bands {
		share := phy.Coupling(other.Span, span, m.config.Leakage)
		if other.shares = append(other.shares, share); share == 0 {
			continue
		}
		if other.reached = append(other.reached, b); other != b {
			b.shares[other.id], b.reached = phy.Coupling(span, other.Span, m.config.Leakage), append(b.reached, other)
		}
	}
	return b
}

func (m *Medium) beginSending(r *Radio) {
	r.place = int32(len(m.sending))
	m.sending = append(m.sending, r)
}

func (m *Medium) endSending(r *Radio) {
	end := len(m.sending) - 1
	last := m.sending[end]
	m.sending[r.place], last.place = last, r.place
	m.sending = m.sending[:end]
}

// join lets a radio that has just come on to a channel feel the frames that
// are under way. It has missed their preambles, so it cannot receive them.
func (m *Medium) join(r *Radio) {
	for _, other := range r.band.reached {
		other.arrivals++
	}
	for _, sender := range m.sending {
		tx := &sender.tx
		if tx.band.shares[r.band.id] == 0 {
			continue
		}
		i := slices.IndexFunc(sender.audience.links, func(l link) bool { return l.to == r })
		if i < 0 {
			continue
		}
		l := &sender.audience.links[i]
		if !l.arrive(tx) {
			continue
		}
		if l.miss = OffChannel; tx.channel != r.channel {
			r.noteAside(l)
		}
		r.rx.add(l.power)
		if !sender.senseTimer.Pending() {
			r.rx.sensed += l.power
		}
		if !slices.Contains(tx.heard, l) {
			tx.heard = append(tx.heard, l)
		}
	}
}
