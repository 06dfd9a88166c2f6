package roma

import (
	"math"
	"time"

	"meshlab/nodeimage/mesh"
)

// gain is g, the weight of a new sample.
const gain = 0.2

// estimate is a moving mean with its mean deviation.
type estimate struct {
	mean, deviation float64
	known           bool
}

func (e *estimate) add(sample float64) {
	if !e.known {
		e.mean, e.known = sample, true
		return
	}
	e.mean += gain * (sample - e.mean)
	e.deviation += gain * (math.Abs(sample-e.mean) - e.deviation)
}

// interrupt has the next sample start a new mean. The deviation is remembered, so
// that a link which was left for its swings does not look steady again.
func (e *estimate) interrupt() { e.known = false }

const (
	// leastDelivery is the mean under which a link is of no use.
	leastDelivery = 0.1
	// leastQuality stands in where the deviation exceeds the mean.
	leastQuality = 0.05
)

// quality is pa − pv, or zero for a link of no use.
func (e estimate) quality(penalty bool) float64 {
	switch {
	case e.mean < leastDelivery:
		return 0
	case penalty:
		return max(e.mean-e.deviation, leastQuality)
	}
	return e.mean
}

// externalLoad is L.
func (e estimate) externalLoad() float64 { return min(e.mean+e.deviation, 1) }

// ett is the expected time to get a frame across, from the qualities of both directions.
func ett(rate mesh.Rate, forward, reverse float64) time.Duration {
	const frameSize = 1500
	return time.Duration(float64(rate.Time(frameSize)) / (forward * reverse))
}

// linkMetric is what a path's metric needs of one link.
type linkMetric struct {
	channel mesh.Channel
	ett     time.Duration
	load    float64
}

func (l linkMetric) loaded() time.Duration { return time.Duration(float64(l.ett) * (1 + l.load)) }

// interferenceHops is how far apart on a path two links still interfere. It is
// the paper's assumption for its common-channel baseline.
const interferenceHops = 3

// cost holds the two terms of a path's metric: S, the sum of ETT, and T, the
// loaded ETT of the slowest group of interfering links.
type cost struct{ sum, bottleneck time.Duration }

// extend returns the cost of a path with one more link. Earlier has the path's own links.
func (c cost) extend(earlier path, l linkMetric) cost {
	group := l.loaded()
	for _, h := range earlier[max(0, len(earlier)-interferenceHops):] {
		if h.link.channel == l.channel {
			group += h.link.loaded()
		}
	}
	return cost{c.sum + l.ett, max(c.bottleneck, group)}
}

// metric is M.
func (c cost) metric(beta float64) float64 {
	return (1-beta)*float64(c.sum) + beta*float64(c.bottleneck)
}

// hop is a node of a path, with the link that leads to it. A gateway's link is zero.
type hop struct {
	node nodeEntry
	link linkEntry
}

// path starts at a gateway.
type path []hop

func (p path) cycle() cycle { return p[0].node.cycle }

func (p path) last() *hop { return &p[len(p)-1] }

func (p path) cost() (c cost) {
	for i := 1; i < len(p); i++ {
		c = c.extend(p[:i], p[i].link.linkMetric)
	}
	return c
}

func (p path) sameWay(other path) bool {
	if len(p) != len(other) {
		return false
	}
	for i, h := range p {
		if h.node.address != other[i].node.address || h.link.channel != other[i].link.channel {
			return false
		}
	}
	return true
}
