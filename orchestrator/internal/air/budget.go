package air

import (
	"iter"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// Hearing is one line of the link budget: how a radio hears another on the
// channel that both are tuned to.
type Hearing struct{ link *link }

// Heard yields the radios of other nodes that this one's frames reach on its channel.
func (r *Radio) Heard() iter.Seq[Hearing] {
	return func(yield func(Hearing) bool) {
		links := r.linksOn(r.channel)
		for i := range links {
			l := &links[i]
			if l.to.channel == r.channel && l.to.site != r.site && !l.to.foreign() && !yield(Hearing{l}) {
				return
			}
		}
	}
}

// By returns the radio that hears.
func (h Hearing) By() *Radio { return h.link.to }

// Signal returns the received strength before fading.
func (h Hearing) Signal() mesh.DBm { return h.link.mean.DBm() }

// Sensed reports whether the signal alone makes the hearer defer.
func (h Hearing) Sensed() bool {
	to := h.link.to
	return h.link.mean >= to.carrierSense || h.link.mean >= to.sensitivity && h.link.carriesFrames()
}

// Delivery returns the expected share of frames of size bytes, MAC header
// included, that arrive on a quiet channel.
func (h Hearing) Delivery(mode *phy.Mode, size int) float64 {
	l := h.link
	if !l.carriesFrames() || !l.to.standard.Decodes(mode) {
		return 0
	}
	length := l.from.standard.Duration(mode, size)
	success := func(gain phy.Ratio) float64 {
		power := l.mean.Times(gain)
		if power < l.to.sensitivity || l.sinr(power, 0) < lockSINR {
			return 0
		}
		return l.quietSuccess(power, mode, size, length)
	}
	if l.path.Fading != nil {
		return l.path.Fading.Mean(success)
	}
	return success(1)
}

// Site returns where the radio stands.
func (r *Radio) Site() propagation.SiteID { return r.site }

// Settings returns the radio's fixed properties.
func (r *Radio) Settings() Settings { return r.settings }
