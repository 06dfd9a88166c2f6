package air

import (
	"iter"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// Hearing is one line of the link budget: how a radio hears another. It holds until the Medium's Epoch changes.
type Hearing struct {
	link *link
	band *band
}

// Heard yields the radios of other nodes that this one's frames reach on its channel.
func (r *Radio) Heard() iter.Seq[Hearing] {
	return func(yield func(Hearing) bool) {
		links := r.linksOn(r.channel)
		for i := range links {
			l := &links[i]
			if l.to.channel == r.channel && l.to.site != r.site && !l.to.foreign() && !yield(Hearing{l, r.band}) {
				return
			}
		}
	}
}

// Reached yields every radio that this one's signal reaches, its siblings and interferers too, wherever they are tuned.
func (r *Radio) Reached() iter.Seq[Hearing] {
	return func(yield func(Hearing) bool) {
		for _, l := range r.linksOn(r.channel) {
			if !yield(Hearing{&l, r.band}) {
				return
			}
		}
	}
}

// Power returns the part of the signal that falls into the hearer's channel, before fading.
func (h Hearing) Power() phy.Milliwatts {
	return h.link.mean.Times(h.band.shares[h.link.to.band.id])
}

// Survival returns the chance that another signal, over half of a frame, does it no harm.
func (h Hearing) Survival(mode *phy.Mode, size int, other phy.Milliwatts) float64 {
	l := h.link
	sinr, length := l.sinr(mode, l.mean, other), l.tx.from.standard.Duration(mode, size)/2
	if l.path.Kind == propagation.InRange && sinr < rangeSINR {
		return 0
	}
	gain := l.to.gain(mode)
	return min(1, (mode.Hazard(gain*sinr, length) - mode.Hazard(gain*l.sinr(mode, l.mean, 0), length)).Success())
}

// By returns the radio that hears.
func (h Hearing) By() *Radio { return h.link.to }

// Back returns how the sender hears the hearer, if it does.
func (h Hearing) Back() (Hearing, bool) {
	r := h.link.to
	l := linkTo(r.linksOn(r.channel), h.link.tx.from)
	return Hearing{l, r.band}, l != nil
}

// Signal returns the received strength before fading.
func (h Hearing) Signal() mesh.DBm { return h.link.mean.DBm() }

// Gains returns those of the sender's antenna and of the hearer's, in each other's direction.
func (h Hearing) Gains() (sending, receiving phy.DB) {
	if h.link.path.Kind != propagation.Modelled {
		return 0, 0
	}
	return h.link.tx.from.gainsTo(h.link.to)
}

// Delay returns what the link adds to each frame's way.
func (h Hearing) Delay() time.Duration { return h.link.path.Delay }

// Distant reports whether the signal's flight is reckoned with. The sender may then stretch its slot for the hearer.
func (h Hearing) Distant() bool { return h.link.path.Flight > 0 }

// Sensed reports whether the signal alone makes the hearer defer, more often than not.
func (h Hearing) Sensed() bool {
	to, power := h.link.to, h.Power()
	return power >= to.carrierSense || to.channel == h.band.Primary && power >= to.sensitivity && h.link.carries && h.link.noticed() > 0.5
}

// Delivery returns the expected share of frames of size bytes, MAC header
// included, that arrive on a quiet channel.
func (h Hearing) Delivery(mode *phy.Mode, size int) float64 {
	l := h.link
	if !l.carries || !l.to.decodesOn(h.band.Primary, mode) {
		return 0
	}
	// hopeless is how far under what a mode Needs no frame arrives. Most of a radio's many modes are ruled out so.
	const hopeless = 8
	if mode.Generation >= phy.HT && l.plain && l.mean.Times(hopeless*l.path.Fading.Headroom().Ratio()*l.to.diversity/phy.MaxStreams) < mode.Needs() {
		return 0
	}
	length := l.tx.from.standard.Duration(mode, size)
	success := func(gain phy.Ratio) float64 {
		power := l.mean.Times(gain)
		if power < l.to.sensitivity || !l.locks(mode, power, 0) {
			return 0
		}
		return l.noticed() * l.quietSuccess(power, mode, size, length)
	}
	if l.path.Fading != nil {
		return l.path.Fading.Mean(success)
	}
	return success(1)
}

// Span returns the part of the spectrum that the radio is on.
func (r *Radio) Span() phy.Span { return r.band.Span }

// Site returns where the radio stands.
func (r *Radio) Site() propagation.SiteID { return r.site }

// Settings returns the radio's fixed properties.
func (r *Radio) Settings() Settings { return r.settings }

// Redirect has the radio report to another listener.
func (r *Radio) Redirect(listener Listener) { r.listener = listener }
