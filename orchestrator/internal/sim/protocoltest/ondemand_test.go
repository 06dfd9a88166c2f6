package protocoltest

import (
	"testing"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/sim/simtest"
)

var aodvVariants = []string{"aodv", "aodv-ett", "aodv-wcett", "aodv-alarm"}

func TestOnDemandProtocolsDeliverALightLoad(t *testing.T) {
	overSeeds(t, 12, func(t *testing.T, seed string) {
		for _, name := range append([]string{"dsr", "mcr"}, aodvVariants...) {
			for _, f := range simtest.Run(t, `
topology:
  propagation: {model: range, range: 50m, interference_range: 110m}
  defaults: {channels: [36, 40]}
  layout: {kind: random, nodes: 20, area: [220, 120], connected: 50m}
  gateways: 2
warmup: 10s
duration: 30s
flows:
  - {pattern: random-pairs, count: 4, rate: 20kbps, size: 500}
  - {pattern: to-internet, count: 1, transport: ping, interval: 200ms}
  - {pattern: from-internet, count: 1, rate: 20kbps, size: 500}`, seed, protocol(name)).Flows() {
				if delivery(f) < 0.95 {
					t.Errorf("%s: %+v", name, f)
				}
			}
		}
	})
}

// loopWatch follows the routes that nodes report, and fails if they ever form a cycle.
func loopWatch(t *testing.T, o *simtest.Outcome) (changes int) {
	t.Helper()
	next := map[string]map[string]string{}
	for _, c := range simtest.Rows[result.Change](o) {
		if c.Kind == result.Failure {
			for _, hops := range next {
				delete(hops, c.Node)
			}
		}
		if c.Kind != result.RouteChange {
			continue
		}
		if changes++; next[c.To] == nil {
			next[c.To] = map[string]string{}
		}
		next[c.To][c.Node] = c.Via
		for at, steps := c.Via, 0; at != "" && steps < 100; at, steps = next[c.To][at], steps+1 {
			if at == c.Node {
				t.Fatalf("at %v the routes to %s form a loop: %v", c.At, c.To, next[c.To])
			}
		}
	}
	return changes
}

func TestAODVNeverLoops(t *testing.T) {
	overSeeds(t, 8, func(t *testing.T, seed string) {
		for _, name := range aodvVariants {
			o := simtest.Run(t, `
topology:
  defaults: {channels: [36, 40], mobility: {model: random-waypoint, speed: [2m/s, 15m/s]}}
  layout: {kind: random, nodes: 24, area: [220, 110]}
  gateways: 2
duration: 60s
flows:
  - {pattern: random-pairs, count: 10, rate: 40kbps, size: 500}
  - {pattern: to-internet, count: 4, transport: ping, interval: 300ms}
events: [{at: 10s, fail: n3}, {at: 11s, restore: n3}, {at: 20s, fail: n7}, {at: 21s, restore: n7}]`, seed, protocol(name))
			if changes := loopWatch(t, o); changes < 500 || o.Dropped("ttl_expired") > 0 {
				t.Errorf("%s: %d changes of routes, %d packets out of TTL", name, changes, o.Dropped("ttl_expired"))
			}
		}
	})
}

func TestOnDemandProtocolsLeaveAFailedRelay(t *testing.T) {
	overSeeds(t, 4, func(t *testing.T, seed string) {
		for _, name := range append([]string{"dsr", "mcr"}, aodvVariants...) {
			f := simtest.Run(t, `
topology:
  defaults: {channels: [36, 40]}
  nodes: {a: {at: [0, 0]}, b: {at: [40, 0]}, left: {at: [75, 20]}, right: {at: [75, -20]}, c: {at: [110, 0]}}
warmup: 5s
duration: 60s
flows: [{from: a, to: c, rate: 100kbps, size: 500}]
events: [{at: 10s, fail: left}, {at: 20s, restore: left}, {at: 45s, fail: right}]`, seed, protocol(name)).Flows()[0]
			if delivery(f) < 0.97 {
				t.Errorf("%s: %+v", name, f)
			}
		}
	})
}

func TestETTAvoidsALossyShortCut(t *testing.T) {
	t.Parallel()
	const lossy = `
topology:
  nodes: {a: {}, b: {}, c: {}}
  links: [{between: [a, c], delivery: 0.001%}, {between: [a, b], delivery: 100%}, {between: [b, c], delivery: 100%}]
warmup: 20s
flows: [{from: a, to: c, rate: 200kbps}]`
	if hops, ett := meanGoodput(t, 10, lossy, protocol("aodv"))[0], meanGoodput(t, 10, lossy, protocol("aodv-ett"))[0]; ett < 0.17 || hops > 0.95*ett {
		t.Errorf("by hops %g, by ETT %g", hops, ett)
	}
}

func TestALARMMovesToAnIdleLink(t *testing.T) {
	overSeeds(t, 5, func(t *testing.T, seed string) {
		const pair = `
topology: {defaults: {channels: [36, 40, 44]}, layout: {kind: chain, nodes: 4, spacing: 40m}}
warmup: 3s
flows: [{from: n0, to: n3, rate: 4Mbps, duration: 20s}]`
		if alarm := simtest.Run(t, pair, seed, protocol("aodv-alarm")).Flows()[0]; alarm.Goodput < 3.2 {
			t.Errorf("one channel would carry 1.7: %+v", alarm)
		}
	})
}

// The broadcasts pass by the protocol. Hellos are rare, so the relay's own frames tell it nothing of them.
func TestALARMSeesFramesThatOthersHaveQueued(t *testing.T) {
	overSeeds(t, 5, func(t *testing.T, seed string) {
		f := simtest.Run(t, `
topology:
  nodes: {a: {channels: [36, 44]}, busy: {channels: [36, 40]}, x: {channels: [44, 48]}, y: {channels: [48, 52]}, c: {channels: [40, 52]}}
  propagation: {model: fixed, path_loss: 60dB}
  routing: {protocol: aodv-alarm, interval: 1m}
warmup: 3s
duration: 500ms
flows: [{from: a, to: c, rate: 100kbps, size: 100, start: 100ms}, {from: busy, to: c, rate: 8Mbps, broadcast: true}]`, seed).Flows()[0]
		if f.Hops < 2.9 {
			t.Errorf("the short path has a long queue, and the flow is %+v", f)
		}
	})
}

func TestAWideFirstRingFindsAFarNodeAtOnce(t *testing.T) {
	t.Parallel()
	const chain = `
topology: {defaults: {channels: [36, 40]}, layout: {kind: chain, nodes: 5, spacing: 40m}}
warmup: 3s
duration: 200ms
drain: 0s
flows: [{pattern: end-to-end, rate: 100kbps, size: 100}]`
	ring, wide := simtest.Run(t, chain, protocol("aodv")).Flows()[0], simtest.Run(t, chain, protocol("aodv"), "topology.routing.ttl_start=5").Flows()[0]
	if delivery(ring) > 0 || delivery(wide) < 0.8 {
		t.Errorf("from a TTL of 1 %+v, and of 5 %+v", ring, wide)
	}
}

func TestMCRCarriesMoreThanDSROnAChain(t *testing.T) {
	t.Parallel()
	const chain = `
topology:
  radio: {switch_delay: 100us}
  propagation: {model: range, range: 50m, interference_range: 300m}
  defaults: {channels: [36, 40]}
  layout: {kind: chain, nodes: 5, spacing: 40m}
warmup: 15s
flows: [{pattern: end-to-end, rate: 6Mbps}]`
	mcr, dsr := meanGoodput(t, 10, chain, protocol("mcr"))[0], meanGoodput(t, 10, chain, protocol("dsr"))[0]
	if t.Logf("MCR %g, DSR %g", mcr, dsr); mcr < 2.5*dsr || dsr < 1 {
		t.Fail()
	}
}

// The hop that has no choice comes last, or first, so picking channels one hop after the other cannot do.
func TestPathsLeaveAChannelToTheHopThatNeedsIt(t *testing.T) {
	overSeeds(t, 5, func(t *testing.T, seed string) {
		for _, name := range []string{"aodv-wcett", "static"} {
			for _, poor := range []string{"n0", "n2"} {
				f := simtest.Run(t, `
topology:
  propagation: {model: range, range: 50m, interference_range: 500m}
  layout: {kind: chain, nodes: 3, spacing: 40m, channels: [36, 44]}
warmup: 15s
flows: [{from: n0, to: n2, rate: 6Mbps, duration: 3s}]`, seed, protocol(name), "topology.nodes."+poor+".channels=[36]").Flows()[0]
				if f.Goodput < 4.5 {
					t.Errorf("%s, where %s has one radio: %g Mbit/s", name, poor, f.Goodput)
				}
			}
		}
	})
}

func TestDSRUsesRoutesThatItHasOverheard(t *testing.T) {
	t.Parallel()
	o := simtest.Run(t, `
topology:
  propagation: {model: range, range: 50m}
  nodes: {a: {at: [0, 0]}, b: {at: [40, 0]}, c: {at: [80, 0]}, d: {at: [120, 0]}, listener: {at: [40, 45]}}
  routing: {protocol: dsr}
warmup: 10s
flows: [{from: a, to: d, rate: 20kbps, lead: 10s, duration: 5s}, {from: listener, to: d, rate: 20kbps, duration: 5s}]`)
	for _, row := range simtest.Rows[result.Overhead](o) {
		if row.Frames > 0 || delivery(o.Flows()[1]) < 1 {
			t.Errorf("%s sent %d routing frames, and the listener's flow is %+v", row.Node, row.Frames, o.Flows()[1])
		}
	}
}

// Broch, Maltz, Johnson, Hu and Jetcheva, "A Performance Comparison of Multi-Hop Wireless Ad Hoc Network Routing
// Protocols", found over 95% for both at every pause time. This is the hardest, for a ninth of their time.
func TestAODVAndDSRInConstantMotion(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"aodv", "dsr"} {
		var mean float64
		for _, f := range simtest.Run(t, `
topology:
  radio: {standard: 802.11b, rate: 2Mbps, tx_power: 24.5dBm, sensitivity: -64.4dBm, carrier_sense: -78.07dBm, queue: 50, rts: true}
  propagation: {model: two-ray}
  layout: {kind: random, nodes: 50, area: [1500, 300], channels: [1], mobility: {model: random-waypoint, speed: [0.1m/s, 20m/s]}}
duration: 100s
flows: [{pattern: random-pairs, count: 20, rate: 2048bps, size: 64, gap: 500ms}]`, protocol(name)).Flows() {
			mean += delivery(f) / 20
		}
		if t.Logf("%s delivers %.3f", name, mean); mean < 0.9 {
			t.Fail()
		}
	}
}
