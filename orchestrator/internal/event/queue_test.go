package event

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"meshlab/nodeimage/mesh"
)

func TestFiresByTimeThenByOrderOfScheduling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		type plan struct{ at, order, id int }
		var q Queue
		var fired []int
		timers, planned := make([]*Timer, 20), map[int]plan{}
		for id := range timers {
			timers[id] = q.NewTimer(func() { fired = append(fired, id) })
		}
		for order := range rapid.IntRange(0, 100).Draw(t, "steps") {
			id, at := rapid.IntRange(0, 19).Draw(t, "id"), rapid.IntRange(-1, 8).Draw(t, "at")
			if at < 0 {
				timers[id].Stop()
				delete(planned, id)
			} else {
				timers[id].Set(mesh.Instant(at))
				planned[id] = plan{at, order, id}
			}
		}
		var want []int
		for id := range planned {
			want = append(want, id)
		}
		slices.SortFunc(want, func(a, b int) int { return cmp.Or(planned[a].at-planned[b].at, planned[a].order-planned[b].order) })
		if q.RunUntil(8); !slices.Equal(fired, want) {
			t.Fatalf("fired %v, want %v", fired, want)
		}
	})
}

func TestTimeNeverGoesBack(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("an event in the past was accepted")
		}
	}()
	var q Queue
	q.RunUntil(10)
	q.At(9, func() {})
}
