//go:build linux

package lab

import (
	"context"
	"errors"
	"fmt"
	"os"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/trial"
)

// Run carries out one run in a lab of its own, and removes the lab. The calling
// process is the supervisor.
func Run(ctx context.Context, store state.Store, run *scenario.Run, out trial.Output) (err error) {
	record, err := store.Create(state.Record{Name: fmt.Sprintf("%s-%d", run.Topology.Name, os.Getpid()), Temporary: true})
	if err != nil {
		return err
	}
	l, err := build(ctx, record, run.Topology, run.Seed, run.Flows)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, l.close()) }()
	ctx, l.broke = context.WithCancelCause(ctx)
	defer l.broke(nil)

	toolsCtx, stopTools := context.WithCancel(ctx)
	hosts := &tools{sockets: (*sockets)(l), ctx: toolsCtx, warn: out.Warn}
	defer hosts.launched.Wait()
	defer stopTools()

	t := trial.Start(run, l.network, hosts, out)
	if err := errors.Join(t.Err(), l.boot()); err != nil {
		return err
	}
	if err := l.loop.Run(ctx, mesh.Instant(run.Length())); err != nil {
		return err
	}
	if err := hosts.linger(ctx); err != nil {
		return err
	}
	stopTools()
	complaint := l.complaint()
	if complaint != "" {
		out.Warn("this machine fell behind the real clock: " + complaint + ". Do not trust the run (kept_up is false); lighten the load, or use the virtual clock")
	}
	return t.Finish(complaint == "")
}
