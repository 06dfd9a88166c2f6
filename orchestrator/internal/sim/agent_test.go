package sim_test

import (
	"fmt"
	"math"
	"net"
	"testing"

	"meshlab/nodeimage/agent"
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/sim"
	"meshlab/orchestrator/internal/sim/simtest"
)

type countingConn struct {
	net.Conn
	writes *int
}

func (c countingConn) Write(data []byte) (int, error) {
	*c.writes++
	return c.Conn.Write(data)
}

// inAgents carries out a run in virtual time, and counts its round trips to the agents.
func inAgents(t *testing.T, run *scenario.Run, pace *agent.Pace) (outcome *simtest.Outcome, trips int) {
	outcome, n := &simtest.Outcome{}, plan.NewNetwork(run.Topology, run.Seed, run.Flows)
	start := func(node *network.Instance) mesh.Protocol {
		ours, theirs := net.Pipe()
		t.Cleanup(func() { _ = ours.Close() })
		go func() { _ = agent.Serve(theirs) }()
		routing, broken := n.Topology.Routing, func(err error) { t.Error(err) }
		return agent.Link{Conn: countingConn{ours, &trips}, Protocol: routing.Protocol, Config: routing.Config, Seed: node.Seed(), Broken: broken, Pace: pace}.Start(node)
	}
	if err := sim.RunWith(t.Context(), run, n, start, outcome.Output()); err != nil {
		t.Fatal(err)
	}
	return outcome, trips
}

// Batches depend on the model's time alone, so what they do to a lab's results shows in virtual time.
func TestBatchesSaveRoundTripsAndKeepTheResults(t *testing.T) {
	const rooms = `
topology:
  radio: {rate: 54Mbps}
  layout:
    - {kind: grid, rows: 2, columns: 2, spacing: 3m, prefix: a, channels: [36]}
    - {kind: grid, rows: 2, columns: 2, spacing: 3m, prefix: b, channels: [52]}
    - {kind: chain, nodes: 3, spacing: 3m, prefix: c, channels: [100]}
  links: [{between: [c0, c2], path_loss: 200dB}]
warmup: 10s
duration: 3s
flows:
  - {from: a0, to: a1, rate: 40Mbps}
  - {from: b0, to: b1, transport: tcp}
  - {from: c0, to: c2, rate: 5Mbps}
  - {from: a2, to: a3, transport: ping, interval: 20ms}`
	for _, protocol := range []string{"dsr", "aodv", "dv"} {
		t.Run(protocol, func(t *testing.T) {
			t.Parallel()
			run := scenariotest.Run(t, rooms, "topology.routing.protocol="+protocol)
			direct := simtest.Of(t, run)
			batched, trips := inAgents(t, run, new(agent.Pace))
			var frames int64
			for _, radio := range simtest.Rows[result.Radio](direct) {
				frames += radio.Sent + radio.Received
			}
			if int64(trips) > frames/2 {
				t.Errorf("%d frames took %d round trips", frames, trips)
			}
			for i, want := range direct.Flows() {
				got := batched.Flows()[i]
				if math.Abs(float64(got.Goodput/want.Goodput-1)) > 0.04 || got.Delay > 1.12*want.Delay || got.Response > 1.12*want.Response {
					t.Errorf("in batches: %+v\nand without: %+v", got, want)
				}
			}
		})
	}
}

// A protocol cannot tell its two hosts apart. This also catches one that takes
// time, randomness or an order from anywhere but its node.
func TestEveryProtocolBehavesTheSameInAnAgent(t *testing.T) {
	for _, definition := range routing.All() {
		t.Run(definition.Name, func(t *testing.T) {
			t.Parallel()
			run := scenariotest.Run(t, `
topology:
  defaults: {channels: [40, 6, 165]}
  layout: {kind: grid, rows: 2, columns: 3, spacing: 30m}
  gateways: [n0]
warmup: 120s
duration: 20s
flows:
  - {from: n5, to: internet, rate: 100kbps}
  - {from: internet, to: n2, transport: web, interval: 2s}
events: [{at: 5s, fail: n1}, {at: 10s, restore: n1}]`, "topology.routing.protocol="+definition.Name)
			direct := simtest.Of(t, run)
			remote, _ := inAgents(t, run, nil)
			if direct.Flows()[0].Received == 0 || fmt.Sprint(direct.Rows) != fmt.Sprint(remote.Rows) {
				t.Errorf("in the simulator: %+v\nin agents: %+v", direct.Flows(), remote.Flows())
			}
		})
	}
}
