package propagation

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// Link overrides the model from one site to another.
type Link struct {
	From, To SiteID

	// Band, Channel and Rate narrow the link; nil and zero mean all.
	Band    *mesh.Band
	Channel mesh.Channel
	Rate    mesh.Rate

	PathLoss *phy.DB
	// Delivery is the share of 1500-byte broadcasts that arrive on a quiet channel.
	Delivery *float64
	Delay    *time.Duration
}

func (l Link) covers(c mesh.Channel) bool {
	return (l.Band == nil || *l.Band == c.Band()) && (l.Channel == 0 || l.Channel == c)
}

// narrowness ranks links for the same pair: the narrowest wins.
func (l Link) narrowness() int {
	switch {
	case l.Channel != 0:
		return 2
	case l.Band != nil:
		return 1
	default:
		return 0
	}
}

// Deliveries holds a path's measured delivery ratios, slowest rate first. An
// entry for all rates has the rate zero.
type Deliveries []measurement

type measurement struct {
	rate     mesh.Rate
	delivery float64
}

func (d Deliveries) with(rate mesh.Rate, delivery float64) Deliveries {
	i, found := slices.BinarySearchFunc(d, rate, func(m measurement, r mesh.Rate) int { return int(m.rate - r) })
	if !found {
		d = slices.Insert(d, i, measurement{rate: rate})
	}
	d[i].delivery = delivery
	return d
}

// At returns the rate's own figure, else the one for all rates, else that of
// the next faster rate, which is no more robust.
func (d Deliveries) At(rate mesh.Rate) float64 {
	i := slices.IndexFunc(d, func(m measurement) bool { return m.rate >= rate })
	switch {
	case i >= 0 && d[i].rate == rate:
		return d[i].delivery
	case d[0].rate == 0:
		return d[0].delivery
	case i >= 0:
		return d[i].delivery
	default:
		return 0
	}
}

// Any reports whether anything arrives at any rate.
func (d Deliveries) Any() bool { return d.Best() > 0 }

// Best returns the highest delivery at any rate.
func (d Deliveries) Best() (best float64) {
	for _, m := range d {
		best = max(best, m.delivery)
	}
	return best
}
