//go:build linux

package supervisor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
)

var saidOnce sync.Once

// Run carries out one run in a lab of its own, and removes the lab. The calling
// process is the supervisor.
func Run(ctx context.Context, store state.Store, run *scenario.Run, out trial.Output) (err error) {
	b := blueprint{topology: run.Topology, seed: run.Seed, flows: run.Flows}
	executes := slices.ContainsFunc(run.Events, func(e scenario.Event) bool { return e.Kind == scenario.Exec })
	b.allRoutes = executes || run.Wait != nil && !run.Wait.FlowsOnly
	if b.image, err = PrepareImage(ctx, run.Topology, func() {}); err != nil {
		return err
	}
	if b.record, err = store.Create(state.Record{Name: fmt.Sprintf("%s-%d", run.Topology.Name, os.Getpid()), Temporary: true}); err != nil {
		return err
	}
	l, err := b.build(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, l.close()) }()
	ctx, l.broke = context.WithCancelCause(ctx)
	defer l.broke(nil)
	l.warn = out.Warn
	if shortcoming := l.shortcoming(); shortcoming != "" {
		saidOnce.Do(func() { out.Warn(shortcoming) })
	}

	hosts := newTools(ctx, l)
	defer hosts.close()

	t := trial.Start(run, l.Network, hosts, out)
	defer t.Flush()
	l.fault = t.Problem
	l.boot()
	if err := errors.Join(t.Err(), l.publish(), l.watchRoutes(run.Wait != nil, executes || run.Topology.RunsPrograms())); err != nil {
		return err
	}
	// The warm-up is the daemons' time, so the clock waits for them.
	for l.starting.Load() > 0 && ctx.Err() == nil {
		time.Sleep(5 * time.Millisecond)
	}
	if run.FastWarmup {
		l.turns.Exact = true
		if err := l.loop.Hurry(ctx, mesh.Instant(traffic.Prelude(run))); err != nil {
			return err
		}
		l.turns.Exact = false
	}
	for over := false; !over; {
		var until mesh.Instant
		until, over = t.Horizon()
		if err := t.Err(); err != nil {
			return err
		}
		if err := cmp.Or(l.loop.Run(ctx, until), context.Cause(ctx)); err != nil {
			return err
		}
	}
	if err := hosts.linger(); err != nil {
		return err
	}
	complaint := complaint(l.loop.Lateness(), l.overflow())
	if complaint != "" {
		t.Problem("this machine fell behind the real clock: " + complaint + ". Do not trust the run (kept_up is false); lighten the load, or use the virtual clock")
	}
	return t.Finish(complaint == "")
}

// watchRoutes reads the kernels' routes if they are needed, and goes on doing so if programs may change them.
func (l *lab) watchRoutes(needed, changing bool) (err error) {
	for _, h := range l.routers() {
		if needed && err == nil {
			h.Table, err = h.ReadRoutes()
		}
		if changing && err == nil {
			err = h.followRoutes()
		}
	}
	return err
}
