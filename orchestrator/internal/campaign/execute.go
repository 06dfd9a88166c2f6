package campaign

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"meshlab/orchestrator/internal/campaign/search"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
)

// Progress follows a campaign. Its methods are called from several goroutines.
type Progress interface {
	// Finished reports a run that has been stored or, with an error, has failed.
	Finished(index int, err error)
	Warn(index int, message string)
	// Reach reports how many runs others have stored by now.
	Reach(stored int)
	Say(line string)
	Close()
}

// job says which runs to carry out, and how.
type job struct {
	Shard    Shard
	Workers  int
	Driver   search.Driver
	Progress Progress
	// Version is this program's.
	Version string
}

// executeAll carries out the runs that are not stored yet. One that fails does not
// stop the others; the error is that of ctx, or of a disk that takes no more.
func (f *Folder) executeAll(ctx context.Context, job job) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	PrepareHeap()
	pending := make(chan int)
	var workers sync.WaitGroup
	for range min(job.Workers, job.Shard.Size(f.Experiment.Runs())) {
		workers.Go(func() {
			for index := range pending {
				runErr, diskErr := f.execute(ctx, job, index)
				if diskErr != nil {
					stop(diskErr)
				} else if ctx.Err() == nil || runErr == nil {
					job.Progress.Finished(index, runErr)
				}
			}
		})
	}
	for index := range job.Shard.Of(f.Experiment.Runs()) {
		if ctx.Err() != nil {
			break
		}
		if !f.Has(index) {
			select {
			case pending <- index:
			case <-ctx.Done():
			}
		}
	}
	close(pending)
	if f.Experiment.HasKernels { // their programs must be ended
		workers.Wait()
	} else {
		unlessInterrupted(ctx, workers.Wait)
	}
	return context.Cause(ctx)
}

// unlessInterrupted reports whether work has finished. Planning a large mesh and drawing its report do not look at
// ctx, and leave only files that are swept away, so they are left behind for the process's end.
func unlessInterrupted(ctx context.Context, work func()) bool {
	const grace = 300 * time.Millisecond
	done := make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	select {
	case <-done:
		return true
	case <-ctx.Done():
	}
	select {
	case <-done:
		return true
	case <-time.After(grace):
		return false
	}
}

func (f *Folder) execute(ctx context.Context, job job, index int) (runErr, diskErr error) {
	run, err := f.Experiment.Run(index)
	if err != nil {
		return err, nil
	}
	rows, err := f.createRun(index, job.Version)
	if err != nil {
		return nil, err
	}
	defer rows.release()
	log, capture := f.sideFile(index, logEnding), f.sideFile(index, captureEnding)
	runErr = drive(ctx, job.Driver, run, trial.Output{Rows: rows, Log: log, Capture: capture, Warn: func(message string) { job.Progress.Warn(index, message) }})
	if diskErr = errors.Join(log.commit(), capture.commit()); runErr == nil && diskErr == nil {
		diskErr = rows.commit()
	}
	if diskErr == nil && (runErr == nil || ctx.Err() == nil) {
		diskErr = f.noteFailure(index, job.Version, runErr)
	}
	return runErr, diskErr
}

// drive keeps a bug that one run meets, in a protocol say, from ending the campaign.
func drive(ctx context.Context, driver search.Driver, run *scenario.Run, out trial.Output) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("it crashed: %v\n%s", cause, debug.Stack())
		}
	}()
	return search.Run(ctx, driver, run, out)
}
