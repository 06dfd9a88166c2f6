package propagation

import (
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/random"
)

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, within)
	}
}

func TestModels(t *testing.T) {
	near(t, "log-distance", float64(LogDistance{3, 46.7}.Loss(100, 5180)), 106.7, 1e-9)
	near(t, "Friis", float64(Friis{}.Loss(1000, 2400)), 100.05, 0.01)
	near(t, "two-ray before the crossover", float64(TwoRay{1.5}.Loss(50, 2400)), 74.03, 0.01)
	near(t, "two-ray beyond it", float64(TwoRay{1.5}.Loss(1500, 2400)), 120, 1e-9)
}

func TestWallsAddLossByBand(t *testing.T) {
	env := Environment{Model: Fixed{60}}
	field := NewField(Config{
		Sites: []Site{{Name: "a"}, {Name: "b", At: Point{X: 10, Y: 0}}, {Name: "c", At: Point{X: 0, Y: 10}}},
		Bands: PerBand[Environment]{env, env},
		// The path from a to b goes through the joint.
		Walls: []Wall{{Point{X: 5, Y: -3}, Point{X: 5, Y: 0}, PerBand[phy.DB]{4, 9}}, {Point{X: 5, Y: 0}, Point{X: 5, Y: 3}, PerBand[phy.DB]{4, 9}}},
	}, 1)
	near(t, "through the wall at 2.4 GHz", float64(field.Path(0, 1, 6).Loss), 64, 0)
	near(t, "back through it at 5 GHz", float64(field.Path(1, 0, 36).Loss), 69, 0)
	near(t, "past it", float64(field.Path(0, 2, 36).Loss), 60, 0)
}

func TestShadowingIsSeededAndSymmetric(t *testing.T) {
	env := Environment{Model: Fixed{80}, Shadowing: 6}
	config := Config{Bands: PerBand[Environment]{env, env}}
	for i := range 2000 {
		config.Sites = append(config.Sites, Site{Name: fmt.Sprint(i)})
	}
	field, again, other := NewField(config, 1), NewField(config, 1), NewField(config, 2)
	var losses []float64
	for to := SiteID(1); int(to) < len(config.Sites); to++ {
		loss := field.Path(0, to, 36).Loss
		if loss != again.Path(to, 0, 40).Loss || loss == other.Path(0, to, 36).Loss || loss == field.Path(0, to, 1).Loss {
			t.Fatalf("site %d: shadowing must depend on the seed, the pair and the band alone", to)
		}
		losses = append(losses, float64(loss))
	}
	mean, deviation := stat.MeanStdDev(losses, nil)
	near(t, "the mean", mean, 80, 0.4)
	near(t, "the deviation", deviation, 6, 0.3)
}

func TestRayleighFading(t *testing.T) {
	fading := &Fading{Coherence: 100 * time.Millisecond}
	var now, soon, later []float64
	deep, knots := 0.0, new(Knots)
	for i := range 20000 {
		at := mesh.Instant(i) * mesh.Instant(337*time.Millisecond)
		gain := func(after time.Duration) float64 {
			g, _ := fading.Gain(random.Seed(7), at.Add(after), knots)
			return float64(g)
		}
		now, soon, later = append(now, gain(0)), append(soon, gain(time.Millisecond)), append(later, gain(200*time.Millisecond))
		if gain(0) < 0.1 {
			deep++
		}
	}
	near(t, "the mean gain", stat.Mean(now, nil), 1, 0.03)
	near(t, "the share of fades by 10 dB", deep/20000, 1-math.Exp(-0.1), 0.01)
	near(t, "the correlation after 1 ms", stat.Correlation(now, soon, nil), 1, 0.01)
	near(t, "the correlation after 200 ms", stat.Correlation(now, later, nil), 0, 0.03)
}

func TestOnlyNearWallsAreLookedAtAndNoneIsMissed(t *testing.T) {
	const side = 30
	env := Environment{Model: Friis{}}
	config := Config{Bands: PerBand[Environment]{env, env}}
	for i := range side * side {
		at := Point{X: Metres(i % side * 10), Y: Metres(i / side * 10)}
		config.Sites = append(config.Sites, Site{At: at})
		config.Walls = append(config.Walls, Wall{Point{X: at.X + Metres(i%7*5), Y: at.Y - 5}, Point{X: at.X, Y: at.Y + Metres(i%5*10)}, PerBand[phy.DB]{0.1, 0.3}})
	}
	field := NewField(config, 1)
	for from := SiteID(0); from < side*side; from += 7 {
		for to, path := range field.Paths(from, 36, 76) {
			if want := field.Path(from, to, 36).Loss; path.Loss != want {
				t.Fatalf("from %d to %d the loss is %v, not %v", from, to, path.Loss, want)
			}
		}
		if looked := len(field.walls); looked == 0 || looked > len(config.Walls)/5 {
			t.Fatalf("%d of %d walls are looked at", looked, len(config.Walls))
		}
	}
}
