package plan

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"meshlab/orchestrator/internal/air"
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

func TestTheWayBackIsFoundAmongSeveralRadios(t *testing.T) {
	run := scenariotest.Run(t, `topology: {layout: {kind: random, nodes: 30, area: [900, 900]}, defaults: {channels: [36, 1, 36]},
  nodes: {n3: {radio: {tx_power: 0dBm}}}, interferers: {i: {at: [0, 0], channel: 36, load: 1%}}}`)
	medium, outcomes := NewNetwork(run.Topology, 1, nil).Medium, map[bool]bool{}
	for _, id := range run.Topology.Hosts() {
		for _, radio := range medium.Radios(id) {
			for hearing := range radio.Heard() {
				all := slices.Collect(hearing.By().Heard())
				i := slices.IndexFunc(all, func(h air.Hearing) bool { return h.By() == radio })
				back, heard := hearing.Back()
				if outcomes[heard] = true; heard != (i >= 0) || heard && back != all[i] {
					t.Fatalf("the way back from %d to %d is not the one that is heard", hearing.By().Site(), id)
				}
			}
		}
	}
	if len(outcomes) != 2 {
		t.Error("no link is one-way, or all are")
	}
}
