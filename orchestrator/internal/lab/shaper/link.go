package shaper

import (
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
)

// reach is a station's part of the link budget.
type reach struct {
	// links lead to every radio that its signal reaches, wherever that is tuned, in the order of their numbers.
	links   []*link
	channel mesh.Channel
	// terms are those of broadcasts, and toward receivers that are out of reach.
	terms air.Terms
	epoch uint64
	// stale says that others' traffic may have changed the losses.
	stale bool
}

type link struct {
	from, to *station
	hearing  air.Hearing
	terms    air.Terms
	// mode is the best for unicast frames.
	mode *phy.Mode
	flow
	quiet map[frameClass]float64
}

type frameClass struct {
	mode *phy.Mode
	size int
}

func (st *station) broadcastWay() way { return way{&st.terms, st.BroadcastMode(), true, 1} }

func (st *station) fastestWay() way { return way{&st.terms, st.terms.Fastest(), false, 1} }

func (l *link) way() way { return way{&l.terms, l.mode, false, 1} }

// usualWay has as many frames at once as come in during one exchange.
func (l *link) usualWay() way {
	w, size := l.way(), l.size()
	full := w.full(size)
	if full.batch == 1 || l.from.contends {
		return full
	}
	each := (full.onAir(size) / time.Duration(full.batch)).Seconds()
	fixed := (l.terms.Standard.Access(0) + l.mode.Preamble() + l.terms.Answer(l.mode, full.batch)).Seconds()
	w.batch = min(full.batch, 1+int(l.frames*fixed/max(leastShare, l.from.allowance-l.frames*each)))
	return w
}

// linkTo returns nil if there is none.
func (st *station) linkTo(to *station) *link {
	if to == nil {
		return nil
	}
	if i, found := slices.BinarySearchFunc(st.links, to.number, func(l *link, n Number) int { return int(l.to.number - n) }); found {
		return st.links[i]
	}
	return nil
}

// survey reports whether the station has moved, changed channel or had a link changed.
func (st *station) survey() bool {
	s, epoch := st.shaper, st.shaper.network.Medium.Epoch()
	if st.epoch == epoch && st.channel == st.Channel() {
		return false
	}
	st.readKernel()
	st.terms = st.TermsWith(nil)
	var links []*link
	for hearing := range st.Reached() {
		to := s.byRadio[hearing.By()]
		l := st.linkTo(to)
		if l == nil {
			l = &link{from: st, to: to}
			if st.node != nil && to.node != nil {
				l.read, l.passed = s.kernel.Carried(st.number, to.number)
			}
		}
		l.hearing, l.terms, l.quiet = hearing, st.TermsWith(to.Radio), nil
		l.chooseMode()
		links = append(links, l)
	}
	st.links, st.epoch, st.channel, st.stale = links, epoch, st.Channel(), true
	return true
}

// chooseMode takes the one with the least airtime for a frame that arrives.
func (l *link) chooseMode() {
	least := math.Inf(1)
	l.mode = l.terms.Modes[0]
	if l.mode.Generation >= phy.HT && l.alone(l.mode, phy.ReferenceSize) == 0 { // nor will any of the many others do
		return
	}
	for _, mode := range slices.Backward(l.terms.Modes) {
		if lossless := float64(l.terms.Share(mode, phy.ReferenceSize)); lossless <= least {
			if ett := lossless / l.alone(mode, phy.ReferenceSize); ett <= least {
				l.mode, least = mode, ett
			}
		}
	}
}

// alone is the chance that a frame arrives on a quiet channel. Sizes are rounded, to have few to remember.
func (l *link) alone(mode *phy.Mode, size int) float64 {
	const step = 16
	class := frameClass{mode, (size + step - 1) / step * step}
	chance, known := l.quiet[class]
	if !known {
		if l.quiet == nil {
			l.quiet = map[frameClass]float64{}
		}
		chance = l.hearing.Delivery(mode, class.size)
		l.quiet[class] = chance
	}
	return chance
}

// felt returns the strength of another station's signal at this one, or zero.
func (st *station) felt(from *station) phy.Milliwatts {
	if l := from.linkTo(st); l != nil {
		return l.hearing.Power()
	}
	return 0
}

// senses includes a station whose A-MPDUs it does not hear, if it hears the CTS that announces them.
func (st *station) senses(other *station) bool {
	if l := other.aggregating; l != nil && l.terms.Handshake() > 0 && l.to != st && st.hears(l.to) {
		return true
	}
	return st.hears(other)
}

func (st *station) hears(other *station) bool {
	l := other.linkTo(st)
	return l != nil && l.hearing.Sensed()
}

// arrives is the chance that one attempt gets through, with the present traffic around it.
func (l *link) arrives(w way, size int) float64 {
	mode := w.mode
	chance := l.alone(mode, size)
	if chance == 0 {
		return 0
	}
	// The mean frame of an A-MPDU is exposed until its own end.
	length, settings := w.onAir(size)*time.Duration(w.batch+1)/time.Duration(2*w.batch), l.to.Settings()
	for _, other := range l.from.shaper.heavy {
		noise := l.to.felt(other)
		if noise == 0 || other == l.from {
			continue
		}
		survives := l.hearing.Survival(mode, size, noise)
		if l.from.senses(other) { // they only meet if their counts end in the same slot
			// Behind RTS that costs an A-MPDU next to nothing.
			if other.contends && l.from.contends && (w.batch == 1 || w.terms.Handshake() == 0) {
				chance *= 1 - attemptRate(w.terms, l.from.contenders)*(1-survives)
			}
			continue
		}
		// The other may be on the air first and have the receiver, or begin later and drown the frame.
		exposed := length
		if l.from.Settings().RTS && l.to.senses(other) {
			exposed = w.terms.Standard.Duration(w.terms.Lowest, phy.RTSSize)
		}
		earlier, later := overlap(other.onAir(), other.frameLength, exposed)
		second := survives
		if other.Channel() == l.from.Channel() && noise >= phy.Power(settings.Sensitivity) && (settings.Capture == 0 || l.hearing.Power() < noise.Times(settings.Capture.Ratio())) {
			second = 0
		}
		chance *= 1 - earlier*(1-second) - later*(1-survives)
	}
	return chance
}

func (l *link) acknowledged(w way, size int) float64 {
	return l.arrives(w, size) * l.answered(w.mode)
}

// answered is the chance that an ACK gets back. Its sender may be on another channel now, so that is as last surveyed.
func (l *link) answered(mode *phy.Mode) float64 {
	back := l.to.linkTo(l.from)
	if back == nil || !l.terms.InTime() {
		return 0
	}
	return back.alone(l.terms.Response(mode), phy.ACKSize)
}

// shapeLinks tells the kernel what each link from the station loses, and how long it takes.
func (st *station) shapeLinks() {
	var hearers []Number
	group := st.broadcastWay()
	groupDelay := st.paceOf(group, 1, cost.alone)
	for _, l := range st.links {
		if l.to.node == nil || l.alone(l.terms.Lowest, phy.ACKSize) == 0 {
			continue
		}
		hearers = append(hearers, l.to.number)
		arrives := l.arrives(l.usualWay(), l.size())
		// A frame has arrived even if all its ACKs are lost.
		unicast := Passage{math.Pow(1-arrives, float64(l.terms.Attempts())), st.paceOf(l.way(), arrives*l.answered(l.mode), cost.alone), l.hearing.Delay()}
		broadcast := Passage{1 - l.arrives(group, st.broadcasts.size()), groupDelay, l.hearing.Delay()}
		st.shaper.kernel.SetLink(st.number, l.to.number, unicast, broadcast)
	}
	st.shaper.kernel.SetHearers(st.number, hearers)
	st.stale = false
}
