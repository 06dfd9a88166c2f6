package campaign

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

func TestMergingAShardCostsItsOwnRuns(t *testing.T) {
	allocations := func(seeds int) float64 {
		dir := t.TempDir()
		file := filepath.Join(dir, "e.yaml")
		if err := os.WriteFile(file, fmt.Appendf(nil, "topology: {layout: {kind: chain, nodes: 2, spacing: 1m}}\nseeds: %d\nsweep: {duration: [1s, 2s]}", seeds), 0o666); err != nil {
			t.Fatal(err)
		}
		var log document.Log
		e := scenario.Open(document.Disk, file, scenario.Options{}, &log).Experiment(&log)
		prepare := func(name string) *Folder {
			f, err := Prepare(filepath.Join(dir, name), e, false)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(f.Close)
			return f
		}
		whole, shard, stored := prepare("whole"), prepare("shard"), []int{0, 2*seeds - 1}
		for _, index := range append(stored, 2*seeds) { // the last is none of the experiment's
			rows, err := shard.createRun(index, "v")
			if err != nil || rows.commit() != nil {
				t.Fatal("cannot store a run:", err)
			}
		}
		joined, err := whole.JoinShard(shard.Path)
		if err != nil || joined.Experiment.File != e.File {
			t.Fatal("the shard has an experiment of its own:", err)
		}
		count := testing.AllocsPerRun(1, func() { err = whole.Merge(joined) })
		if got := whole.listRuns(); err != nil || !slices.Equal(got, stored) || whole.Has(2*seeds) {
			t.Errorf("the runs %v were merged: %v", got, err)
		}
		return count
	}
	if few, many := allocations(100), allocations(1000); many > 2*few {
		t.Errorf("%g allocations among 2,000 runs, and %g among 200", many, few)
	}
}
