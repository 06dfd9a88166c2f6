package protocoltest

import (
	"fmt"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/sim/simtest"
)

func TestROMAReachesEveryNodeAndRecovers(t *testing.T) {
	overSeeds(t, 24, func(t *testing.T, seed string) {
		for _, name := range []string{"roma", "roma-identical", "roma-common"} {
			expectRecovery(t, `
topology:
  defaults: {channels: [36, 1]}
  layout: {kind: random, nodes: 14, area: [190, 90], connected: 45m}
  gateways: 1
warmup: 5m
flows: [{pattern: from-internet, transport: ping, interval: 500ms, duration: 10s}]`, 5*time.Minute, busiestRelay, seed, protocol(name))
		}
	})
}

// All five nodes sense each other, and each decodes only its neighbours.
const sensingChain = `
topology:
  propagation: {model: range, range: 50m, interference_range: 300m}
  defaults: {channels: [40, 11]}
  layout: {kind: chain, nodes: 5, spacing: 40m}
  gateways: [n0]
  routing: {protocol: roma}
warmup: 5m
flows:
  - {from: n0, to: n1, rate: 6Mbps, duration: 20s}
  - {from: n0, to: n4, rate: 6Mbps, start: 22s, duration: 20s}
`

func TestROMAKeepsOneHopsGoodputOverFour(t *testing.T) {
	t.Parallel()
	roma, identical := meanGoodput(t, 5, sensingChain), meanGoodput(t, 5, sensingChain, protocol("roma-identical"))
	if roma[0] < 4.5 || roma[1] < 0.85*roma[0] || identical[1] > 0.6*identical[0] || identical[1] < 0.4*identical[0] {
		t.Errorf("one hop and four: ROMA %v, identical channels %v", roma, identical)
	}
}

func finalChannels(o *simtest.Outcome) map[string][]mesh.Channel {
	channels := map[string][]mesh.Channel{}
	for _, radio := range simtest.Rows[result.Radio](o) {
		channels[radio.Node] = append(channels[radio.Node], radio.Channel)
	}
	return channels
}

func TestROMACopiesThePairWhereTheNextBandIsPoor(t *testing.T) {
	t.Parallel()
	channels := finalChannels(simtest.Run(t, `
topology:
  defaults: {channels: [40, 11]}
  nodes: {gw: {gateway: true}, a: {}, b: {}}
  links: [{between: [gw, a], path_loss: 70dB, band: 5GHz}, {between: [a, b], path_loss: 70dB, band: 5GHz}]
  routing: {protocol: roma}
warmup: 5m`))
	if got := fmt.Sprint(channels); got != "map[a:[40 6] b:[40 6] gw:[40 11]]" {
		t.Errorf("channels: %s", got)
	}
}

func TestROMAGatewaysInEarshotPickDifferentChannels(t *testing.T) {
	overSeeds(t, 10, func(t *testing.T, seed string) {
		used := map[mesh.Channel]bool{}
		channels := finalChannels(simtest.Run(t, `
topology: {defaults: {channels: [40, 11]}, layout: {kind: chain, nodes: 3, spacing: 10m}, gateways: 3, routing: {protocol: roma}}
warmup: 2m`, seed))
		for _, pair := range channels {
			used[pair[0]], used[pair[1]] = true, true
		}
		if len(used) != 6 {
			t.Errorf("channels: %v", channels)
		}
	})
}

func TestROMAAvoidsALoadedChannelOnlyIfAware(t *testing.T) {
	t.Parallel()
	const loaded = `
topology:
  defaults: {channels: [40, 6]}
  nodes: {gw: {at: [0, 0], gateway: true}, a: {at: [20, 0]}}
  links: [{between: [gw, a], delivery: 85%, band: 2.4GHz}]
  interferers: {other: {at: [10, 40], channel: 40, load: 60%}}
  routing: {protocol: roma-identical, variation_penalty: false}
warmup: 5m
flows: [{from: gw, to: a, rate: 6Mbps}]`
	aware, unaware := meanGoodput(t, 8, loaded)[0], meanGoodput(t, 8, loaded, "topology.routing.load_awareness=false")[0]
	if aware < 1.15*unaware {
		t.Errorf("aware %g, unaware %g", aware, unaware)
	}
}

func TestLateNodeJoinsROMAAtOnce(t *testing.T) {
	t.Parallel()
	o := simtest.Run(t, sensingChain+"events: [{at: 0s, fail: n4}, {at: 19s, restore: n4}]")
	if upstream(o, 22*time.Second)["n4"] != "n3" || o.Flows()[1].Goodput < 4 {
		t.Errorf("routes: %v; flow: %+v", upstream(o, 22*time.Second), o.Flows()[1])
	}
}

func TestCommonBaselineSharesEachAssignedChannelWithANeighbour(t *testing.T) {
	overSeeds(t, 20, func(t *testing.T, seed string) {
		run := scenariotest.Run(t, `
topology: {defaults: {channels: [36, 44]}, layout: {kind: random, nodes: 24, area: [200, 120], connected: 45m}, routing: {protocol: roma-common}}`, seed)
		n, users := plan.NewNetwork(run.Topology, run.Seed, nil), map[mesh.Channel]int{}
		for id, links := range plan.Survey(n.Topology, n.Medium) {
			own, shared := n.Topology.Nodes[id].Channels, false
			for _, l := range links {
				shared = shared || l.Channel == own[1] && l.ETT > 0
			}
			if users[own[1]]++; own[0] != 40 || !shared {
				t.Errorf("node %d is on %v", id, own)
			}
		}
		if min(users[1], users[6], users[11]) < 4 {
			t.Errorf("users of each channel: %v", users)
		}
	})
}

// Both paths have two hops on the same channels. That by "good" is a few percent better, once its relay is there.
func TestROMATakesASlightlyBetterPathOnItsChannels(t *testing.T) {
	t.Parallel()
	const site = `
topology:
  defaults: {channels: [40, 6]}
  nodes: {gw: {gateway: true}, fair: {}, good: {}, n: {}}
  links: [{between: [gw, fair], path_loss: 70dB}, {between: [gw, good], path_loss: 70dB}, {between: [good, n], path_loss: 70dB}, {between: [fair, n], delivery: 98%}]
  routing: {protocol: roma-identical, variation_penalty: false, probes: 100, probe_size: 1500}
duration: 10m
events: [{at: 0s, fail: good}, {at: 2m, restore: good}]`
	if free, damped := upstream(simtest.Run(t, site), time.Hour)["n"], upstream(simtest.Run(t, site, "topology.routing.hysteresis=0.9"), time.Hour)["n"]; free != "good" || damped != "fair" {
		t.Errorf("it goes by %s, and with hysteresis by %s", free, damped)
	}
}

func TestALongPathComesBackSoonUnderROMA(t *testing.T) {
	t.Parallel()
	o := simtest.Run(t, `
topology:
  propagation: {model: range, range: 50m, interference_range: 100m}
  defaults: {channels: [40, 6]}
  layout: {kind: chain, nodes: 25, spacing: 40m}
  gateways: [n0]
  routing: {protocol: roma}
warmup: 10m
duration: 5m
flows: [{from: n24, to: n0, size: 200, rate: 1600bps}]
events: [{at: 10s, fail: n12, for: 90s}]`)
	if outage := o.Flows()[0].Outage; outage > 150_000 {
		t.Errorf("a relay that was down for 90 s has cost %v ms", outage)
	}
}

// The direct link is perfect for 35 s in every two minutes, and dead in between.
func TestROMAShunsALinkThatIsMostlySilent(t *testing.T) {
	overSeeds(t, 4, func(t *testing.T, seed string) {
		o := simtest.Run(t, `
topology:
  defaults: {channels: [40, 6]}
  nodes: {gw: {gateway: true}, relay: {}, n: {}}
  links: [{between: [gw, relay], path_loss: 70dB}, {between: [relay, n], path_loss: 70dB}]
  routing: {protocol: roma-identical}
duration: 20m
events: [{at: 2m, link: [gw, n], path_loss: 70dB, for: 35s, every: 2m}]`, seed)
		for _, c := range simtest.Rows[result.Change](o) {
			if c.Node == "n" && c.Via == "gw" {
				t.Fatalf("it takes the link: %+v", c)
			}
		}
	})
}
