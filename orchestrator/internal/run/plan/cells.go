package plan

import (
	"cmp"
	"maps"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Recolouring suggests other channels for the radios that a mesh has. Radios that the nodes' ways to their gateways
// join form a cell, which needs one channel. Cells that disturb each other get different ones, the largest first.
// Every radio keeps its band and its width, and one with links that were measured on its channel keeps that too.
type Recolouring struct {
	Topology *topology.Topology
	Medium   *air.Medium
	// Access has an entry for each node, which may be nil.
	Access []*Access
	// Allowed are the channels to choose from, the preferred first.
	Allowed []mesh.Channel
	// Spread first deals a node's links out over its radios that are alike, so that it can send while it receives.
	Spread bool
}

// antenna is a radio as Recolouring sees it.
type antenna struct {
	*air.Radio
	settings air.Settings
	channel  mesh.Channel
	pinned   bool
	// load is the airtime that a packet for every node would take there. An interferer's is a share of time.
	load float64
	// upward says that it has a link toward a gateway.
	upward bool
	cell   *cell
	// disturbs has the radios of other cells that it reaches, or is reached by.
	disturbs []disturbance
}

type disturbance struct {
	other *antenna
	// strength is 1 for a signal that is just sensed.
	strength phy.Ratio
}

type cell struct {
	antennas []*antenna
	// load is the sum of theirs, and most the highest.
	load, most float64
}

// usedLink leads from the end that is nearer to a gateway.
type usedLink struct {
	ends [2]*antenna
	load float64
}

// Channels returns those of each node's radios.
func (r Recolouring) Channels() [][]mesh.Channel {
	sites := r.antennas()
	links := r.usedLinks(sites)
	if r.Spread {
		spread(links, sites)
	}
	cells := joinCells(links)
	for _, i := range r.Topology.Air.Interferers {
		a := sites[i.Site][0]
		a.load, a.cell = i.Load, &cell{most: 1}
	}
	noteDisturbances(sites)
	// Every change lowers the sum of all harms. The bound is for rounding, and for harms that are not mutual.
	const mostPasses = 10
	for pass, changed := 0, true; changed && pass < mostPasses; pass++ {
		changed = false
		for _, c := range cells {
			changed = r.tune(c) || changed
		}
	}
	channels := make([][]mesh.Channel, len(r.Topology.Nodes))
	for id := range channels {
		for _, a := range sites[id] {
			r.stepAside(a, sites[id])
			channels[id] = append(channels[id], a.channel)
		}
	}
	return channels
}

func (r Recolouring) antennas() [][]*antenna {
	sites := make([][]*antenna, len(r.Topology.Air.Sites))
	for site := range sites {
		for _, radio := range r.Medium.Radios(propagation.SiteID(site)) {
			sites[site] = append(sites[site], &antenna{Radio: radio, settings: radio.Settings(), channel: radio.Channel()})
		}
	}
	for _, l := range r.Topology.Air.Links {
		for _, site := range []propagation.SiteID{l.From, l.To} {
			for _, a := range sites[site] {
				a.pinned = a.pinned || a.channel == l.Channel
			}
		}
	}
	return sites
}

// usedLinks returns the heaviest first.
func (r Recolouring) usedLinks(sites [][]*antenna) []usedLink {
	loads := map[[2]*antenna]float64{}
	for _, a := range r.Access {
		if a == nil {
			continue
		}
		for i, l := range slices.Concat(a.Down, a.Up) {
			if l.Channel == mesh.Wired {
				continue
			}
			ends := [2]*antenna{r.end(sites[l.From], l.Radio), r.end(sites[l.To], l.ToRadio)}
			if i >= len(a.Down) {
				ends[0], ends[1] = ends[1], ends[0]
			}
			loads[ends] += l.ETT.Seconds()
		}
	}
	var links []usedLink
	order := func(a, b *antenna) int { return cmp.Or(cmp.Compare(a.Site(), b.Site()), a.Index()-b.Index()) }
	for _, ends := range slices.SortedFunc(maps.Keys(loads), func(a, b [2]*antenna) int {
		return cmp.Or(cmp.Compare(loads[b], loads[a]), order(a[0], b[0]), order(a[1], b[1]))
	}) {
		links = append(links, usedLink{ends, loads[ends]})
	}
	return links
}

// end returns one of a node's radios. Where links are to be dealt out anew, the first stands for all that are like it.
func (r Recolouring) end(radios []*antenna, index int) *antenna {
	if r.Spread {
		index = slices.IndexFunc(radios, radios[index].isLike)
	}
	return radios[index]
}

func (a *antenna) isLike(other *antenna) bool {
	return a == other || !a.pinned && !other.pinned && a.settings == other.settings && a.channel.Band() == other.channel.Band()
}

// spread gives each link that leads away from a gateway the least loaded radio, and rather one that has none toward it.
func spread(links []usedLink, sites [][]*antenna) {
	for _, l := range links {
		l.ends[1].upward = true
	}
	dealt := map[*antenna]float64{}
	for i, l := range links {
		best := l.ends[0]
		for _, a := range sites[best.Site()] {
			if a.isLike(l.ends[0]) && (best.upward && !a.upward || best.upward == a.upward && dealt[a] < dealt[best]) {
				best = a
			}
		}
		links[i].ends[0] = best
		dealt[best] += l.load
	}
}

// joinCells returns the heaviest first.
func joinCells(links []usedLink) (cells []*cell) {
	for _, l := range links {
		for _, a := range l.ends {
			if a.load += l.load; a.cell == nil {
				a.cell = &cell{antennas: []*antenna{a}}
				cells = append(cells, a.cell)
			}
		}
		large, small := l.ends[0].cell, l.ends[1].cell
		if len(small.antennas) > len(large.antennas) {
			large, small = small, large
		}
		if large != small {
			for _, a := range small.antennas {
				a.cell = large
			}
			large.antennas, small.antennas = append(large.antennas, small.antennas...), nil
		}
	}
	cells = slices.DeleteFunc(cells, func(c *cell) bool { return c.antennas == nil })
	for _, c := range cells {
		channel := c.antennas[max(0, slices.IndexFunc(c.antennas, func(a *antenna) bool { return a.pinned }))].channel
		for _, a := range c.antennas {
			c.load, c.most, a.channel = c.load+a.load, max(c.most, a.load), channel
		}
	}
	slices.SortStableFunc(cells, func(a, b *cell) int { return cmp.Compare(b.load, a.load) })
	return cells
}

func noteDisturbances(sites [][]*antenna) {
	for _, a := range slices.Concat(sites...) {
		if a.cell == nil {
			continue
		}
		for hearing := range a.Reached() {
			if other := sites[hearing.By().Site()][hearing.By().Index()]; other.cell != nil && other.cell != a.cell && other.channel.Band() == a.channel.Band() {
				strength := phy.Power(hearing.Signal()).Over(phy.Power(other.settings.Sensitivity))
				a.disturbs, other.disturbs = append(a.disturbs, disturbance{other, strength}), append(other.disturbs, disturbance{a, strength})
			}
		}
	}
}

func (a *antenna) canTake(channel mesh.Channel) bool {
	return channel == a.channel || !a.pinned && channel.Band() == a.channel.Band() && a.settings.SpanOn(channel).Width == a.settings.SpanOn(a.channel).Width
}

// activity takes the busiest radio of every cell to be busy all the time.
func (a *antenna) activity() float64 { return a.load / a.cell.most }

// harm is how often the cell's radios would meet others on a channel. A node's own radios are worse: they cannot even defer in time.
func (r Recolouring) harm(c *cell, channel mesh.Channel) (harm float64) {
	const ownRadios = 4
	for _, a := range c.antennas {
		span := a.settings.SpanOn(channel)
		for _, d := range a.disturbs {
			coupling := phy.Coupling(d.other.settings.SpanOn(d.other.channel), span, r.Topology.Air.Leakage)
			meetings := a.activity() * d.other.activity() * min(1, float64(coupling*d.strength))
			if d.other.Site() == a.Site() {
				meetings *= ownRadios
			}
			harm += meetings
		}
	}
	return harm
}

// tune reports whether the cell has found a channel that is clearly better.
func (r Recolouring) tune(c *cell) bool {
	const clearly, negligible = 0.95, 1e-3
	present := c.antennas[0].channel
	best, least := present, r.harm(c, present)
	for _, channel := range r.Allowed {
		if slices.ContainsFunc(c.antennas, func(a *antenna) bool { return !a.canTake(channel) }) {
			continue
		}
		if harm := r.harm(c, channel); harm < clearly*least-negligible {
			best, least = channel, harm
		}
	}
	for _, a := range c.antennas {
		a.channel = best
	}
	return best != present
}

// stepAside moves a radio that no route uses, if another of its node has been put on top of it.
func (r Recolouring) stepAside(a *antenna, siblings []*antenna) {
	overlaps := func(channel mesh.Channel, other *antenna) bool {
		return other != a && phy.Coupling(a.settings.SpanOn(channel), other.settings.SpanOn(other.channel), 0) > 0
	}
	if a.cell != nil || !slices.ContainsFunc(siblings, func(s *antenna) bool { return s.channel != s.Channel() && overlaps(a.channel, s) }) {
		return
	}
	for _, channel := range r.Allowed {
		if a.canTake(channel) && !slices.ContainsFunc(siblings, func(s *antenna) bool { return overlaps(channel, s) }) {
			a.channel = channel
			return
		}
	}
}
