//go:build linux

package kernel

import (
	"testing"

	"pgregory.net/rapid"

	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

func TestMergedRoutesLeadEveryHostWhereItsOwnDid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var single []plannedRoute
		stretches := rapid.SliceOfN(rapid.IntRange(1, 300), 1, 8).Draw(t, "stretches")
		for _, length := range stretches {
			via := rapid.IntRange(0, 3).Draw(t, "via")
			for range length {
				single = append(single, plannedRoute{topology.Address(topology.NodeID(len(single))), 32, plan.Hop{Next: topology.NodeID(via)}, via > 0})
			}
		}
		single = append(single, plannedRoute{topology.Address(topology.Internet), 32, single[0].hop, single[0].exists})
		merged := merge(nil, single, plannedRoute{})
		if len(merged) > 20*len(stretches) {
			t.Fatalf("%d stretches need %d routes", len(stretches), len(merged))
		}
		for _, want := range single {
			var longest plannedRoute
			for _, r := range merged {
				if r.bits > longest.bits && subnet(r.to, r.bits, false).Contains(want.to.IP()) {
					longest = r
				}
			}
			if longest.exists != want.exists || want.exists && longest.hop != want.hop {
				t.Fatalf("%+v is covered by %+v", want, longest)
			}
		}
	})
}
