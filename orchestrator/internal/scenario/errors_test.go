package scenario_test

import (
	"fmt"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

const (
	two     = "nodes: {a: {at: [0, 0]}, b: {at: [10, 0]}}\n"
	overTwo = "topology: {" + "nodes: {a: {at: [0, 0]}, b: {at: [10, 0]}}}\n"
)

func problems(text string, settings ...string) string {
	var log document.Log
	if file := scenariotest.Open(text, &log, settings...); file != nil && file.IsExperiment() {
		file.Experiment(&log)
	} else if file != nil {
		file.Topology(1, &log)
	}
	return fmt.Sprint(log.Err())
}

func TestEachMistakeGetsOneErrorWithPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"nodes:\n  n3: {at: [0, 0], chanels: [1]}":                                  `t.yaml:2:20: node "n3": unknown key "chanels" (did you mean "channels"?)`,
		two + "radio: {rate: 6}":                                                    `t.yaml:2:15: rate: "6" needs a unit`,
		two + "radio: {rate: 11Mbps}":                                               "802.11a has no rate of 11Mbps",
		two + "radio: {tx_power: 16dB}":                                             "is not a power",
		two + "radio: {capture: true}":                                              "does not say by how much",
		two + "propagation: {model: fris}":                                          `did you mean "friis"?`,
		two + "propagation: {model: friis, exponent: 3}":                            "does not use it",
		two + "links: [{between: [a, c], delivery: 70%}]":                           `unknown node "c"`,
		two + "links: [{between: [a, b], delivery: 70}]":                            "out of range",
		two + "routing: {protocol: statik}":                                         `did you mean "static"?`,
		two + "routing: {protocol: dv, hold: 1}":                                    "a hold of 2 to 100",
		two + "routing: {paths: [{nodes: [a, b], channels: [36, 1]}]}":              "one for each radio hop",
		two + "name: a\nname: b":                                                    "given twice",
		two + "gateways: 3":                                                         "more than there are nodes",
		"nodes: {a: {at: [0, 0]}, b: {}}":                                           `"at" is missing`,
		"nodes: {'<script>': {}}":                                                   "not a usable name",
		"nodes: {internet: {}}":                                                     "reserved",
		"nodes:\n\ta: {}":                                                           "spaces, not tabs",
		"":                                                                          "expected a topology",
		"layout: {kind: grid, rows: 2, spacing: 5m}":                                `"columns" is missing`,
		"layout: {kind: random, nodes: 9, area: [900, 900], connected: 1m}":         "is connected",
		"topology: nowhere.yaml":                                                    "there is no file nowhere.yaml",
		overTwo + "flows: [{from: a, to: internet, rate: 1Mbps}]":                   "there is none",
		overTwo + "flows: [{from: a, to: b, transport: tcp, rate: 1Mbps}]":          "a tcp flow does not use it",
		overTwo + "flows: [{from: a, to: b, transport: tcp, tool: iperf3}]":         "needs the real clock",
		overTwo + "flows: [{pattern: same-pairs, rate: 1Mbps}]":                     "there are none",
		overTwo + "flows: [{pattern: random-pairs, count: 3, rate: 1Mbps}]":         "more than the 2 flows",
		overTwo + "duration: 5s\nflows: [{from: a, to: b, rate: 1Mbps, start: 5s}]": "not before the end",
		overTwo + "duration: 5s\nevents: [{at: 6s, fail: a}]":                       "after the end",
		overTwo + "sweep: {topology.radio.rate: [6Mbps, 7Mbps]}":                    "t.yaml:2:38: rate: 802.11a has no rate of 7Mbps",
		overTwo + "sweep: {seeds: [1, 2]}":                                          "cannot vary",
		overTwo + "variants: {'=1+1': {}}":                                          "not a usable name",
		overTwo + "plots: [{name: ../x, kind: cdf}]":                                "not a usable name",
		overTwo + "claims: [{name: x, metric: goodput, value: 1}]":                  "unknown metric",
		overTwo + "claims: [{name: x, value: 1, at_least: 1}]":                      "exactly one of",
		overTwo + "claims: [{name: x, value: 1, where: {hop: 1}}]":                  `did you mean "hops"?`,
	} {
		if got := problems(text); !strings.Contains(got, want) || strings.Contains(got, "\n") || !strings.HasPrefix(got, "t.yaml") {
			t.Errorf("%s\n got: %s\nwant: %s", text, got, want)
		}
	}
}

func TestAllErrorsAreReportedAtOnce(t *testing.T) {
	got := problems("radio: {rat: 6Mbps, queue: 0}\nnodes: {a: {at: [0]}}\nrouting: {protocol: x}", "radio.rts=maybe")
	if lines := strings.Split(got, "\n"); len(lines) != 5 || !strings.HasPrefix(lines[0], "--set radio.rts=maybe: ") {
		t.Errorf("got:\n%s", got)
	}
}
