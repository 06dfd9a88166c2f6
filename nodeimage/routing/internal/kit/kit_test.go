package kit

import (
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
)

func TestHistory(t *testing.T) {
	var h History
	at := func(s float64) mesh.Instant { return mesh.Instant(s * 1e9) }
	for _, round := range []uint32{1, 2, 4} {
		h.Add(round, at(float64(round)))
	}
	for s, want := range map[float64]float64{4: 0.75, 5.4: 0.75, 5.6: 0.6, 12: 0.2, 99: 0} {
		if got := h.Delivery(at(s), time.Second, 10); got != want {
			t.Errorf("at %g s: %g, want %g", s, got, want)
		}
	}
}

func TestTableForgetsTheEntryThatItFoundLast(t *testing.T) {
	var table Table[int, int]
	*table.Ensure(7) = 1
	if *table.Get(7) != 1 {
		t.Error("the entry has changed")
	}
	if table.Delete(7); table.Get(7) != nil || *table.Ensure(7) != 0 || table.Len() != 1 {
		t.Error("the entry has outlived its deletion")
	}
}
