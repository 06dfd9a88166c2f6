package importer

import (
	"math"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// maxLinks counts directions. More would not fit into a topology's YAML.
const maxLinks = 700_000

type ends struct {
	from, to *node
	wired    bool
	channel  mesh.Channel
}

func (e ends) reversed() ends { return ends{e.to, e.from, e.wired, e.channel} }

// link is one direction of a radio link or of a cable.
type link struct {
	ends
	// delivery is by bit rate; zero stands for all.
	delivery map[mesh.Rate]float64
	pathLoss *phy.DB
	delay    time.Duration
	// rate is a cable's, or zero.
	rate mesh.Rate
	// mode is the fastest that the link was seen to use, or nil.
	mode *phy.Mode
	// inferred says that the file is less sure of it than of what it may yet say.
	inferred bool
	// oneWay says that the way back has no link unless the file gives one.
	oneWay bool
}

// quality is what a file says of one direction.
type quality struct {
	// delivery is nil if it is not known.
	delivery *float64
	pathLoss *phy.DB
	delay    time.Duration
	rate     mesh.Rate
}

func delivering(share float64) quality { return quality{delivery: &share} }

// fromETX takes both directions to be alike.
func fromETX(etx float64) float64 { return min(1, math.Sqrt(1/etx)) }

// link returns the link with some ends, and adds it if it is new.
func (n *network) link(e ends) (l *link, isNew bool) {
	if l = n.byEnds[e]; l != nil {
		return l, false
	}
	l = &link{ends: e, delivery: map[mesh.Rate]float64{}}
	n.links, n.byEnds[e] = append(n.links, l), l
	n.listsLinks = n.listsLinks || !e.wired
	return l, true
}

func (l *link) set(q quality) {
	l.delivery, l.pathLoss, l.delay, l.rate, l.inferred = map[mesh.Rate]float64{}, q.pathLoss, q.delay, q.rate, false
	if q.delivery != nil {
		l.delivery[0] = *q.delivery
	}
}

// join adds one direction of a link. Of parallel links the best is kept.
func (n *network) join(e ends, q quality) {
	l, isNew := n.link(e)
	if !isNew && !l.inferred {
		if n.tally("direction", "Kept only the best of parallel or repeated links, in %s."); q.delivery == nil || *q.delivery <= l.delivery[0] {
			return
		}
	}
	l.set(q)
}

// infer is join for what is known at second hand. It gives way to join, whichever comes first.
func (n *network) infer(e ends, q quality) {
	if l, isNew := n.link(e); isNew || l.inferred && q.delivery != nil && *q.delivery > l.delivery[0] {
		l.set(q)
		l.inferred = true
	}
}

// joinBoth is for an entry that speaks for both directions, though the other may have an entry of its own.
func (n *network) joinBoth(e ends, forward, backward quality) {
	n.join(e, forward)
	n.infer(e.reversed(), backward)
}

// joinOLSR takes olsrd's figures, of which the link's source has measured LQ itself: the share that it receives.
func (n *network) joinOLSR(e ends, q quality, lq, nlq float64) {
	n.note("Took LQ for the share that a link's source receives, and NLQ for the share that its neighbour does. They are measured with short frames, so they flatter the links.")
	backward := q
	q.delivery, backward.delivery = &nlq, &lq
	n.infer(e, q)
	n.join(e.reversed(), backward)
}

// mirror gives each link that is known in one direction the same quality in the other.
func (n *network) mirror() {
	for _, l := range n.links {
		if l.oneWay {
			continue
		}
		if back, isNew := n.link(l.reversed()); isNew {
			*back = *l
			if back.ends, back.inferred = l.reversed(), true; !l.wired {
				n.tally("link", "Assumed both directions alike for %s listed in only one.")
			}
		}
	}
}

// settleCable makes the two directions of a cable alike, as a topology has them. The chance of a round trip stays.
func (n *network) settleCable(l, back *link) {
	share := func(l *link) float64 {
		if delivery, known := l.delivery[0]; known {
			return delivery
		}
		return 1
	}
	if math.Abs(share(l)-share(back)) > 0.005 || l.delay != back.delay || l.rate != back.rate {
		n.tally("wired link", "Gave %s with unlike directions their mean loss and delay, and the lower rate.")
	}
	l.delivery, l.delay = map[mesh.Rate]float64{0: math.Sqrt(share(l) * share(back))}, (l.delay+back.delay)/2
	if l.rate == 0 || back.rate > 0 && back.rate < l.rate {
		l.rate = back.rate
	}
	if l.rate == 0 {
		n.tally("wired link", "Assumed 100 Mbit/s for %s.")
	}
	back.delivery, back.delay, back.rate = l.delivery, l.delay, l.rate
}
