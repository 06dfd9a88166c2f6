package survey

import (
	"math"

	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/scenario/topology"
)

// comparison pairs two topologies' figures by the names of their nodes, and by seed.
type comparison struct {
	before, after *figures
	// pairs has every node of either, those of after first.
	pairs []pair
}

type pair struct {
	name          string
	before, after member
}

// member is a node of one topology. Its figures are nil if that has no such node.
type member struct {
	*figures
	id topology.NodeID
}

func (f *figures) member(name string) member {
	if id, known := f.topology.Named(name); known {
		return member{f, id}
	}
	return member{}
}

// goodput is nil for a gateway, and for no node.
func (m member) goodput(l load) series {
	if m.figures == nil {
		return nil
	}
	return m.mbps[l][m.id]
}

func (m member) way() way {
	if m.figures == nil {
		return way{}
	}
	return m.ways[m.id]
}

func compare(before, after *figures) comparison {
	c := comparison{before: before, after: after}
	for id := range after.nodes {
		name := after.topology.NameOf(id)
		c.pairs = append(c.pairs, pair{name, before.member(name), member{after, id}})
	}
	for id := range before.nodes {
		if name := before.topology.NameOf(id); after.member(name).figures == nil {
			c.pairs = append(c.pairs, pair{name: name, before: member{before, id}})
		}
	}
	return c
}

// comparable reports whether the node is in both topologies, and a gateway in neither.
func (p pair) comparable() bool {
	return p.before.goodput(alone) != nil && p.after.goodput(alone) != nil
}

// gain is unknown unless the pair is comparable.
func (p pair) gain(l load) stats.Estimate {
	if !p.comparable() {
		return stats.Unknown
	}
	return p.after.goodput(l).plus(-1, p.before.goodput(l)).estimate()
}

// verdict is 1 for a gain and -1 for a loss that is worth naming, and whose interval, if there is one, leaves out zero.
func (p pair) verdict(l load) int {
	const leastShare = 0.05
	gain, before := p.gain(l), p.before.goodput(l).estimate().Value
	switch {
	case !p.comparable() || math.Abs(float64(gain.Value)) <= leastShare*float64(before) || gain.Low <= 0 && gain.High >= 0:
		return 0
	case gain.Value > 0:
		return 1
	}
	return -1
}

// tally counts the nodes that gain, and those that lose.
func (c comparison) tally(l load) (gain, lose int) {
	for _, p := range c.pairs {
		switch p.verdict(l) {
		case 1:
			gain++
		case -1:
			lose++
		}
	}
	return gain, lose
}

// common returns the comparable nodes that are served in either topology, as each knows them.
func (c comparison) common() (before, after []topology.NodeID) {
	for _, p := range c.pairs {
		if p.comparable() && (c.before.served(p.before.id) || c.after.served(p.after.id)) {
			before, after = append(before, p.before.id), append(after, p.after.id)
		}
	}
	return before, after
}
