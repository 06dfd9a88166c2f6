package scenario_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

const campaign = `
topology:
  layout:
    - {kind: grid-sample, rows: 5, columns: 5, nodes: 12, spacing: 30m, prefix: r, gateways: 2, connected: 45m}
    - {kind: random, nodes: 6, area: [120, 120], prefix: c}
  routing: {protocol: dv, hold: 3}
seeds: 2
variants:
  fixed: {topology.routing.protocol: static}
  fast: {topology.radio.rate: 54Mbps, topology.radio.rts: true}
sweep:
  flows.0.count: [2, 4]
flows:
  - {pattern: random-pairs, count: 1, among: "c*", rate: 1Mbps}
`

func runOf(t *testing.T, e *scenario.Experiment, index int) *scenario.Run {
	t.Helper()
	run, err := e.Run(index)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func ends(run *scenario.Run) (pairs []string) {
	for _, f := range run.Flows {
		pairs = append(pairs, run.Topology.NameOf(f.From)+">"+run.Topology.NameOf(f.To))
	}
	return pairs
}

func TestVariantsArePairedBySeed(t *testing.T) {
	e := scenariotest.Experiment(t, campaign)
	if seed, labels := e.Identify(7); e.Runs() != 8 || seed != 2 || !slices.Equal(labels, []string{"fast", "4"}) {
		t.Fatalf("%d runs; the last has seed %d and %v", e.Runs(), seed, labels)
	}
	fixed, otherSeed, fast := runOf(t, e, 0), runOf(t, e, 1), runOf(t, e, 6)
	ground := func(r *scenario.Run) string {
		return fmt.Sprint(r.Topology.Air.Sites, r.Topology.Gateways(), ends(r)[:2])
	}
	if ground(fixed) != ground(fast) || ground(fixed) == ground(otherSeed) {
		t.Errorf("placement, gateways and flows must depend on the seed alone:\n%s\n%s", ground(fixed), ground(fast))
	}
	if radio := fast.Topology.Nodes[17].Radio; radio.Rate != 54*mesh.Mbps || !radio.RTS || len(fast.Flows) != 4 || fast.Flows[3].From < 12 {
		t.Errorf("the variant and the sweep gave %+v and %v", radio, ends(fast))
	}
}

func TestSettingsWinOverSweepsAndVariants(t *testing.T) {
	e := scenariotest.Experiment(t, campaign, "flows.0.count=3", "topology.radio.rate=12Mbps")
	if run := runOf(t, e, 3); e.Runs() != 4 || len(run.Flows) != 3 || run.Topology.Nodes[0].Radio.Rate != 12*mesh.Mbps {
		t.Errorf("%d runs, with %d flows at %v", e.Runs(), len(run.Flows), run.Topology.Nodes[0].Radio.Rate)
	}
}

func TestBundleGivesTheSameRuns(t *testing.T) {
	var log document.Log
	e := scenariotest.Experiment(t, campaign, "topology.radio.rate=12Mbps", "name=küche")
	again := e.File.Bundle().Open("manifest.json", scenario.Options{}, &log).Experiment(&log)
	if log.Err() != nil || again.File.Fingerprint() != e.File.Fingerprint() {
		t.Fatalf("the fingerprint changed; errors: %v", log.Err())
	}
	for index := range e.Runs() {
		a, b := runOf(t, e, index), runOf(t, again, index)
		if !reflect.DeepEqual(a.Topology.Air, b.Topology.Air) || !slices.Equal(ends(a), ends(b)) || a.Topology.Nodes[0].Radio != b.Topology.Nodes[0].Radio {
			t.Errorf("run %d differs", index)
		}
	}
}

func TestFingerprintFollowsTheRunsAlone(t *testing.T) {
	of := func(text string) string { return scenariotest.Experiment(t, text).File.Fingerprint() }
	if of(campaign) != of("# a comment\n"+campaign+"plots: [{name: x, kind: cdf}]") || of(campaign) == of(campaign+"warmup: 1s") {
		t.Error("comments and plots must not change the fingerprint, and a warm-up must")
	}
}

func TestSamePairsFollowTheDrawAbove(t *testing.T) {
	run := scenariotest.Run(t, `topology: {layout: {kind: chain, nodes: 9, spacing: 9m}}
flows:
  - {pattern: all-pairs, count: 4, transport: ping, duration: 3s, gap: 2s}
  - {pattern: same-pairs, transport: tcp, start: 3s, duration: 2s, gap: 3s}`)
	if len(run.Flows) != 8 {
		t.Fatalf("%d flows", len(run.Flows))
	}
	for i, ping := range run.Flows[:4] {
		if transfer := run.Flows[4+i]; transfer.From != ping.From || transfer.To != ping.To || transfer.Start != ping.Start+ping.Duration {
			t.Errorf("%+v follows %+v", transfer, ping)
		}
	}
}

func TestPatterns(t *testing.T) {
	const chain = "topology: {layout: {kind: chain, nodes: 3, spacing: 9m}, nodes: {n1: {gateway: true}}}\nflows: [{transport: tcp, duration: 5s, pattern: %s}]"
	for pattern, want := range map[string]struct {
		ends     string
		duration time.Duration
	}{
		"gateway-to-each":        {"[n1>n0 n1>n2]", 11 * time.Second},
		"all-pairs, gap: 0s":     {"[n0>n1 n0>n2 n1>n0 n1>n2 n2>n0 n2>n1]", 30 * time.Second},
		"to-internet":            {"[n0>internet n2>internet]", 5 * time.Second},
		"from-internet, gap: 2s": {"[internet>n0 internet>n2]", 7 * time.Second},
		"end-to-end":             {"[n0>n2]", 5 * time.Second},
	} {
		run := scenariotest.Run(t, fmt.Sprintf(chain, pattern))
		if last := run.Flows[len(run.Flows)-1]; fmt.Sprint(ends(run)) != want.ends || run.Duration != want.duration || last.Start+last.Duration != want.duration {
			t.Errorf("%s: %v over %v", pattern, ends(run), run.Duration)
		}
	}
}
