// Package arrange finds places on a map for the nodes that have none, and tells which nodes lie so far off that a map
// should not be framed around them. It draws nothing, and knows nothing of radios.
package arrange

import (
	"cmp"
	"math"
	"slices"
)

// Place is x and y.
type Place [2]float64

func (p Place) to(q Place) float64 { return math.Hypot(p[0]-q[0], p[1]-q[1]) }

// Node has a place, unless it is Unplaced.
type Node struct {
	Place    Place
	Unplaced bool
}

// Arrangement has an entry for each node.
type Arrangement struct {
	Places []Place `json:"places"`
	Far    []bool  `json:"far"`
}

// Complete keeps the places that there are. Nodes that links tie to those are set among them, and the other groups in
// rows below, or by a far-off node if they are tied only to that. The same input gives the same places.
func Complete(nodes []Node, links [][2]int) Arrangement {
	a := Arrangement{make([]Place, len(nodes)), farOff(nodes)}
	g := &graph{places: a.Places, fixed: make([]bool, len(nodes)), neighbours: make([][]int, len(nodes)), hops: make([]int, len(nodes))}
	var anchors, free []int
	for i, n := range nodes {
		if n.Unplaced {
			free = append(free, i)
		} else if a.Places[i], g.fixed[i] = n.Place, true; !a.Far[i] {
			anchors = append(anchors, i)
		}
	}
	if free == nil {
		return a
	}
	farNeighbour := map[int]int{}
	for _, l := range links {
		switch i, j := l[0], l[1]; {
		case a.Far[i]:
			farNeighbour[j] = i
		case a.Far[j]:
			farNeighbour[i] = j
		case i != j:
			g.neighbours[i], g.neighbours[j] = append(g.neighbours[i], j), append(g.neighbours[j], i)
		}
	}
	for i, all := range g.neighbours {
		g.neighbours[i] = slices.Compact(slices.Sorted(slices.Values(all)))
	}
	g.unit = g.linkLength(anchors)

	tied, done := g.walk(anchors, len(nodes)), make([]bool, len(nodes))
	g.settleAmong(tied[len(anchors):])
	for _, i := range tied {
		done[i] = true
	}
	var groups [][]int
	besideFar := map[int][][]int{}
	for _, i := range free {
		if done[i] {
			continue
		}
		group, host := g.walk([]int{i}, len(nodes)), -1
		for _, member := range group {
			if far, has := farNeighbour[member]; has {
				host = far
			}
		}
		for _, member := range group {
			done[member], a.Far[member] = true, host >= 0
		}
		if g.settleAlone(group); host < 0 {
			groups = append(groups, group)
		} else {
			besideFar[host] = append(besideFar[host], group)
		}
	}
	for host, groups := range besideFar {
		g.shelve(groups, []int{host})
	}
	g.shelve(groups, tied)
	return a
}

// farOff picks the nodes that are many times as far from the middle as most, if some of them would shrink the map much.
// Among few nodes it takes more to stand out.
func farOff(nodes []Node) []bool {
	far := make([]bool, len(nodes))
	var xs, ys, distances []float64
	for _, n := range nodes {
		if !n.Unplaced {
			xs, ys = append(xs, n.Place[0]), append(ys, n.Place[1])
		}
	}
	if len(xs) < 3 {
		return far
	}
	middle := Place{median(xs), median(ys)}
	for i := range xs {
		distances = append(distances, middle.to(Place{xs[i], ys[i]}))
	}
	slices.Sort(distances)
	count := len(distances)
	factor := 2 + 40/float64(count)
	limit := factor * distances[min(count-2, count*85/100)]
	// Many nodes may share one wrong position, such as latitude and longitude 0.
	for i := count * 6 / 10; i+1 < count; i++ {
		if distances[i] > 0 && distances[i+1] > 8*factor*distances[i] {
			limit = min(limit, factor*distances[i])
			break
		}
	}
	for i, n := range nodes {
		far[i] = !n.Unplaced && limit > 0 && distances[count-1] > 2*limit && middle.to(n.Place) > limit
	}
	return far
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (g *graph) bounds(nodes []int) (low, high Place) {
	for n, i := range nodes {
		for axis, at := range g.places[i] {
			if n == 0 {
				low[axis], high[axis] = at, at
			}
			low[axis], high[axis] = min(low[axis], at), max(high[axis], at)
		}
	}
	return low, high
}

// linkLength returns that of the usual link between placed nodes, as far as it can be seen on their map.
func (g *graph) linkLength(anchors []int) float64 {
	const arbitrary = 30
	low, high := g.bounds(anchors)
	span := low.to(high)
	if span == 0 {
		return arbitrary
	}
	var lengths []float64
	for _, i := range anchors {
		for _, j := range g.neighbours[i] {
			if g.fixed[j] {
				lengths = append(lengths, g.places[i].to(g.places[j]))
			}
		}
	}
	if lengths == nil {
		return span / math.Sqrt(float64(len(g.places))) / 2
	}
	return max(median(lengths), span/40)
}

// shelve sets groups in rows, the tallest first, below the nodes that have their places.
func (g *graph) shelve(groups [][]int, above []int) {
	size := func(group []int) Place {
		low, high := g.bounds(group)
		return Place{high[0] - low[0] + g.unit, high[1] - low[1] + g.unit}
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(size(b)[1], size(a)[1]) })
	area := 0.0
	for _, group := range groups {
		area += size(group)[0] * size(group)[1]
	}
	corner, other := g.bounds(above)
	width := max(other[0]-corner[0], math.Sqrt(1.5*area))
	x, top := 0.0, corner[1]-2*g.unit
	bottom := top
	for _, group := range groups {
		if x > 0 && x+size(group)[0] > width {
			x, top = 0, bottom
		}
		low, high := g.bounds(group)
		for _, i := range group {
			g.places[i] = Place{g.places[i][0] - low[0] + corner[0] + x, g.places[i][1] - high[1] + top}
		}
		x, bottom = x+size(group)[0], min(bottom, top-size(group)[1])
	}
}
