package sim_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/sim/simtest"
)

func near[T ~float64 | ~int64](t *testing.T, what string, got T, want, within float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= within) {
		t.Errorf("%s is %v, want %g ± %g", what, got, want, within)
	}
}

func delivery(f result.Flow) result.Measure { return result.Ratio(f.Received, f.Sent) }

const chain = "topology: {layout: {kind: chain, nodes: 3, spacing: 40m}, gateways: [n0]}\n"

func TestLightFlowArrivesWhole(t *testing.T) {
	f := simtest.Run(t, chain+"flows: [{from: n2, to: internet, rate: 104kbps, start: 2s, duration: 5s}]").Flows()[0]
	near(t, "sent", f.Sent, 50, 0)
	near(t, "received", f.Received, 50, 0)
	near(t, "goodput", f.Goodput, 0.104, 1e-9)
	near(t, "hops", f.Hops, 2, 0)
	near(t, "delay", f.Delay, 0.034+1.844+0.016+0.044+0.034+1.844, 1e-9)
	near(t, "jitter", f.Jitter, 0, 0)
}

func TestPingAndWeb(t *testing.T) {
	flows := simtest.Run(t, chain+`
duration: 60s
flows:
  - {from: n2, to: internet, transport: ping, duration: 10s}
  - {from: n1, to: internet, transport: web, start: 10s, size: 20000, shape: 50, interval: 500ms}`).Flows()
	ping, web := flows[0], flows[1]
	near(t, "replies", ping.Received, 10, 0)
	near(t, "the round trip", ping.Response, 4*(0.034+0.184)+3*0.060, 0.15)
	near(t, "requests", web.Sent, 100, 30)
	near(t, "answered", delivery(web), 1, 0)
	near(t, "goodput", web.Goodput, float64(web.Sent)*20000*8/50e6, 0.01)
	near(t, "the response time", web.Response, 40, 10) // 14 segments of 2.2 ms, their ACKs, and the handshake
}

func TestFailedRelayStopsTrafficUntilRestored(t *testing.T) {
	const events = "duration: 30s\nevents: [{at: 10s, fail: n1}, {at: 15s, restore: n1}]\n"
	o := simtest.Run(t, chain+events+"flows: [{from: n2, to: n0, rate: 104kbps}]")
	near(t, "received", o.Flows()[0].Received, 250, 1)
	near(t, "frames given up", o.Dropped("retry_limit"), 50, 1)

	series := simtest.Rows[result.Throughput](simtest.Run(t, chain+events+"flows: [{from: n2, to: n0, transport: tcp}]"))
	near(t, "TCP during the failure", series[12].Goodput, 0, 0)
	near(t, "TCP after it", series[28].Goodput, float64(series[8].Goodput), 0.5)
}

func TestTCPSendsOneWindowInARoundTrip(t *testing.T) {
	const far = `
topology:
  radio: {rate: 54Mbps}
  nodes: {a: {at: [0, 0]}, b: {at: [5, 0]}}
  links: [{between: [a, b], delay: 100ms}]
warmup: 5s
flows: [{from: a, to: b, transport: tcp, lead: 5s, duration: 5s}]`
	const segments = 1448 * 8 / 0.2 / 1e6
	near(t, "with 32 KiB", float64(simtest.Run(t, far, "flows.0.window=32KiB").Flows()[0].Goodput), 22*segments, 3*segments)
	near(t, "with 64 KiB", float64(simtest.Run(t, far, "flows.0.window=64KiB").Flows()[0].Goodput), 45*segments, 2*segments)
}

func TestIslandsMeetOverTheWire(t *testing.T) {
	const islands = `
topology:
  nodes: {a: {at: [0, 0]}, g: {at: [30, 0], gateway: true}, h: {at: [900, 0], gateway: true}, b: {at: [930, 0]}}
warmup: 10s
flows: [{from: internet, to: b, rate: 100kbps}, {from: a, to: b, rate: 100kbps}]`
	flows := simtest.Run(t, islands).Flows()
	near(t, "from internet", delivery(flows[0]), 1, 0)
	near(t, "across", delivery(flows[1]), 1, 0)
	near(t, "from internet under dv", delivery(simtest.Run(t, islands, "topology.routing.protocol=dv").Flows()[0]), 1, 0)
}

func TestNoRoutingReachesNeighboursOnly(t *testing.T) {
	flows := simtest.Run(t, chain+"flows: [{from: n0, to: n1, rate: 50kbps}, {from: n0, to: n2, rate: 50kbps}]", "topology.routing.protocol=none").Flows()
	near(t, "to the neighbour", delivery(flows[0]), 1, 0)
	near(t, "beyond it", delivery(flows[1]), 0, 0)
}

func TestRangeModel(t *testing.T) {
	const pairs = `
topology:
  propagation: {model: range, range: 250m, interference_range: 550m}
  nodes: {a: {at: [0, 0]}, b: {at: [250, 0]}, c: {at: [%d, 0]}, d: {at: [%d, 0]}}
flows: [{from: a, to: b, rate: 6Mbps}, {from: c, to: d, rate: 6Mbps}]`
	near(t, "with the others out of range", simtest.Run(t, fmt.Sprintf(pairs, 801, 1000)).Flows()[0].Goodput, 5.18, 0.02)
	near(t, "with a hidden sender", simtest.Run(t, fmt.Sprintf(pairs, 700, 900)).Flows()[0].Goodput, 0, 0.01)
}

func TestStrongerHiddenBroadcasterCapturesWhicheverStartsFirst(t *testing.T) {
	for _, late := range []string{"0", "1"} {
		flows := simtest.Run(t, `
topology:
  radio: {capture: 10dB}
  nodes: {r: {}, strong: {}, weak: {}}
  links: [{between: [r, strong], path_loss: 70dB}, {between: [r, weak], path_loss: 90dB}]
flows:
  - {from: strong, to: r, rate: 2Mbps, broadcast: true}
  - {from: weak, to: r, rate: 2Mbps, broadcast: true}`, "flows."+late+".start=500us").Flows()
		near(t, "the stronger's delivery", delivery(flows[0]), 1, 0.01)
		near(t, "the weaker's", delivery(flows[1]), 0, 0.01)
	}
}

func TestDVReachesEveryNodeOfAConnectedLayout(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := simtest.Run(t, `
topology: {layout: {kind: random, nodes: 10, area: [140, 100], connected: 45m}, gateways: 1, routing: {protocol: dv}}
warmup: 30s
flows: [{pattern: gateway-to-each, transport: ping, interval: 100ms, duration: 2s, gap: 0s}]`, fmt.Sprintf("seeds=[%d]", rapid.IntRange(0, 1e6).Draw(t, "seed")))
		for _, f := range o.Flows() {
			if delivery(f) < 0.85 || o.Dropped("ttl_expired") > 0 {
				t.Fatalf("%+v, with %d packets in loops", f, o.Dropped("ttl_expired"))
			}
		}
	})
}
