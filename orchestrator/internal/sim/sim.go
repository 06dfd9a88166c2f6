// Package sim carries out runs in virtual time: one goroutine, and the same result for the same seed. Only real
// daemons need privileges. It knows no wall clock.
package sim

import (
	"context"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// step is how far the clock moves between looks at the context.
const step = 100 * time.Millisecond

// Run carries out one run.
func Run(ctx context.Context, run *scenario.Run, out trial.Output) error {
	return runOn(ctx, run, plan.NewNetwork(run.Topology, run.Seed, run.Flows), out)
}

// RunPlanned is like Run under the protocol static, for a caller that has its routes. In a large mesh, planning them takes
// longer than a short run.
func RunPlanned(ctx context.Context, run *scenario.Run, routes *plan.Routes, out trial.Output) error {
	return runWith(ctx, run, plan.NewNetwork(run.Topology, run.Seed, run.Flows), routing{routes: routes}, out)
}

// routing is empty for daemons, and for routes that are still to be planned.
type routing struct {
	start  network.Starter
	routes *plan.Routes
}

func runOn(ctx context.Context, run *scenario.Run, n *network.Network, out trial.Output) error {
	config := n.Topology.Routing.Config
	if config == nil {
		return runWith(ctx, run, n, routing{}, out)
	}
	return runWith(ctx, run, n, routing{start: func(node *network.Instance) mesh.Protocol { return config.Start(node) }}, out)
}

func runWith(ctx context.Context, run *scenario.Run, n *network.Network, r routing, out trial.Output) (err error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var t *trial.Trial
	hosts := newHosts(n, run.Seed)
	defer hosts.close()
	if n.Topology.Routing.Daemon != nil {
		if hosts.kernels, err = buildKernels(ctx, run, n, fail, func(message string) { t.Problem(message) }, out.Warn); err != nil {
			return err
		}
		defer hosts.kernels.Close()
	} else if r.start == nil {
		r.start = hosts.planned(run.Flows, r.routes)
	}
	if hosts.kernels == nil {
		n.Spares.Keep()
	}
	t = trial.Start(run, n, hosts, out)
	defer t.Flush()
	for _, id := range run.Topology.Hosts() {
		switch h := hosts.at(id); {
		case hosts.kernels != nil:
			h.send = hosts.kernels.Boot(id, h.Deliver)
		case id == topology.Internet:
			h.node.Boot(h, network.Uplink)
		default:
			h.node.Boot(h, r.start)
		}
	}
	for over := false; !over; {
		var end mesh.Instant
		end, over = t.Horizon()
		for next, pending := n.Events.Next(); pending && next <= end; next, pending = n.Events.Next() {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			n.Events.RunUntil(min(next.Add(step), end))
		}
		n.Events.RunUntil(end)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return t.Finish(true)
}

func (hs *hosts) planned(flows []scenario.Flow, routes *plan.Routes) network.Starter {
	n := hs.network
	if routes == nil {
		routes = plan.NewRoutes(n.Topology, n.Medium)
	}
	hs.routes = routes
	for _, flow := range flows {
		for _, id := range []topology.NodeID{flow.From, flow.To} {
			if gateway, ok := routes.Gateway(id); ok {
				n.Claim(gateway, id)
			}
		}
	}
	return func(node *network.Instance) mesh.Protocol {
		h := hs.at(node.ID())
		h.forwarder = &forwarder{node: node, topology: n.Topology, routes: routes}
		return h.forwarder
	}
}
