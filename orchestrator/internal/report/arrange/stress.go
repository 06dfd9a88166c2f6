package arrange

import (
	"math"
	"math/rand/v2"
	"slices"
)

// GoldenAngle is the turn, in radians, that spreads any number of things evenly around a point.
const GoldenAngle = 2.39996

// graph is arranged so that the distance between two nodes is near their hops, after Zheng, Pawar and Goodman, "Graph
// Drawing by Stochastic Gradient Descent". Each node heeds only its nearest and a few pivots, so the time grows with
// the nodes and not with their pairs.
type graph struct {
	places     []Place
	fixed      []bool
	neighbours [][]int
	// unit is the length of a link.
	unit float64
	// hops is one more than the distance of each node that the last walk reached, and 0 for the others.
	hops    []int
	reached []int
}

// walk returns up to so many nodes, in the order of their hops from some.
func (g *graph) walk(from []int, most int) []int {
	for _, i := range g.reached {
		g.hops[i] = 0
	}
	g.reached = slices.Clone(from)
	for _, i := range from {
		g.hops[i] = 1
	}
	for next := 0; next < len(g.reached) && len(g.reached) < most; next++ {
		i := g.reached[next]
		all := g.neighbours[i]
		for n := 0; n < len(all) && len(g.reached) < most; n++ {
			// The leaves of a hub must not all meet the same few of each other.
			if j := all[(n+from[0])%len(all)]; g.hops[j] == 0 {
				g.hops[j], g.reached = g.hops[i]+1, append(g.reached, j)
			}
		}
	}
	return g.reached
}

// spring moves a node until it is so many hops from another.
type spring struct {
	node, other  int
	hops, weight float64
}

func (g *graph) springsToNearest(nodes []int) (springs []spring) {
	const nearest = 40
	for _, i := range nodes {
		for _, j := range g.walk([]int{i}, nearest)[1:] {
			hops := float64(g.hops[j] - 1)
			springs = append(springs, spring{i, j, hops, 1 / (hops * hops)})
		}
	}
	return springs
}

// settleAmong takes nodes in the order of the last walk, which began at the fixed ones.
func (g *graph) settleAmong(nodes []int) {
	for n, i := range nodes {
		nearer := g.neighbours[i][slices.IndexFunc(g.neighbours[i], func(j int) bool { return g.hops[j] < g.hops[i] })]
		sin, cos := math.Sincos(GoldenAngle * float64(n))
		g.places[i] = Place{g.places[nearer][0] + g.unit*cos, g.places[nearer][1] + g.unit*sin}
	}
	// Fixed nodes lie where they do whatever their hops, so they only keep others from coming too close.
	springs := slices.DeleteFunc(g.springsToNearest(nodes), func(s spring) bool {
		return g.fixed[s.other] && s.hops > 1 && g.places[s.node].to(g.places[s.other]) > s.hops*g.unit
	})
	g.relax(springs, 1)
}

// settleAlone takes a whole group with no fixed node, and lays it on its long side.
func (g *graph) settleAlone(group []int) {
	const pivots = 24
	if len(group) == 1 {
		return
	}
	springs, stream := g.springsToNearest(group), rand.New(rand.NewPCG(1, 1))
	nearest := make(map[int]int, len(group)) // hops to a pivot
	for _, i := range group {
		g.places[i], nearest[i] = Place{g.unit * stream.Float64(), g.unit * stream.Float64()}, len(group)
	}
	longest := 1.0
	for n, pivot := 0, group[len(group)-1]; n < min(pivots, len(group)); n++ {
		for _, i := range g.walk([]int{pivot}, len(group)) {
			hops := float64(g.hops[i] - 1)
			if nearest[i], longest = min(nearest[i], g.hops[i]), max(longest, hops); hops > 2 { // it stands for the nodes around it
				springs = append(springs, spring{i, pivot, hops, max(1, min(hops*hops/4, float64(len(group))/pivots)) / (hops * hops)})
			}
		}
		pivot = slices.MaxFunc(group, func(a, b int) int { return nearest[a] - nearest[b] })
	}
	g.relax(springs, longest*longest)

	var mean Place
	for _, i := range group {
		mean = Place{mean[0] + g.places[i][0]/float64(len(group)), mean[1] + g.places[i][1]/float64(len(group))}
	}
	var spread, skew float64
	for _, i := range group {
		x, y := g.places[i][0]-mean[0], g.places[i][1]-mean[1]
		spread, skew = spread+x*x-y*y, skew+2*x*y
	}
	sin, cos := math.Sincos(math.Atan2(skew, spread) / 2)
	for _, i := range group {
		x, y := g.places[i][0], g.places[i][1]
		g.places[i] = Place{x*cos + y*sin, y*cos - x*sin}
	}
}

// relax pulls each spring in turn, with steps that shrink from the first.
func (g *graph) relax(springs []spring, first float64) {
	const rounds, last = 40, 0.02
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	for round := range rounds {
		step := first * math.Pow(last/first, float64(round)/(rounds-1))
		for _, s := range springs {
			p, q := &g.places[s.node], g.places[s.other]
			x, y := p[0]-q[0], p[1]-q[1]
			if length := math.Sqrt(x*x + y*y); length > 0 {
				pull := min(1, step*s.weight) * (length - s.hops*g.unit) / length
				p[0], p[1] = p[0]-pull*x, p[1]-pull*y
			}
		}
	}
}
