package topology_test

import (
	"testing"

	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestNamingInternetDoesNotListTheGateways(t *testing.T) {
	mesh := scenariotest.Run(t, "topology: {layout: {kind: chain, nodes: 99, spacing: 1m}, gateways: 50}").Topology
	if count := testing.AllocsPerRun(1, func() { _, _ = mesh.FindHost("internet") }); count > 0 {
		t.Errorf("it takes %g allocations", count)
	}
}
