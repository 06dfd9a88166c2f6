package air

import (
	"math/rand/v2"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/event"
)

type radioState uint8

const (
	listening radioState = iota
	switching
	off
)

// Radio is one 802.11 interface. It implements Port.
//
// Beyond 1,784 bytes Go would place radios 2,048 apart, and their first lines would crowd each other out of the cache.
type Radio struct {
	// What every passing signal touches comes first, to share cache lines.
	state   radioState
	channel mesh.Channel
	// stay numbers the radio's stays on a channel. Leaving one voids the frames
	// that arrived during it.
	stay        uint32
	band        *band
	sensitivity phy.Milliwatts
	// One of these is carrierSense, as the medium is free or occupied, and the other is out of reach. A comparison that is
	// nearly always false costs less than asking first which state it is in.
	busyFrom, freeUnder phy.Milliwatts
	rx                  receiver
	carrierSense        phy.Milliwatts
	events              *event.Queue
	standard            *phy.Standard
	// diversity is what the receiver makes of an SINR: the number of its antennas, over its handicap.
	diversity phy.Ratio
	access    access

	medium   *Medium
	format   phy.Format
	capture  phy.Ratio // 0 is never
	handicap phy.Ratio // Settings.ImplementationLoss
	exchange exchange
	tx       transmission
	// aside has, in a wide radio, the signals whose primary channel is another.
	aside []*link
	// parts is nil in a radio that cannot receive A-MPDUs.
	parts *parts

	// categories go by mesh.Class. Each queue has all changes of channel.
	categories []category
	// ownTerms serve broadcasts, and all frames of a radio without EDCA.
	ownTerms   *Terms
	audience   audience
	fit        slotFit
	waves      []*wave // of the latest transmission
	place      int32   // in Medium.sending
	life       uint32  // counts its power failures
	lastSignal signal
	lastData   mesh.Instant // the end of the latest data frame

	senseTimer, endTimer, tuneTimer *event.Timer

	site        propagation.SiteID
	index       int
	mac         mesh.MAC
	tuningTo    mesh.Channel
	promiscuous bool
	settings    Settings
	listener    Listener // nil for an interferer
	links       map[mesh.Channel]linkSet
	samplers    map[peer]*sampleRate
	partners    map[peer]*partner
	streams     map[streamKey]*stream
	stream      *rand.Rand
	counters    Counters
	// misses is the first of a list, with an entry for each receiver and channel.
	misses *missLog
}

func newRadio(m *Medium, site propagation.SiteID, channel mesh.Channel, settings Settings) *Radio {
	index := len(m.sites[site])
	r := &Radio{
		events: m.events, medium: m, site: site, index: index, settings: settings, stay: 1, rx: receiver{harmless: unlimited},
		sensitivity:  threshold(settings.Sensitivity),
		carrierSense: threshold(settings.CarrierSense),
		links:        map[mesh.Channel]linkSet{},
		samplers:     map[peer]*sampleRate{},
		stream:       m.seed.Named(m.config.Sites[site].Name).Numbered(int64(index)).Stream(),
	}
	r.busyFrom, r.freeUnder = r.carrierSense, -unlimited
	r.tx.from, r.ownTerms, r.access.edca = r, &Terms{}, settings.StandardOn(channel).QoS()
	r.handicap = settings.ImplementationLoss.Ratio()
	r.diversity = phy.Ratio(settings.FormatOn(channel).Streams) / r.handicap
	r.categories = make([]category, len(r.access.inUse()))
	r.emptyQueues()
	if r.access.edca {
		r.partners, r.streams, r.parts = map[peer]*partner{}, map[streamKey]*stream{}, &parts{timer: m.events.NewTimer(r.partEnds)}
	}
	if settings.Capture > 0 {
		r.capture = margin(settings.Capture)
	}
	r.senseTimer = m.events.NewTimer(r.spread)
	r.endTimer = m.events.NewTimer(r.endTransmission)
	r.tuneTimer = m.events.NewTimer(r.endSwitch)
	r.access.timer = m.events.NewTimer(r.win)
	r.exchange.replyTimer = m.events.NewTimer(r.reply)
	r.exchange.timeout = m.events.NewTimer(r.timeOut)
	m.sites[site] = append(m.sites[site], r)
	r.enter(channel)
	return r
}

func (r *Radio) emptyQueues() {
	for class := range r.categories {
		r.categories[class], r.access.backoffs[class].wanted = category{lone: &stream{}}, false
	}
}

func (r *Radio) now() mesh.Instant { return r.events.Now() }

func (r *Radio) foreign() bool { return r.listener == nil }

// Index implements mesh.Radio.
func (r *Radio) Index() int { return r.index }

// MAC implements mesh.Radio.
func (r *Radio) MAC() mesh.MAC { return r.mac }

// Channel implements mesh.Radio.
func (r *Radio) Channel() mesh.Channel { return r.channel }

// SwitchDelay implements mesh.Radio.
func (r *Radio) SwitchDelay() time.Duration { return r.settings.SwitchDelay }

// QueueLength implements mesh.Radio.
func (r *Radio) QueueLength() (frames int) {
	for class := range r.categories {
		frames += r.categories[class].length()
	}
	return frames
}

// QueueLimit implements mesh.Radio.
func (r *Radio) QueueLimit() int { return r.settings.Queue }

// SetPromiscuous implements mesh.Radio.
func (r *Radio) SetPromiscuous(on bool) { r.promiscuous = on }

// Rates implements mesh.Radio.
func (r *Radio) Rates() []mesh.Rate {
	modes := r.listedModes()
	rates := make([]mesh.Rate, len(modes))
	for i, mode := range modes {
		rates[i] = mode.Rate
	}
	return rates
}

// Traits serves mesh.TraitsOf.
func (r *Radio) Traits() mesh.Traits {
	return mesh.Traits{Standard: r.standard.Name, Width: int(r.format.Width), Streams: r.format.Streams, Aggregate: r.ownTerms.Aggregate}
}

// Airtime implements mesh.Radio.
func (r *Radio) Airtime() mesh.Airtime {
	airtime := r.counters.Airtime
	if r.access.occupied {
		airtime.Busy += r.now().Sub(r.access.occupiedSince)
	}
	if r.sending() {
		airtime.Sending += r.now().Sub(r.tx.start)
	}
	return airtime
}

// Counters returns the radio's running totals.
func (r *Radio) Counters() Counters {
	counters := r.counters
	counters.Airtime = r.Airtime()
	return counters
}

// Send implements mesh.Radio.
func (r *Radio) Send(frame mesh.Frame) { r.SendOn(ProtocolLane, frame) }

// SendOn queues a frame in a lane.
func (r *Radio) SendOn(lane Lane, frame mesh.Frame) {
	class := mesh.BestEffort
	if r.access.edca {
		class = frame.EffectiveClass()
	}
	c := &r.categories[class]
	if !c.queue.admits(&frame, r.state == off, c.length() >= r.settings.Queue, &r.counters, r.listener) {
		return
	}
	if c.length() == 0 {
		r.wake(&r.access.backoffs[class])
	}
	if c.queue.push(task{frame: frame, lane: lane}); c.current == nil {
		r.serve()
	}
}

// Overflows counts a frame as dropped if the queue of its class is full, so that it need not be made. The listener
// is not told.
func (r *Radio) Overflows(class mesh.Class) bool {
	if !r.access.edca {
		class = mesh.BestEffort
	}
	full := r.categories[class].length() >= r.settings.Queue
	if full {
		r.counters.Offered++
		r.counters.Dropped[QueueFull]++
	}
	return full
}

// Withdraw implements mesh.Radio.
func (r *Radio) Withdraw(to mesh.MAC) {
	for class := range r.categories {
		r.categories[class].queue.withdraw(to, &r.counters, r.events, r.index, r.listener)
	}
}

// serve takes up the next tasks if the radio is free for them.
func (r *Radio) serve() {
	if r.state != listening || r.tuneTimer.Pending() {
		return
	}
	switches := true
	for class := range r.categories {
		c := &r.categories[class]
		if c.current == nil {
			r.takeUp(mesh.Class(class))
		}
		switches = switches && c.current == nil && !c.queue.empty()
	}
	if !switches || r.sending() || r.exchange.replyTimer.Pending() { // an ACK that is owed goes first
		return
	}
	var channel mesh.Channel
	for class := range r.categories {
		channel = r.categories[class].queue.pop().tune
	}
	r.beginSwitch(channel)
}
