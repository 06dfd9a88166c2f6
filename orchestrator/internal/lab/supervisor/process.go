//go:build linux

package supervisor

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/program"
)

// task is a command for a node.
type task struct {
	// name is how messages call it.
	name    string
	command []string
	env     []string
	// stop is the signal that asks it to end.
	stop syscall.Signal
}

func userTask(command []string, stop syscall.Signal, env ...string) task {
	return task{program.Nickname(command), command, env, stop}
}

// process is a task that has been started, or has failed to.
type process struct {
	task
	host   *host
	leader *os.Process
	// ended is closed when the leader has, and silent when all that it started has closed its output too.
	ended, silent chan struct{}
	// These are set before ended is closed. stopped says that it was asked to end.
	code    int
	err     error
	stopped bool
	last    atomic.Pointer[string]
}

// launch returns once the task has started. It runs until it ends or ctx does, with its output in the lab's log.
func (h *host) launch(ctx context.Context, t task) *process {
	p := &process{task: t, host: h, ended: make(chan struct{}), silent: make(chan struct{})}
	p.last.Store(new(""))
	lines, output, err := os.Pipe()
	var wait func() (int, error)
	if err == nil {
		p.leader, wait, err = h.spawn(ctx, t, output)
	}
	if err != nil {
		_, _ = lines.Close(), output.Close()
		p.code, p.err, p.stopped = furnish.ShellCode(err), err, ctx.Err() != nil
		close(p.ended)
		close(p.silent)
		return p
	}
	go p.log(lines)
	cancel := context.AfterFunc(ctx, func() {
		signalGroup(p.leader, t.stop)
		if !within(program.Grace, p.ended) {
			signalGroup(p.leader, unix.SIGKILL)
		}
	})
	go func() {
		if p.code, p.err = wait(); p.err == nil && p.code != 0 {
			p.err = fmt.Errorf("exit status %d", p.code)
		}
		p.stopped = !cancel()
		_ = output.Close()
		close(p.ended)
	}()
	return p
}

// within reports whether a channel is closed in time.
func within(patience time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(patience):
		return false
	}
}

func (p *process) log(output io.ReadCloser) {
	defer close(p.silent)
	defer output.Close()
	reader, l := bufio.NewReader(output), p.host.lab
	for line, _, err := reader.ReadLine(); err == nil; line, _, err = reader.ReadLine() {
		if text := strings.TrimSpace(string(line)); text != "" {
			p.last.Store(&text)
			l.call(func() { l.Network.Observer.Logged(p.host.ID, text) })
		}
	}
}

// obituary says how a process has ended.
func (p *process) obituary() error {
	const lastWords = 3 * time.Second
	within(lastWords, p.silent)
	return p.host.Blame(program.Obituary(p.name, p.err, *p.last.Load()))
}

// complain is for a process that has failed.
func (p *process) complain() {
	message := p.obituary().Error()
	p.host.lab.call(func() { p.host.fault(message) })
}

// fault notes a problem for the node's status, and for the run or the log.
func (h *host) fault(message string) {
	if !slices.Contains(h.problems, message) {
		h.problems = append(h.problems, message)
	}
	h.lab.fault(message)
}

// signalGroup signals a process and its group, whose id is its own while it lives.
func signalGroup(leader *os.Process, s syscall.Signal) {
	if leader != nil && leader.Signal(syscall.Signal(0)) == nil && unix.Kill(-leader.Pid, s) != nil {
		_ = leader.Signal(s)
	}
}

// spawn starts a command inside the node, in a process group of its own.
func (h *host) spawn(ctx context.Context, t task, output *os.File) (leader *os.Process, wait func() (int, error), err error) {
	h.lab.spawning <- struct{}{}
	defer func() { <-h.lab.spawning }()
	if err := errors.Join(ctx.Err(), h.lab.life.Err()); err != nil {
		return nil, nil, err
	}
	if h.container != "" {
		ctx := context.WithoutCancel(ctx)
		process, err := h.lab.engine.Run(ctx, h.container, furnish.Through(t.command), t.env, container.Streams{Output: output, Errors: output})
		if err != nil {
			return nil, nil, err
		}
		return process.Handle(), func() (int, error) { return process.Wait(ctx) }, nil
	}
	node := h.Furnishing()
	cmd := &exec.Cmd{Args: t.command, Stdout: output, Stderr: output, SysProcAttr: &syscall.SysProcAttr{Setsid: true}}
	err = h.Space.Do(func() (err error) {
		if err = h.lab.record.Furnishing().Thread(node); err == nil {
			cmd.Path, cmd.Env, err = furnish.Find(t.command[0], slices.Concat(os.Environ(), h.lab.record.Furnishing().Environment(node), t.env))
		}
		if err == nil {
			err = cmd.Start()
		}
		return err
	})
	return cmd.Process, func() (int, error) {
		err := cmd.Wait()
		if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
			return 128 + int(status.Signal()), err
		}
		return cmd.ProcessState.ExitCode(), err
	}, err
}
