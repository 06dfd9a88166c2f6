package sim

import (
	"context"

	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/sim/daemons"
)

// buildKernels gives the hosts Linux's network stack, and a daemon each.
func buildKernels(ctx context.Context, run *scenario.Run, n *network.Network, fail func(error), problem, warn func(string)) (kernels, error) {
	return daemons.Build(ctx, run, n, daemons.Trouble{Fail: fail, Problem: problem, Warn: warn})
}
