package plan

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestTheStrongestLinksArePickedWithoutListingAll(t *testing.T) {
	run := scenariotest.Run(t, "topology: {layout: {kind: grid, rows: 20, columns: 20, spacing: 1m}}")
	radio := NewNetwork(run.Topology, 1, nil).Medium.Radios(210)[0]
	all := Strongest(radio, math.MaxInt)
	if len(all) != 399 || !slices.IsSortedFunc(all, func(a, b Link) int { return cmp.Or(cmp.Compare(b.Signal, a.Signal), cmp.Compare(a.To, b.To)) }) {
		t.Errorf("%d links, or they are out of order", len(all))
	}
	if got := Strongest(radio, 6); !slices.Equal(got, all[:6]) {
		t.Errorf("got %v, want %v", got, all[:6])
	}
	if count := testing.AllocsPerRun(1, func() { Strongest(radio, 1) }); count > 4 {
		t.Errorf("picking one of 399 takes %g allocations", count)
	}
}
