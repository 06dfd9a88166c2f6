package sim_test

import (
	"bytes"
	"fmt"
	"testing"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/sim"
	"meshlab/orchestrator/internal/sim/simtest"
)

// hoarder is a protocol of somebody's own around a built-in one. It keeps payloads, as it may.
type hoarder struct {
	mesh.Protocol
	kept, copies *[][]byte
}

func (h hoarder) Receive(radio mesh.Radio, frame mesh.Reception) {
	*h.kept, *h.copies = append(*h.kept, frame.Payload), append(*h.copies, bytes.Clone(frame.Payload))
	h.Protocol.Receive(radio, frame)
}

// Queues overflow, frames are given up and withdrawn, and packets cross the wire both ways.
func TestReusingPacketsChangesNothing(t *testing.T) {
	const text = `
topology:
  layout: {kind: grid, rows: 2, columns: 3, spacing: 40m}
  defaults: {channels: [36, 6]}
  radio: {queue: 10}
  gateways: [n0, n3]
warmup: 60s
duration: 6s
events: [{at: 2s, fail: n1}, {at: 3s, restore: n1}]
flows:
  - {from: n2, to: internet, rate: 4Mbps, size: 1000}
  - {from: internet, to: n5, rate: 4Mbps, size: 1000}
  - {from: n4, to: internet, transport: tcp}
  - {from: n2, to: n4, transport: ping, interval: 20ms, size: 1000}`
	for seed, protocol := range []string{"aodv", "aodv-alarm", "roma", "hyacinth"} {
		t.Run(protocol, func(t *testing.T) {
			var kept, copies [][]byte
			outcome := func(hoards bool) string {
				run := scenariotest.Run(t, text, "topology.routing.protocol="+protocol, fmt.Sprintf("seeds=[%d]", seed+1))
				o, n := &simtest.Outcome{}, plan.NewNetwork(run.Topology, run.Seed, run.Flows)
				start := func(node *network.Instance) mesh.Protocol {
					p := n.Topology.Routing.Config.Start(node)
					if hoards {
						return hoarder{p, &kept, &copies}
					}
					return p
				}
				if err := sim.RunWith(t.Context(), run, n, start, o.Output()); err != nil {
					t.Fatal(err)
				}
				if used := n.Spares.Take(1028)[:1][0] != 0; used == hoards || o.Dropped("queue_full") == 0 {
					t.Errorf("hoarding is %v, a spare has been used: %v, and %d packets overflowed", hoards, used, o.Dropped("queue_full"))
				}
				return fmt.Sprint(o.Rows)
			}
			if outcome(false) != outcome(true) {
				t.Error("the results differ")
			}
			for i := range kept {
				if !bytes.Equal(kept[i], copies[i]) {
					t.Fatalf("payload %d has changed since it was kept", i)
				}
			}
		})
	}
}
