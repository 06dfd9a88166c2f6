//go:build linux

package supervisor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/iperf"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

const (
	// serverPatience is how long after its client it may take to count the last packets.
	serverPatience = 5 * time.Second
	// toolPatience is how long after a run's end the tools may take.
	toolPatience = 15 * time.Second
	// execPatience is the same for the commands of events.
	execPatience = 5 * time.Second
)

// tools runs programs inside the nodes, for one run: the machine's own iperf, and the user's commands.
type tools struct {
	*lab
	// ctx ends them all, execs the commands of events, and tests iperf.
	ctx, execs, tests             context.Context
	stopAll, stopExecs, stopTests func()
	running                       atomic.Int32
	launched                      sync.WaitGroup
}

func newTools(ctx context.Context, l *lab) *tools {
	t := &tools{lab: l}
	t.ctx, t.stopAll = context.WithCancel(ctx)
	t.execs, t.stopExecs = context.WithCancel(t.ctx)
	t.tests, t.stopTests = context.WithCancel(t.ctx)
	return t
}

// close also ends the lab's life, since they may be waiting for its loop.
func (t *tools) close() {
	t.stopAll()
	t.end()
	t.launched.Wait()
}

// testEnd is one end of a test.
type testEnd struct {
	cmd    *exec.Cmd
	output iperf.Output
	ended  chan struct{}
	err    error // from starting it
}

func (t *tools) start(ctx context.Context, id topology.NodeID, path string, args []string) *testEnd {
	p := &testEnd{cmd: exec.CommandContext(ctx, path, args...), ended: make(chan struct{})}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = &p.output.Report, &p.output.Errors, &syscall.SysProcAttr{Setsid: true}
	// Both tools report what they have when they are interrupted.
	p.cmd.Cancel, p.cmd.WaitDelay = func() error { return p.cmd.Process.Signal(os.Interrupt) }, 2*time.Second
	if h := t.hosts[id]; h.container != "" && h.Software().Image == "" { // the user's own images need not have iperf
		p.cmd.Path = container.ToolPath(filepath.Base(path))
		p.err = h.Space.DoInContainer(p.cmd.Start)
	} else {
		p.err = h.Space.Do(p.cmd.Start)
	}
	t.children.Go(func() {
		_ = p.cmd.Wait()
		close(p.ended)
	})
	return p
}

// schedule has a test begin shortly before a flow does, and closes its channel when the flow is due.
func (t *tools) schedule(begin mesh.Instant, test func(due <-chan struct{})) (done <-chan struct{}) {
	events, due, ended := t.Network.Events, make(chan struct{}), make(chan struct{})
	t.running.Add(1)
	events.At(max(events.Now(), begin.Add(-traffic.ToolLead)), func() {
		t.launched.Go(func() {
			defer close(ended)
			defer t.running.Add(-1)
			test(due)
		})
	})
	events.At(begin, func() { close(due) })
	return ended
}

// Launch implements traffic.Hosts.
func (t *tools) Launch(flow *scenario.Flow, port mesh.Port, begin mesh.Instant) (func() (traffic.Figures, error), error) {
	if flow.Transport != scenario.Commands {
		return t.launchIperf(flow, port, begin)
	}
	var figures traffic.Figures
	done := t.schedule(begin, func(due <-chan struct{}) { figures = t.runCommands(flow, port, due) })
	return func() (traffic.Figures, error) {
		<-done
		return figures, nil
	}, nil
}

func (t *tools) launchIperf(flow *scenario.Flow, port mesh.Port, begin mesh.Instant) (func() (traffic.Figures, error), error) {
	name := iperf.Program(flow.Tool)
	path, err := program.Find(name)
	if err != nil {
		return nil, fmt.Errorf("%s is not installed; install the package %[1]s, or remove `tool`", name)
	}
	serverArgs, clientArgs := iperf.Arguments(flow, port, t.topology.HasQoS())
	ctx, stop := context.WithCancel(t.tests)
	slot, endSlot := context.WithCancel(ctx)
	var (
		server, client *testEnd
		stopped        bool
	)
	done := t.schedule(begin, func(due <-chan struct{}) {
		defer stop()
		if server = t.start(ctx, flow.To, path, serverArgs); server.err != nil {
			client = server
			return
		}
		for !t.hosts[flow.To].listensOn(port) && !within(2*time.Millisecond, server.ended) {
			continue
		}
		select {
		case <-due:
		case <-ctx.Done():
		}
		client = t.start(slot, flow.From, path, clientArgs)
		<-client.ended
		stopped = slot.Err() != nil
		within(serverPatience, server.ended)
	})
	t.Network.Events.At(begin.Add(iperf.Length(flow)+iperf.Grace), endSlot)

	return func() (traffic.Figures, error) {
		<-done
		<-server.ended
		figures, cut := iperf.Read(flow, &server.output, &client.output, stopped)
		if client.err != nil && !stopped {
			return figures, client.err
		} else if cut == nil {
			return figures, nil
		}
		cut = fmt.Errorf("%s from %s to %s did not run as planned: %w", name, t.topology.NameOf(flow.From), t.topology.NameOf(flow.To), cut)
		if errors.Is(cut, iperf.ErrUnreadable) {
			return figures, cut
		}
		t.fault(cut.Error())
		return figures, nil
	}, nil
}

// linger keeps the model going until the programs have ended. The user's flows have their own limits.
func (t *tools) linger() error {
	events := t.Network.Events
	events.At(events.Now().Add(execPatience), t.stopExecs)
	events.At(events.Now().Add(toolPatience), t.stopTests)
	for t.running.Load() > 0 {
		if err := t.runFor(t.ctx, 50*time.Millisecond); err != nil {
			return err
		}
	}
	return nil
}
