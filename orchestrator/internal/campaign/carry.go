package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/campaign/search"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/sim"
)

// Crew says how a campaign's runs are carried out. None of it changes a result.
type Crew struct {
	// Jobs is how many runs go at once. Zero leaves that to the machine.
	Jobs int
	// Replace deletes a folder's results first.
	Replace bool
	// Twice carries each run out twice, and makes those unsound that differ.
	Twice bool
	// Cluster is nil unless Slurm is to do the work.
	Cluster *Cluster
	// Version is this program's.
	Version string

	// RealTime carries out a run under the real clock.
	RealTime search.Driver
	// Prepare comes before any run whose hosts have kernels.
	Prepare func(ctx context.Context) error
	// Say tells the user something, and Follow begins to show the progress in a folder.
	Say    func(format string, args ...any)
	Follow func(folder *Folder, total, stored int) Progress
}

// CarryOut completes a shard in a folder, and reports on it. If some runs
// failed, it returns both the report on the others and an error.
func (c *Crew) CarryOut(ctx context.Context, e *scenario.Experiment, path string, shard Shard) (*report.Report, error) {
	switch {
	case c.Jobs < 0:
		return nil, refuse("--jobs must be 1 or more")
	case c.Cluster != nil && shard != Whole:
		return nil, refuse("Slurm's tasks are shards already; remove --shard or --executor")
	case c.Twice && e.RealTime:
		return nil, refuse("no run under the real clock repeats; remove --twice, or add --clock virtual")
	case e.HasKernels && c.Cluster == nil:
		if err := c.Prepare(ctx); err != nil {
			return nil, err
		}
	}
	job, active, err := activeJob(path)
	if err != nil {
		return nil, err
	} else if active && (c.Replace || c.Cluster == nil) {
		return nil, fmt.Errorf("the Slurm job %v is still working in %s; wait for it with --executor slurm, or end it with scancel", job, path)
	}
	folder, err := Prepare(path, e, c.Replace)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	if err := c.adoptSoftware(folder); err != nil {
		return nil, err
	}

	if err = c.complete(ctx, folder, shard); err == nil && shard == Whole {
		err = c.decide(ctx, folder)
	}
	total, stored := shard.Size(folder.Experiment.Runs()), folder.Stored(shard)
	if err != nil {
		if c.Cluster == nil {
			_ = folder.sweep()
		}
		return nil, fmt.Errorf("%w\n%d of %s are stored in %s; the same command resumes", err, stored, phrase.Count(total, "run"), path)
	}
	if stored < total {
		err = fmt.Errorf("%d of %s failed; the same command tries those again", total-stored, phrase.Count(total, "run"))
		if c.Cluster != nil {
			err = fmt.Errorf("%w. The tasks' logs are in %s", err, folder.clusterPath())
		}
		if stored == 0 {
			return nil, errors.Join(err, folder.writeTables(result.Runs))
		}
	}
	var (
		r         *report.Report
		reportErr error
	)
	if !unlessInterrupted(ctx, func() { r, reportErr = folder.Summarise() }) {
		return nil, fmt.Errorf("%w\nthe runs are stored in %s; the same command writes their report", context.Cause(ctx), path)
	}
	return r, errors.Join(err, reportErr)
}

func (c *Crew) complete(ctx context.Context, folder *Folder, shard Shard) error {
	e := folder.Experiment
	total, stored := shard.Size(e.Runs()), folder.Stored(shard)
	done := stored == total && total > 0
	if done {
		c.Say("%s: all runs are stored in %s already (--replace repeats them)", e.Name, folder.Path)
	} else if stored > 0 {
		c.Say("%s: resuming; %d of %d runs are stored in %s", e.Name, stored, total, folder.Path)
	}
	others := slices.DeleteFunc(slices.Clone(folder.Manifest.Versions), func(version string) bool { return version == c.Version })
	if stored > 0 && len(others) > 0 {
		c.Say("warning: meshlab %s stored runs there, and this is %s. Results may have been corrected in between; --replace repeats them", strings.Join(others, ", "), c.Version)
	}
	if stored > 0 && c.Twice {
		c.Say("warning: --twice does not check the runs that are stored; add --replace")
	}
	if done {
		return nil
	}
	return c.work(ctx, folder, shard)
}

// work carries out the runs of a shard that are not stored.
func (c *Crew) work(ctx context.Context, folder *Folder, shard Shard) error {
	if err := folder.NoteVersions(c.Version); err != nil {
		return err
	}
	e := folder.Experiment
	p := c.Follow(folder, shard.Size(e.Runs()), folder.Stored(shard))
	defer p.Close()
	defer context.AfterFunc(ctx, func() { p.Say(e.Name + ": stopping; the runs that have finished are kept") })()
	if c.Cluster != nil {
		return errors.Join(c.submit(ctx, folder, p), folder.noteOutputs())
	}
	return errors.Join(folder.executeAll(ctx, c.job(e, shard, p)), folder.noteOutputs())
}

func (c *Crew) job(e *scenario.Experiment, shard Shard, p Progress) job {
	j := job{Shard: shard, Workers: cmp.Or(c.Jobs, runtime.GOMAXPROCS(0)), Progress: p, Version: c.Version}
	if e.RealTime { // labs side by side would make each other late
		j.Workers = 1
	}
	j.Driver = func(ctx context.Context, run *scenario.Run, out trial.Output) error {
		if run.Clock == scenario.Real {
			return c.RealTime(ctx, run, out)
		}
		if c.Twice {
			return sim.Twice(ctx, run, out)
		}
		return sim.Run(ctx, run, out)
	}
	return j
}
