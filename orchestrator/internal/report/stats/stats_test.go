package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"meshlab/orchestrator/internal/scenario/query"
)

var (
	mean   = query.Statistic{Kind: query.Mean}
	median = query.Statistic{Kind: query.Percentile, Parameter: 50}
)

func TestStatistics(t *testing.T) {
	for s, want := range map[query.Statistic]float64{
		mean: 4, median: 2.5, {Kind: query.Sum}: 16, {Kind: query.Percentile, Parameter: 20}: 1.6,
		{Kind: query.Percentile, Parameter: 100}: 10, {Kind: query.ShareAbove, Parameter: 2}: 0.5,
	} {
		if got := Of(s, []float64{3, 10, 1, 2}); math.Abs(got-want) > 1e-12 {
			t.Errorf("%v is %g, want %g", s, got, want)
		}
	}
}

func TestMeanHasStudentsIntervalOverSeeds(t *testing.T) {
	// The seeds' means are 1 to 5: 2.776 × 1.581 / √5.
	e := Sample{0: {0, 2}, 1: {2, 2}, 2: {1, 5}, 3: {4, 4}, 4: {5, 5}}.Estimate(mean)
	if e.Value != 3 || math.Abs(float64(e.Margin())-1.9632) > 1e-4 {
		t.Errorf("got %+v", e)
	}
	if e := (Sample{0: {1, 2, 3}}).Estimate(mean); e.Low.Known() {
		t.Errorf("one seed gave the interval %+v", e)
	}
}

// docs/claims.md has these figures; go test -v prints them.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 600
	stream := rand.New(rand.NewPCG(3, 4))
	twoModes := func(share float64) func() float64 {
		return func() float64 {
			if stream.Float64() < share {
				return 2 + stream.NormFloat64()/100
			}
			return 1 + stream.NormFloat64()/100
		}
	}
	for _, c := range []struct {
		name         string
		draw         func() float64
		mean, median float64
		seeds        int
		least        float64
	}{
		{"normal", func() float64 { return 10 + stream.NormFloat64() }, 10, 10, 10, 0.93},
		{"exponential", stream.ExpFloat64, 1, math.Ln2, 10, 0.91},
		{"log-normal", func() float64 { return math.Exp(stream.NormFloat64()) }, math.Exp(0.5), 1, 10, 0.87},
		{"log-normal", func() float64 { return math.Exp(stream.NormFloat64()) }, math.Exp(0.5), 1, 20, 0.89},
		{"two modes, 40% and 60%", twoModes(0.4), 1.4, 1.0097, 10, 0.92},
		{"two modes, 20% and 80%", twoModes(0.2), 1.2, 1.0032, 10, 0.85},
		{"two modes, 20% and 80%", twoModes(0.2), 1.2, 1.0032, 20, 0.92},
	} {
		held := map[string]float64{}
		count := func(what string, e Estimate, truth float64) {
			if float64(e.Low) <= truth && truth <= float64(e.High) {
				held[what] += 1.0 / trials
			}
		}
		for range trials {
			a, b := Sample{}, Sample{}
			for seed := range c.seeds {
				a[seed], b[seed] = []float64{c.draw()}, []float64{c.draw()}
			}
			count("mean", a.Estimate(mean), c.mean)
			count("median", a.Estimate(median), c.median)
			count("ratio", a.Quantity(mean).Over(b.Quantity(mean)).Estimate(), 1)
		}
		t.Logf("%s, %d seeds: means %.2f, medians %.2f, ratios %.2f", c.name, c.seeds, held["mean"], held["median"], held["ratio"])
		if min(held["mean"], held["median"], held["ratio"]) < c.least || held["mean"] > 0.995 {
			t.Errorf("%s, %d seeds: the intervals held the truth in %v", c.name, c.seeds, held)
		}
	}
}

func TestComparisonsArePairedBySeed(t *testing.T) {
	a, b := Sample{}, Sample{}
	for seed := range 10 {
		b[seed] = []float64{float64(1 + 10*seed)}
		a[seed] = []float64{b[seed][0] + 1 + float64(seed%2)/10}
	}
	if e := a.Quantity(mean).Minus(b.Quantity(mean)).Estimate(); e.Low < 1 || e.High > 1.1 {
		t.Errorf("the seeds differ by up to 90, and a from b by 1 to 1.1: %+v", e)
	}
}

func TestFourTimesTheSeedsHalveTheInterval(t *testing.T) {
	if got := (Estimate{Value: 10, Low: 8, High: 12, Seeds: 100}).SeedsToClear(9, 10000); got < 380 || got > 400 {
		t.Errorf("got %d", got)
	}
}

// docs/claims.md has these figures too.
func TestRoundsOfSeedsCoverTheTruthLessOften(t *testing.T) {
	const trials = 2000
	stream := rand.New(rand.NewPCG(5, 6))
	var wrong [4]int // by the rounds of 10, 20, 40 and 80 seeds
	for range trials {
		sample, decided := Sample{}, false
		for round := range wrong {
			for len(sample) < 10<<round {
				sample[len(sample)] = []float64{stream.NormFloat64()}
			}
			e := sample.Estimate(mean)
			if decided = decided || e.Low > 0 || e.High < 0; decided {
				wrong[round]++
			}
		}
	}
	if t.Logf("of %d, an interval had left out the truth by each round: %v", trials, wrong); wrong[0] > trials*7/100 || wrong[3] > trials*17/100 {
		t.Error("that is too often")
	}
}
