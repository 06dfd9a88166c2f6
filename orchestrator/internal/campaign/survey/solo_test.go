package survey

import (
	"fmt"
	"runtime"
	"testing"

	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/scenario/topology"
)

func TestANodeGetsAsMuchInItsExcerptAsInTheWholeMesh(t *testing.T) {
	for name, text := range map[string]string{
		"interferers, walls and fading": `
  layout: {kind: random, nodes: 7, area: [120, 60]}
  radio: {rate: auto}
  propagation: {shadowing: 3dB, fading: rician}
  walls: [{from: [60, 0], to: [60, 60], loss: 3dB}]
  interferers: {a: {at: [10, 10], channel: 36, load: 20%}, b: {at: [90, 50], channel: 36, load: 5%, kind: noise}}
  links: [{between: [a, n3], path_loss: 70dB}]`,
		"lossy cables and links": `
  layout: {kind: chain, nodes: 6, spacing: 1m}
  propagation: none
  links: [{between: [n5, n0], wired: true, rate: 5Mbps, loss: 5%}, {between: [n1, n0], wired: true, rate: 9Mbps, loss: 9%},
    {between: [n1, n4], delivery: 80%}, {between: [n4, n2], wired: true, loss: 3%}, {between: [n5, n3], delivery: 70%}]`,
		"a far hearer that stretches the slot": `
  nodes: {n0: {at: [0, 0]}, near: {at: [50, 0]}, far: {at: [2000, 0]}}
  radio: {antenna: {gain: 15dBi}, rate: 6Mbps}
  propagation: friis`,
		"a wide bystander and overlapping channels": `
  nodes: {n0: {at: [0, 0], channels: [1]}, relay: {at: [20, 0], channels: [1, 3]}, end: {at: [40, 0], channels: [3]},
    wide: {at: [5, 5], channels: [1], radio: {standard: 802.11n, width: 40MHz}}}
  interferers: {a: {at: [10, 10], channel: 2, load: 20%}}
  radio: {standard: 802.11g}`,
	} {
		t.Run(name, func(t *testing.T) {
			g := newGround(scenariotest.Run(t, "topology:\n  gateways: [n0]"+text).Topology, 2)
			excerpt, whole, compared := newFigures(g, 1), newFigures(g, 1), 0
			for id := range g.nodes {
				if !g.isClient(id) {
					continue
				}
				if err := excerpt.measureSolo(t.Context(), g, 0, id); err != nil {
					t.Fatal(err)
				}
				if _, err := whole.carryOut(t.Context(), g.inTurn([]topology.NodeID{id}), 0, alone); err != nil {
					t.Fatal(err)
				}
				if got, want := excerpt.mbps[alone][id][0], whole.mbps[alone][id][0]; got != want {
					t.Errorf("%s gets %g Mbit/s, and %g in the whole mesh", g.topology.NameOf(id), got, want)
				} else if got > 0 {
					compared++
				}
			}
			if compared < 2 {
				t.Errorf("only %d nodes got anything", compared)
			}
		})
	}
}

func TestANodeAloneCostsNoMoreInALargerMesh(t *testing.T) {
	allocations := func(nodes int) uint64 {
		g := newGround(scenariotest.Run(t, fmt.Sprintf("topology: {layout: {kind: chain, nodes: %d, spacing: 30m}, gateways: [n0]}", nodes)).Topology, 1)
		f := newFigures(g, 1)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if err := f.measureSolo(t.Context(), g, 0, 1); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.Mallocs - before.Mallocs
	}
	if few, many := allocations(30), allocations(300); many > 2*few {
		t.Errorf("%d allocations among 300 nodes, and %d among 30", many, few)
	}
}
