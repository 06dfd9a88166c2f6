package sim_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"meshlab/nodeimage/routing"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/sim/simtest"
)

// troubled draws an experiment in which packets are lost in as many ways as it can think of.
func troubled(draw *rand.Rand, protocol, drain string) string {
	pick := func(options ...string) string { return options[draw.IntN(len(options))] }
	var text strings.Builder
	fmt.Fprintf(&text, `
topology:
  radio: {%s, queue: %s, rts: %s}
  defaults: {channels: [40, 6, 165]}
  layout: {kind: grid, rows: 2, columns: 3, spacing: %dm}
  gateways: %s
  routing: {protocol: %s}
  links:
    - {between: [n1, n2], delivery: %d%%, delay: %s}
    - {from: n4, to: n3, delivery: %d%%}
    - {between: [n4, n5], wired: true, rate: 1Mbps, loss: 10%%, delay: 20ms}
seeds: [%d]
warmup: %s
duration: 3s
drain: %s
events:
  - {at: %dms, fail: n%d}
  - {at: %dms, restore: n%[14]d}
  - {at: %[16]dms, link: [n0, n1], cut: true, one_way: %s}
flows:
  - {from: n0, to: n1, rate: 200kbps, broadcast: true}
  - {from: n2, to: n3, transport: ping, interval: 20ms}
`, pick("rate: 6Mbps", "rate: auto", "standard: 802.11n, rate: mcs1"), pick("5", "30", "100"), pick("false", "true"), 25+draw.IntN(30), pick("[n0]", "[n0, n2]"), protocol,
		30+draw.IntN(70), pick("0s", "30ms"), 10+draw.IntN(90), 1+draw.IntN(1000), pick("1s", "40s", "40s"), drain, draw.IntN(2000), draw.IntN(6), 2000+draw.IntN(1000), draw.IntN(3000), pick("false", "true"))
	hosts := []string{"n0", "n1", "n2", "n3", "n4", "n5", "internet"}
	for range 4 {
		ends := draw.Perm(len(hosts))
		fmt.Fprintf(&text, "  - {from: %s, to: %s, rate: %s, size: %s, lead: %s}\n", hosts[ends[0]], hosts[ends[1]], pick("100kbps", "1Mbps", "3Mbps"), pick("200", "1300", "2000"), pick("0s", "500ms"))
	}
	return text.String()
}

func TestLossesAddUpForEveryFlowUnderEveryProtocol(t *testing.T) {
	protocols := []string{"static", "none", "hyacinth-central"}
	for _, definition := range routing.All() {
		protocols = append(protocols, definition.Name)
	}
	for i, protocol := range protocols {
		t.Run(protocol, func(t *testing.T) {
			t.Parallel()
			draw := rand.New(rand.NewPCG(21, uint64(i)))
			for _, drain := range slices.Repeat([]string{"0s", "90s"}, 2) {
				text := troubled(draw, protocol, drain)
				if checkLosses(t, simtest.Run(t, text), drain != "0s"); t.Failed() {
					t.Fatal(text)
				}
			}
		})
	}
}

// checkLosses also holds the causes to the nodes' own counters, which know nothing of flows.
func checkLosses(t *testing.T, o *simtest.Outcome, drained bool) {
	type place struct{ node, cause string }
	byFlow, overTime, byPlace, counted := map[int]int64{}, map[int]int64{}, map[place]int64{}, map[place]int64{}
	for _, d := range simtest.Rows[result.Drop](o) {
		counted[place{d.Node, d.Cause}] += d.Count
		counted[place{"", d.Cause}] += d.Count
	}
	for _, l := range simtest.Rows[result.TimedLoss](o) {
		overTime[l.Flow] += l.Packets
	}
	for _, l := range simtest.Rows[result.Loss](o) {
		byFlow[l.Flow] += l.Packets
		switch l.Cause {
		case "queue_full", "no_route", "buffer_full", "broken_route", "ttl_expired", "too_long", "withdrawn", "retry_limit":
			byPlace[place{l.Node, l.Cause}] += l.Packets
		case "collision", "half_duplex", "off_channel", "link_loss":
			if counted[place{"", l.Cause}]+counted[place{"", "captured"}] == 0 {
				t.Errorf("%+v, and no radio has missed a frame so", l)
			}
		case result.Unseen, result.NotForwarded:
			t.Errorf("%+v has no cause", l)
		case result.UnderWay:
			if drained {
				t.Errorf("%+v, long after the flows have ended", l)
			}
		}
	}
	for p, packets := range byPlace {
		if p.node != "internet" && packets > counted[p] {
			t.Errorf("%d packets are put down to %v, which counts %d", packets, p, counted[p])
		}
	}
	arrived := map[int]int64{}
	for _, p := range simtest.Rows[result.Path](o) {
		f := o.Flows()[p.Flow-1]
		if arrived[p.Flow] += p.Packets; p.Nodes[0] != f.From || p.Arrived && p.Nodes[len(p.Nodes)-1] != f.To {
			t.Errorf("%+v does not join the ends of its flow", p)
		}
	}
	for _, f := range o.Flows() {
		if byFlow[f.Number] != f.Sent-f.Received || arrived[f.Number] != f.Received {
			t.Errorf("flow %d sent %d and received %d; its losses add up to %d, and its paths to %d", f.Number, f.Sent, f.Received, byFlow[f.Number], arrived[f.Number])
		}
	}
	if !maps.Equal(byFlow, overTime) {
		t.Errorf("the losses are %v, and over time %v", byFlow, overTime)
	}
}

func TestLossesNameTheNodeAndTheCause(t *testing.T) {
	const chain = `
topology:
  radio: {rate: 6Mbps}
  propagation: none
  nodes: {a: {}, b: {}, c: {}}
  links: [{between: [a, b], path_loss: 60dB}, {between: [b, c], path_loss: 60dB}]
duration: 2s
flows: [{from: a, to: c, rate: 500kbps}]`
	const cable = "topology.links.1={between: [b, c], wired: true, "
	for want, settings := range map[string][]string{
		"a queue_full b":  {"flows.0.rate=2Gbps"},
		"b queue_full c":  {cable + "rate: 100kbps}", "topology.radio.queue=5"},
		"b link_loss c":   {cable + "loss: 30%}"},
		"b under_way ":    {cable + "delay: 3s}"},
		"b node_down ":    {"events=[{at: 1s, fail: b}]"},
		"c node_down ":    {"events=[{at: 1s, fail: c}]", "flows.0={from: a, to: c, transport: tcp}"},
		"b weak_signal c": {"events=[{at: 1s, link: [b, c], cut: true}]"},
		"a no_route ":     {"topology.routing.protocol=aodv", "topology.links.1.path_loss=200dB", "drain=60s", "flows.0.rate=50kbps"},
		"a buffer_full ":  {"topology.routing.protocol=dsr", "topology.links.1.path_loss=200dB", "flows.0.rate=2Mbps"},
		"a link_loss b":   {"topology.links.0={between: [a, b], delivery: 50%}", "flows.0={from: a, to: b, rate: 500kbps, broadcast: true}"},
	} {
		o := simtest.Run(t, chain, settings...)
		if paths := simtest.Rows[result.Path](o); len(paths) != 1 {
			t.Errorf("%v: the paths are %+v, and the chain has one", settings, paths)
		}
		losses := simtest.Rows[result.Loss](o)
		if len(losses) == 0 || losses[0].Node+" "+losses[0].Cause+" "+losses[0].NextHop != want {
			t.Errorf("%v: the losses are %+v, and most should be %q", settings, losses, want)
		}
	}
}

func TestCollisionsNameTheOtherSender(t *testing.T) {
	const pair = `
topology:
  radio: {rate: 6Mbps}
  propagation: none
  nodes: {a: {}, b: {}, c: {}, far: {}, away: {}}
  links:
    - {between: [a, b], path_loss: 60dB}
    - {between: [c, b], path_loss: 60dB}
    - {between: [far, away], path_loss: 60dB}
    - {between: [a, c], path_loss: 200dB}
duration: 2s
flows: [{from: a, to: b, rate: 6Mbps}, {from: c, to: b, rate: 6Mbps}, {from: far, to: away, rate: 6Mbps}]`
	for loss, hidden := range map[string]bool{"200dB": true, "60dB": false} {
		for _, radio := range []string{"{rate: 6Mbps}", "{standard: 802.11n, rate: mcs0}"} {
			o := simtest.Run(t, pair, "topology.links.3.path_loss="+loss, "topology.radio="+radio)
			var named, all int64
			for _, m := range simtest.Rows[result.Miss](o) {
				if m.Cause == "collision" {
					all += m.Frames
				}
				if m.To == "b" && m.Cause == "collision" && m.Hidden == hidden && (m.From+m.With == "ac" || m.From+m.With == "ca") == hidden {
					named += m.Frames
				}
			}
			if named == 0 || named != all || all > o.Dropped("collision")+o.Dropped("captured") {
				t.Errorf("%s, %s: %d of %d collisions name the other sender: %+v", loss, radio, named, all, simtest.Rows[result.Miss](o))
			}
		}
	}
}
