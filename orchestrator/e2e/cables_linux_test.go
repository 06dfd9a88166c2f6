package e2e

import "testing"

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
