package air

import (
	"math"
	"sort"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

var (
	faintest = threshold(phy.Faintest)
	lockSINR = margin(phy.LockSINR)
	// rangeSignal is the strength of every path in the range model. Being
	// equal, no two frames capture each other.
	rangeSignal = phy.Power(-50)
	// rangeSINR is what a frame needs in the range model. Only an overlap from
	// another channel can be weak enough.
	rangeSINR = margin(10)
)

// slack lets a level that is exactly at a limit pass it despite rounding.
const slack = 1e-6

func threshold(level mesh.DBm) phy.Milliwatts { return phy.Power(level - slack) }

func margin(gain phy.DB) phy.Ratio { return (gain - slack).Ratio() }

// link leads from a radio on one channel to another radio, wherever that one is
// tuned. A radio sends one frame at a time, so the link also holds that frame's
// state at the far end. It fills one cache line.
type link struct {
	to    *Radio
	mean  phy.Milliwatts
	power phy.Milliwatts // of the frame under way
	stay  uint32         // the receiver's stay on a channel in which the frame arrived
	miss  Cause          // why the frame is not received, unless it is
	// plain says that the path is not measured, fades that it has fading, and
	// carries that it can deliver at all, given enough power.
	plain, fades, carries bool

	gain      phy.Ratio // of the fading
	gainUntil mesh.Instant

	tx   *transmission // the sender's
	path *propagation.Path
}

// barePaths stand for the paths that have only a kind and a loss, since a link has the loss in its mean.
// The kind is the index.
var barePaths = [...]propagation.Path{{Kind: propagation.Modelled}, {Kind: propagation.InRange}, {Kind: propagation.Interfering}, {Kind: propagation.Sibling}, {Kind: propagation.Faint}}

// linkSet is a radio's links on one channel, as of some Medium.epoch.
type linkSet struct {
	epoch uint64
	links []link
	paths []propagation.Path // those that are not bare
}

// linksOn returns the radio's links on a channel. They are worked out on first
// use, and again on the first use after a site has moved or a link has changed.
func (r *Radio) linksOn(channel mesh.Channel) []link {
	m, set := r.medium, r.links[channel]
	if set.epoch == m.epoch {
		return set.links
	}
	if r.sending() { // the frame under way keeps the old ones
		set = linkSet{}
	}
	found, paths := m.found[:0], set.paths[:0]
	for site, path := range m.field.Paths(r.site, channel, phy.DB(r.settings.TxPower-phy.Faintest)+r.settings.Antenna.Gain+m.highestGain) {
		l := link{tx: &r.tx, plain: path.Deliveries == nil, fades: path.Fading != nil, carries: carriesFrames(path)}
		if l.plain && !l.fades && path.BurstLoss == 0 && path.Delay == 0 {
			l.path = &barePaths[path.Kind]
		} else {
			paths = append(paths, path)
			l.path = &paths[len(paths)-1]
		}
		power, least := r.meanPower(path), faintest
		if l.fades {
			least = least.Times((-path.Fading.Headroom()).Ratio())
		}
		instant := l.path
		for _, to := range m.sites[site] {
			l.to, l.mean, l.path = to, power, instant
			if m.antennas && path.Kind == propagation.Modelled {
				sending, receiving := r.gainsTo(to)
				l.mean = power.Times((sending + receiving).Ratio())
			}
			if path.Deliveries.Any() && to.settings.LosesPreambles {
				l.mean = max(l.mean, phy.Power(max(to.settings.Sensitivity, phy.Faintest)))
			} else if path.Deliveries.Any() || path.Kind == propagation.Faint {
				// Frames were seen to arrive, or come from close by, so they are strong enough to be noticed.
				l.mean = max(l.mean, phy.Power(max(to.settings.Sensitivity, to.settings.CarrierSense, phy.Faintest)))
			}
			if to == r || l.mean < least {
				continue
			}
			if path.Flight = r.flightTo(to); path.Flight > 0 {
				paths = append(paths, path)
				l.path = &paths[len(paths)-1]
			}
			found = append(found, l)
		}
	}
	m.found, set = found, linkSet{m.epoch, append(set.links[:0], found...), paths}
	r.links[channel] = set
	return set.links
}

// linkTo searches a radio's links, which are in the order of their sites and radios. It returns nil if there is none.
func linkTo(links []link, to *Radio) *link {
	i := sort.Search(len(links), func(i int) bool {
		other := links[i].to
		return other.site > to.site || other.site == to.site && other.index >= to.index
	})
	if i == len(links) || links[i].to != to {
		return nil
	}
	return &links[i]
}

// gainsTo returns those of this radio's antenna and of the other's.
func (r *Radio) gainsTo(to *Radio) (sending, receiving phy.DB) {
	f := r.medium.field
	return f.Gain(r.settings.Antenna, r.site, to.site), f.Gain(to.settings.Antenna, to.site, r.site)
}

func carriesFrames(path propagation.Path) bool {
	if path.Deliveries != nil {
		return path.Deliveries.Any()
	}
	return path.Kind == propagation.Modelled || path.Kind == propagation.InRange
}

func (r *Radio) meanPower(path propagation.Path) phy.Milliwatts {
	if path.Kind == propagation.InRange || path.Kind == propagation.Interfering {
		return rangeSignal
	}
	return phy.Power(r.settings.TxPower - mesh.DBm(path.Loss))
}

// arrive works out a frame's strength at the far end, and reports whether the
// radio there is affected by it.
func (l *link) arrive(tx *transmission) bool {
	to := l.to
	if to.state != listening {
		return false
	}
	power := l.mean
	if to.band != tx.band {
		if power = power.Times(tx.band.shares[to.band.id]); power == 0 {
			return false
		}
	}
	if l.fades {
		if tx.start >= l.gainUntil {
			l.gain, l.gainUntil = l.path.Fading.Gain(l.path.FadingSeed, tx.start, &to.medium.knots)
		}
		power = power.Times(l.gain)
	}
	if power < faintest {
		return false
	}
	l.power, l.stay = power, to.stay
	return true
}

// present reports whether the receiver is still on the channel where the frame arrived.
func (l *link) present() bool { return l.stay == l.to.stay }

// noise is left out on a measured link, whose delivery ratio includes it.
func (l *link) noise(mode *phy.Mode) phy.Milliwatts {
	if l.plain {
		return mode.Noise
	}
	return 0
}

func (l *link) sinr(mode *phy.Mode, power, interference phy.Milliwatts) phy.Ratio {
	return power.Over(interference + l.noise(mode))
}

// locks reports whether the SINR is enough for the far end to lock on to a frame. It spares a division.
func (l *link) locks(mode *phy.Mode, power, interference phy.Milliwatts) bool {
	return power.Times(l.to.diversity) >= (interference + l.noise(mode)).Times(lockSINR)
}

// noticed returns the chance that the far end catches a frame's preamble. All rates share that, so it is at least
// the best of their deliveries.
func (l *link) noticed() float64 {
	if l.plain || !l.to.settings.LosesPreambles {
		return 1
	}
	return l.path.Deliveries.Best()
}

// spared returns the chance that a measured link's own loss spares a frame that was noticed. It strikes each byte independently.
func (l *link) spared(mode *phy.Mode, size int) float64 {
	return math.Pow(l.path.Deliveries.At(mode.Reference().Rate)/l.noticed(), float64(size)/phy.ReferenceSize)
}

// quietSuccess returns the chance that a frame that was noticed survives with nothing else on the air.
func (l *link) quietSuccess(power phy.Milliwatts, mode *phy.Mode, size int, length time.Duration) float64 {
	if l.path.Deliveries != nil {
		return l.spared(mode, size)
	}
	sinr := l.sinr(mode, power, 0)
	return mode.FrameHazard(l.to.diversity*sinr, l.to.gain(mode)*sinr, length).Success()
}
