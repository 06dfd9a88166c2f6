package arrange

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func grid(side int) (nodes []Node, links [][2]int) {
	for i := range side * side {
		nodes = append(nodes, Node{Place: Place{float64(100 * (i % side)), float64(100 * (i / side))}})
		if i%side > 0 {
			links = append(links, [2]int{i - 1, i})
		}
		if i >= side {
			links = append(links, [2]int{i - side, i})
		}
	}
	return nodes, links
}

func TestAGridWithoutPositionsUnfolds(t *testing.T) {
	for _, side := range []int{2, 5, 20} {
		nodes, links := grid(side)
		for i := range nodes {
			nodes[i].Unplaced = true
		}
		nodes = append(nodes, Node{Unplaced: true}, Node{Unplaced: true})
		a := Complete(nodes, links)
		longest, closest := 0.0, math.Inf(1)
		for _, l := range links {
			longest = max(longest, a.Places[l[0]].to(a.Places[l[1]]))
		}
		for i, p := range a.Places {
			for _, q := range a.Places[:i] {
				closest = min(closest, p.to(q))
			}
		}
		if !(longest < 2*closest) || !reflect.DeepEqual(a, Complete(nodes, links)) {
			t.Errorf("side %d: a link is %g long, and two nodes are %g apart", side, longest, closest)
		}
	}
}

func TestANodeWithoutAPositionGoesAmongItsNeighbours(t *testing.T) {
	nodes, links := grid(5)
	nodes[12].Unplaced = true
	nodes = append(nodes, Node{Place: Place{9e5, 0}}, Node{Unplaced: true})
	a := Complete(nodes, append(links, [2]int{25, 26}))
	if a.Places[12].to(Place{200, 200}) > 20 || a.Places[7] != nodes[7].Place || a.Places[26].to(a.Places[25]) > 300 || slices.Index(a.Far, true) != 25 || !a.Far[26] {
		t.Errorf("%+v", a)
	}
}

func TestOnlyWrongPositionsAreFarOff(t *testing.T) {
	stream := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		nodes := make([]Node, 4+stream.IntN(200))
		wrong := []int{0, 1, len(nodes) / 4}[round%3]
		for i := range nodes {
			if nodes[i].Place = (Place{1000 * stream.Float64(), 1000 * stream.Float64()}); i < wrong {
				nodes[i].Place = Place{-1.3e6, -5.7e6}
			}
		}
		for i, far := range Complete(nodes, nil).Far {
			if far != (i < wrong) {
				t.Fatalf("round %d: of %d nodes the first %d are wrong, and node %d is far off: %v", round, len(nodes), wrong, i, far)
			}
		}
	}
}
