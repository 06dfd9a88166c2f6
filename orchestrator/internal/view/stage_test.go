package view

import (
	"slices"
	"testing"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestLinksAreWorkedOutAgainOnlyAfterAChange(t *testing.T) {
	mesh := scenariotest.Run(t, "topology: {layout: {kind: grid, rows: 10, columns: 10, spacing: 5m}, routing: {protocol: dsr}}").Topology
	s := newStage(mesh, 1, nil)
	for name, change := range map[string]func(){
		"a move":   func() { s.medium.Move(3, propagation.Point{X: 500}) },
		"a tuning": func() { s.tune(55, 0, 40) },
	} {
		before := s.build("", nil).Links
		change()
		after := s.build("", nil).Links
		if s.drawn = nil; slices.Equal(before, after) || !slices.Equal(after, s.build("", nil).Links) {
			t.Errorf("the links after %s are stale", name)
		}
	}
	if all, usual := s.build("n0", nil).Links, s.build("", nil).Links; len(all) <= len(usual) {
		t.Errorf("there are %d links with a node selected, and %d after", len(all), len(usual))
	}
	if count := testing.AllocsPerRun(1, func() { s.build("", nil) }); count > 6*float64(len(mesh.Nodes)) {
		t.Errorf("a scene like the last takes %g allocations", count)
	}
}
