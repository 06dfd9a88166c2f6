package hyacinth

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"meshlab/nodeimage/mesh"
)

func TestAMoveIsNeverUndoneByItsOwnLoad(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rate := func(name string) mesh.Rate { return mesh.Rate(rapid.Int64Range(0, 6e6).Draw(t, name)) }
		way := func(gateway mesh.Address, hops int, left mesh.Rate) offer {
			return offer{path: slices.Repeat([]mesh.Address{gateway}, hops), gateway: left, capacity: left}
		}
		c := &config{metric: rapid.SampledFrom([]string{byHops, byGateway, byPath}).Draw(t, "metric")}
		here, there, load := rate("here"), rate("there"), rate("load")
		near, far := rapid.IntRange(1, 4).Draw(t, "near"), rapid.IntRange(1, 4).Draw(t, "far")
		if c.judge(way(1, near, here), way(2, far, there), load, 6e5) != noGain && c.judge(way(2, far, there-load), way(1, near, here+load), load, 6e5) != noGain {
			t.Fatal("it moves there and back")
		}
	})
}

func TestAGatewayRejectsAMoveOnceOthersHaveTakenWhatItOffered(t *testing.T) {
	const load, margin = mesh.Mbps, 600 * mesh.Kbps
	c := &config{metric: byGateway}
	present := offer{path: []mesh.Address{1, 2, 3}, gateway: 3 * mesh.Mbps}
	for name, other := range map[string]offer{
		"wider":                   {path: []mesh.Address{4, 5, 6}, gateway: 5 * mesh.Mbps},
		"wider and shorter":       {path: []mesh.Address{4}, gateway: 5 * mesh.Mbps},
		"shorter":                 {path: []mesh.Address{4}, gateway: 4 * mesh.Mbps},
		"shorter in its own tree": {path: []mesh.Address{1}, gateway: 3 * mesh.Mbps},
	} {
		join := message{load: load, floor: c.floor(c.judge(present, other, load, margin), present, other, load, margin)}
		if !join.fits(other.gateway) || join.fits(other.gateway-2*load) {
			t.Errorf("%s: the floor is %v", name, join.floor)
		}
	}
}

func TestLoadsWithinTheMarginGoByGroupSize(t *testing.T) {
	options := []use{{36, 5, 100}, {40, 2, 150}, {44, 1, 400}}
	for margin, want := range map[mesh.Rate]mesh.Channel{10: 36, 100: 40, 300: 44} {
		if got := choose(options, margin).channel; got != want {
			t.Errorf("with a margin of %d: channel %d, not %d", margin, got, want)
		}
	}
}

func TestAnUpRadioCountsOnceWhetherOrNotItsParentIsNear(t *testing.T) {
	p := &protocol{config: &config{}, self: 1}
	sent := message{kind: usageKind, from: 2, parent: 3, ups: []use{{36, 1, mesh.Mbps}}}
	m, _ := decode(sent.encode())
	*p.vicinity.Ensure(2) = usage{parent: m.parent, ups: m.ups}
	alone := p.usageOf(36, nil).load
	*p.vicinity.Ensure(3) = usage{uses: []use{{36, 2, mesh.Mbps}}}
	if both := p.usageOf(36, nil).load; alone != mesh.Mbps || both != mesh.Mbps {
		t.Errorf("the channel carries %v by the child's report, and %v by both", alone, both)
	}
}

func TestPriorityCoversBothSidesOfAHigherNode(t *testing.T) {
	p := &protocol{parent: &parent{offer: offer{path: []mesh.Address{8, 9}}}}
	*p.vicinity.Ensure(2) = usage{hops: 1, uses: []use{{36, 2, 0}, {40, 0, 0}}, ups: []use{{44, 1, 0}}}
	*p.vicinity.Ensure(3) = usage{hops: 2, uses: []use{{48, 2, 0}}, ups: []use{{52, 1, 0}}}
	for channel, want := range map[mesh.Channel]bool{36: true, 40: false, 44: true, 48: false, 52: false} {
		if got := p.usedAbove(channel); got != want {
			t.Errorf("channel %d is used above: %t, not %t", channel, got, want)
		}
	}
}
