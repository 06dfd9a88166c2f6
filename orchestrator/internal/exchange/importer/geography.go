package importer

import (
	"cmp"
	"math"
	"slices"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/phrase"
)

const earthRadius = 6_371_000 // metres

// place is in degrees.
type place struct{ latitude, longitude float64 }

// newPlace returns nil for what is no place on Earth, and for the 0, 0 that stands for "unknown".
func newPlace(latitude, longitude float64) *place {
	if !(math.Abs(latitude) <= 90 && math.Abs(longitude) <= 180) || latitude == 0 && longitude == 0 {
		return nil
	}
	return &place{latitude, longitude}
}

// position is where a file puts a node: in metres, in degrees, or nowhere.
type position struct {
	at     *propagation.Point
	place  *place
	height *propagation.Metres
}

// farthest keeps coordinates within what a topology allows.
const farthest = 5e7

// inMetres returns nil for what is no place.
func inMetres(x, y float64) *propagation.Point {
	if !(math.Abs(x) <= farthest && math.Abs(y) <= farthest) {
		return nil
	}
	return &propagation.Point{X: propagation.Metres(x), Y: propagation.Metres(y)}
}

func asHeight(z float64) *propagation.Metres {
	if !(math.Abs(z) <= farthest) {
		return nil
	}
	return new(propagation.Metres(z))
}

// update keeps what another file has said, where this one is silent.
func (p *position) update(other position) {
	if other.at != nil || other.place != nil {
		p.at, p.place = other.at, other.place
	}
	p.height = cmp.Or(other.height, p.height)
}

// settlePositions gives every position its point, with the height.
func (n *network) settlePositions() error {
	var all []*position
	for _, m := range n.nodes {
		all = append(all, &m.position)
		for i := range m.track {
			all = append(all, &m.track[i].position)
		}
	}
	for _, e := range n.events {
		if e.to != nil {
			all = append(all, e.to)
		}
	}
	all = slices.DeleteFunc(all, func(p *position) bool { return p.at == nil && p.place == nil })
	if len(all) == 0 {
		return nil
	}
	if slices.ContainsFunc(all, func(p *position) bool { return (p.at == nil) != (all[0].at == nil) }) {
		return n.errorAt(0, "some nodes are placed in metres and others in degrees; use one of the two")
	}
	if all[0].at == nil {
		project(all)
		n.dropUnknownPlaces()
		n.note("Turned latitude and longitude into metres east and north of the network's middle.")
		n.dropStrayPlaces()
	}
	n.settleHeights(slices.DeleteFunc(all, func(p *position) bool { return p.at == nil }))
	n.noteCount(len(slices.DeleteFunc(slices.Clone(n.nodes), func(m *node) bool { return m.at != nil })), "node", "Found no position for %s.")
	return nil
}

// project turns places into metres east and north of the middle one, which stray places do not move.
func project(all []*position) {
	var latitudes, longitudes []float64
	for _, p := range all {
		latitudes, longitudes = append(latitudes, p.place.latitude), append(longitudes, p.place.longitude)
	}
	slices.Sort(latitudes)
	slices.Sort(longitudes)
	middle := place{latitudes[len(all)/2], longitudes[len(all)/2]}
	for _, p := range all {
		p.at = new(middle.offset(*p.place))
	}
}

// dropUnknownPlaces takes 0, 0 for "unknown", unless the network is really there.
func (n *network) dropUnknownPlaces() {
	const near = 100_000 // metres
	for _, m := range n.nodes {
		if m.at != nil && m.track == nil && *m.place == (place{}) && m.at.Distance(propagation.Point{}) > near {
			m.at = nil
		}
	}
}

// dropStrayPlaces is for maps, whose owners type the places. A link that seemed too long would get no ACK in time.
func (n *network) dropStrayPlaces() {
	const longest = 100_000
	var strays []string
	for _, l := range n.links {
		if l.wired || !n.present || l.from.at == nil || l.to.at == nil || l.from.at.Distance(*l.to.at) <= longest {
			continue
		}
		stray := slices.MaxFunc([]*node{l.from, l.to}, func(a, b *node) int {
			return cmp.Compare(a.at.Distance(propagation.Point{}), b.at.Distance(propagation.Point{}))
		})
		stray.at, strays = nil, append(strays, stray.name)
	}
	if strays != nil {
		n.note("Left out the position of %s, which would make a radio link longer than %d km.", phrase.Some(strays, Listed), longest/1000)
	}
}

// settleHeights keeps their differences. A topology has none below zero.
func (n *network) settleHeights(all []*position) {
	lowest := propagation.Metres(math.Inf(1))
	for _, p := range all {
		if p.height != nil {
			lowest = min(lowest, *p.height)
		}
	}
	if !slices.ContainsFunc(all, func(p *position) bool { return p.height != nil && *p.height != 0 }) {
		for _, p := range all {
			p.height = nil
		}
		return
	}
	if lowest < 0 {
		n.note("Raised all heights by %g m, so that none is below the ground.", -lowest)
	}
	for _, p := range all {
		if p.height == nil {
			p.height = &lowest
			n.note("Put the nodes with no height as low as the lowest.")
		}
		p.at = &propagation.Point{X: p.at.X, Y: p.at.Y, Z: *p.height - min(lowest, 0)}
	}
}

// offset is the azimuthal equidistant projection, on a sphere.
func (p place) offset(to place) propagation.Point {
	const radians = math.Pi / 180
	sin0, cos0 := math.Sincos(p.latitude * radians)
	sin1, cos1 := math.Sincos(to.latitude * radians)
	sinEast, cosEast := math.Sincos((to.longitude - p.longitude) * radians)
	x, y := cos1*sinEast, cos0*sin1-sin0*cos1*cosEast
	scale := float64(earthRadius)
	if sine := math.Hypot(x, y); sine > 0 {
		scale *= math.Atan2(sine, sin0*sin1+cos0*cos1*cosEast) / sine
	}
	return propagation.Point{X: propagation.Metres(math.Round(10*x*scale) / 10), Y: propagation.Metres(math.Round(10*y*scale) / 10)}
}
