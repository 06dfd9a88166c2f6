package sim

import (
	"context"

	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
)

func RunWith(ctx context.Context, run *scenario.Run, n *network.Network, start network.Starter, out trial.Output) error {
	return runWith(ctx, run, n, routing{start: start}, out)
}
