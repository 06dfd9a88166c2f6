package plan

import (
	"fmt"
	"testing"

	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/scenario/topology"
)

func shortestOf(t *testing.T, text string, seed int) *shortest {
	run := scenariotest.Run(t, "topology: "+text, fmt.Sprintf("seeds=[%d]", seed))
	return newShortest(run.Topology, surveyed(run.Topology, run.Seed))
}

func TestAGuideChangesNoRoute(t *testing.T) {
	for _, text := range []string{
		"{layout: {kind: grid, rows: 6, columns: 7, spacing: 25m}, defaults: {channels: [36, 40, 1]}}",
		"{layout: {kind: grid, rows: 6, columns: 7, spacing: 25m}, defaults: {channels: [36, 36]}}",
		"{layout: {kind: random, nodes: 40, area: [300, 200]}, defaults: {channels: [36, 1]}, radio: {rate: auto}, propagation: {shadowing: 5dB}}",
	} {
		for seed := range 3 {
			s, source := shortestOf(t, text, seed), topology.NodeID(17*seed)
			for to := range topology.NodeID(len(s.nodes)) {
				s.next(source, to)
			}
			if s.guides[source] == nil {
				t.Fatal("the source has no guide")
			}
			for route, link := range s.found {
				if want := s.grow(s.newTree(route.to, nil), route.from); link != want {
					t.Fatalf("in %s, the route %v begins with %+v, and not %+v", text, route, link, want)
				}
			}
		}
	}
}

func TestRoutesFromOneGatewayCostLittleMoreThanTheirHops(t *testing.T) {
	s := shortestOf(t, "{layout: {kind: random, nodes: 300, area: [400, 400]}, radio: {rate: auto}, propagation: {shadowing: 3dB}}", 1)
	for to := range topology.NodeID(len(s.nodes)) {
		s.next(0, to)
	}
	if len(s.trees) > 0 {
		t.Errorf("%d searches are kept", len(s.trees))
	}
	searched := 0
	for to := range topology.NodeID(len(s.nodes)) {
		tree := s.newTree(to, s.guides[0])
		s.grow(tree, 0)
		searched += len(tree.settled)
	}
	if hops := len(s.found); searched > 3*hops || hops < 3*len(s.nodes) {
		t.Errorf("%d nodes are searched for %d hops", searched, hops)
	}
}
