package e2e

import (
	"strings"
	"testing"
)

// a and b are out of each other's range and on different channels, so only the cable joins them.
const cabled = `
name: cabled
nodes: {a: {at: [0, 0], channels: [1]}, b: {at: [500, 0]}, c: {at: [530, 0]}}
links: [{between: [a, b], wired: true, delay: 10ms}]
`

func TestCablesInALabAndItsExport(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping", "babeld", "bird")
	for _, routing := range []string{"{protocol: static}", "{protocol: dv, interval: 100ms}", "{protocol: babeld, interval: 200ms}", "{protocol: bird-ospf, interval: 1s}"} {
		u.run("up", u.write("t.yaml", cabled), "--set", "routing="+routing)
		u.awaitPing("a", "c")
		u.contains(u.run("export", "--type", "routes"), `"NetworkRoutes"`, `"destination": "10.0.0.3/32"`, `"device": "eth1"`)
		u.run("export", "--out", "graph.json")
		u.contains(u.imported("graph.json"), "{between: [a, b], wired: true}", "{between: [b, c], delivery: 100%}")
		u.run("down")
	}
}

func TestNodesMoveUnderTheRealClock(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping")
	const walk = "nodes: {a: {at: [0, 0]}, b: {at: [10, 0], mobility: {waypoints: [{at: [110, 0], time: 2s}]}}}"
	flows := u.results(u.write("e.yaml", "topology: {"+walk+"}\nclock: real\nduration: 2s\nflows: [{from: a, to: b, rate: 500kbps}]"))
	u.near("the share of time in range", flows[0].number("delivery_ratio"), 0.45, 0.1)
	u.run("up", u.write("t.yaml", walk))
	u.eventually("b has arrived", func() bool { return u.node("b").At[0] == 110 })
	if u.pings("a", "b") {
		t.Error("b answers from out of range")
	}
}

func TestWhatExportWritesImportReadsBack(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.run("up", u.write("t.yaml", `
propagation: none
nodes:
  mast: {at: [0, 0, 12], channels: [6, 44], gateway: true}
  barn: {at: [30.5, -4], channels: [44]}
  mill: {at: [54, 32], channels: [6]}
  shed: {at: [60, 32], channels: [1]}
  far: {at: [900, 0], channels: [11], gateway: true}
links:
  - {from: mast, to: barn, delivery: 90%}
  - {from: barn, to: mast, delivery: 60%}
  - {between: [mast, mill], delivery: 75%}
  - {between: [mill, shed], wired: true, loss: 5%}`), "--wait")
	nodes := []string{"mast: {at: [0, 0, 12], channels: [6, 44], gateway: true}", "barn: {at: [30.5, -4, 0], channels: [44]}", "far: {at: [900, 0, 0], channels: [11], gateway: true}"}
	for kind, links := range map[string][]string{
		"graph": {"{from: mast, to: barn, channel: 44, delivery: 90%}", "{from: barn, to: mast, channel: 44, delivery: 60%}",
			"{between: [mast, mill], channel: 6, delivery: 75%}", "{between: [mill, shed], wired: true, loss: 5%}"},
		"routes": {"{between: [mast, barn], channel: 44, delivery: 100%}", "{between: [mast, mill], channel: 6, delivery: 100%}", "{between: [mill, shed], wired: true}"},
	} {
		u.run("export", "--type", kind, "--out", "lab.json")
		imported := u.imported("lab.json")
		if u.contains(imported, append(links, nodes...)...); strings.Count(imported, "\n  - ") != len(links) || strings.Contains(imported, "internet") {
			t.Errorf("%s gives:\n%s", kind, imported)
		}
	}
	u.run("down")
}
