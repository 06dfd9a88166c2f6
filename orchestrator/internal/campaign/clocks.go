package campaign

import (
	"context"
	"errors"
	"os"
	"slices"
	"strconv"
	"time"

	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

const (
	// twinEnding names the folder of the runs in virtual time, beside that of the real clock's.
	twinEnding = "-virtual"
	// attempts is how often an unsound run is tried by one command.
	attempts = 3
)

// compareClocks carries out a part under the real clock, and then its twin.
func (c *Crew) compareClocks(ctx context.Context, part Part) (*report.Report, error) {
	r, failures := c.CarryOut(ctx, part.Experiment, part.Path, Whole)
	again := *c
	again.Replace = false
	for attempt := 1; attempt < attempts && r != nil && r.Unsound() != nil; attempt++ {
		c.Say("%s: trying the unsound runs again", part.Experiment.Name)
		if err := discardUnsound(part.Path); err != nil {
			return nil, err
		}
		r, failures = again.CarryOut(ctx, part.Experiment, part.Path, Whole)
	}
	if r == nil {
		return nil, failures
	}
	if _, err := c.CarryOut(ctx, part.Twin, part.Path+twinEnding, Whole); err != nil {
		return nil, err
	}
	realTime, realErr := Join(part.Path)
	virtual, err := Join(part.Path + twinEnding)
	if err := errors.Join(realErr, err); err != nil {
		return nil, err
	}
	return r, errors.Join(failures, r.CompareClocks(realTime.forReport(), virtual.forReport()))
}

func discardUnsound(path string) error {
	f, err := Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	sound := slices.Index(result.Runs.Columns, "sound")
	for _, index := range f.listRuns() {
		unsound := false
		err = errors.Join(err, f.ReadRun(index, func(table *result.Table, cells []string) {
			unsound = unsound || table == result.Runs && cells[sound] == strconv.FormatBool(false)
		}))
		if unsound {
			err = errors.Join(err, os.Remove(f.runPath(index, rowsEnding)))
		}
	}
	return err
}

// Remaining counts a paper's runs under the real clock that are not stored, and estimates how long they will take.
func (c *Crew) Remaining(paper Reproduction) (runs int, length time.Duration) {
	for _, part := range paper.Parts {
		if part.Lacking != "" {
			continue
		}
		f := &Folder{Path: part.Path, Experiment: part.Experiment}
		m, _ := readManifest(part.Path)
		resumes := !c.Replace && m != nil && m.describes(part.Experiment)
		for index := range part.Experiment.Runs() {
			if run, err := part.Experiment.Run(index); err == nil && run.Clock == scenario.Real && (!resumes || !f.Has(index)) {
				runs, length = runs+1, length+wallTime(run)
			}
		}
	}
	return runs, length
}

// wallTime is about how long a run under the real clock takes on a small machine.
func wallTime(run *scenario.Run) time.Duration {
	const perNamespace, perContainer, hurry = 20 * time.Millisecond, 300 * time.Millisecond, 60
	length, perNode := run.Length(), perNamespace
	if run.FastWarmup {
		length -= traffic.Prelude(run) - traffic.Prelude(run)/hurry
	}
	if run.Topology.Runtime == topology.Docker {
		perNode = perContainer
	}
	return length + perNode*time.Duration(len(run.Topology.Nodes))
}
