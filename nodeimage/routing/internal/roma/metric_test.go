package roma

import (
	"math"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
)

func pathOf(links ...linkMetric) path {
	p := path{{}}
	for _, l := range links {
		p = append(p, hop{link: linkEntry{linkMetric: l}})
	}
	return p
}

func TestPathMetric(t *testing.T) {
	for name, c := range map[string]struct {
		path path
		want float64
	}{
		"the paper's example on one channel": {pathOf(linkMetric{1, 1000, 0}, linkMetric{1, 1000, 0}), 2},
		"and on two":                         {pathOf(linkMetric{1, 1000, 0}, linkMetric{40, 10000, 0}), 10.1},
		"load counts in T alone":             {pathOf(linkMetric{1, 1000, 0.5}), 0.1 + 0.9*1.5},
		"links four apart do not interfere": {
			pathOf(linkMetric{1, 1000, 0}, linkMetric{40, 1000, 0}, linkMetric{6, 1000, 0}, linkMetric{50, 1000, 0}, linkMetric{1, 1000, 0}), 0.5 + 0.9,
		},
	} {
		if got := c.path.cost().metric(0.9) / 1000; math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: %g, want %g", name, got, c.want)
		}
	}
}

func TestVariationPenalty(t *testing.T) {
	var steady, swinging estimate
	for i := range 100 {
		steady.add(0.7)
		swinging.add(0.4 + 0.6*float64(i%2))
	}
	if math.Abs(steady.quality(true)-0.7) > 1e-9 || math.Abs(swinging.quality(false)-0.7333) > 1e-3 || math.Abs(swinging.quality(true)-0.4667) > 1e-3 {
		t.Errorf("steady %+v, swinging %+v", steady, swinging)
	}
	if got := ett(6*mesh.Mbps, 0.5, 0.8); got != 5*time.Millisecond {
		t.Errorf("ETT is %v", got)
	}
}

func TestSequencesAreThePapers(t *testing.T) {
	c := Definition.Defaults().(*config)
	if got := c.cycle(0); got != (cycle{11, 60, 1, 40, 6, 50}) || !c.cycle(1).firstHops().same(pair{50, 1}) || !c.cycle(2).firstHops().same(pair{60, 6}) {
		t.Errorf("%v, %v, %v", got, c.cycle(1), c.cycle(2))
	}
	if next, _ := c.cycle(0).after(50); next != (pair{50, 11}) {
		t.Errorf("after 50: %v", next)
	}
	c.low, c.high = []mesh.Channel{1, 2, 3}, []mesh.Channel{101, 102, 103, 104, 105, 106}
	if got := c.cycle(1); got != (cycle{2, 104, 3, 105, 1, 106}) || c.cycle(2)[3] == c.cycle(0)[3] {
		t.Errorf("with six channels at 5 GHz: %v, %v", got, c.cycle(2))
	}
}

func TestMissedBurstsAllowForJitter(t *testing.T) {
	for seconds, want := range map[time.Duration]int{0: 0, 14: 0, 17: 0, 27: 1, 33: 1, 150: 9} {
		if got := missedBursts(seconds*time.Second, 15*time.Second); got != want {
			t.Errorf("%d in %d s, want %d", got, seconds, want)
		}
	}
}
