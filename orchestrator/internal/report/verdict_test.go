package report

import (
	"math"
	"testing"

	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
)

func TestVerdictOnAnAmount(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		low, high, value, stated, measured float64
		want                               Verdict
	}{
		{10, 10, 8, none, none, Reproduced}, {10, 10, 12, none, none, Reproduced}, {10, 10, 12.1, none, none, NotReproduced},
		{6, 7, 6, 1, 1, Reproduced}, {6, 7, 5.9, 1, 1, DirectionOnly}, {6, 7, 0.9, 1, 1, NotReproduced},
		{math.Inf(-1), 0.5, 0.7, 1, 1, DirectionOnly}, {14.8, 14.8, 9, 7, 5, DirectionOnly}, {14.8, 14.8, 9, 7, 10, NotReproduced},
		{1, 1, none, none, none, NotMeasured},
	} {
		if got := judgeAmount(c.low, c.high, 0.2, c.value, c.stated, c.measured); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestVerdictOnAnOrdering(t *testing.T) {
	for values, want := range map[[3]result.Measure]Verdict{
		{3, 2, 1}: Reproduced, {3, 3, 1}: Reproduced, {2, 3, 1}: DirectionOnly, {1, 1, 1}: NotReproduced, {1, 3, 2}: NotReproduced,
	} {
		if got := judgeOrder([]stats.Estimate{{Value: values[0]}, {Value: values[1]}, {Value: values[2]}}); got != want {
			t.Errorf("%v: %v, want %v", values, got, want)
		}
	}
}
