//go:build linux

package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/containernetworking/plugins/pkg/ns"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/furnish"
)

// Exec runs a command inside a node, and returns its exit code. For a namespace
// the command replaces this process, so that input, output and signals are its
// own. The error is an *exec.Error if the command is at fault.
func Exec(record *state.Record, node state.Node, command []string) (int, error) {
	if node.Container != "" {
		return execInContainer(record, node, command)
	}
	if !Privileged() {
		return 0, rerunInside(state.Store(filepath.Dir(record.Folder)), record.Supervisor)
	}
	runtime.LockOSThread()
	if err := enter(record, node); err != nil {
		return 0, fmt.Errorf("cannot enter node %q: %w", node.Name, err)
	}
	for _, entry := range record.Furnishing().Environment(node.Node) {
		name, value, _ := strings.Cut(entry, "=")
		if err := os.Setenv(name, value); err != nil {
			return 0, err
		}
	}
	return 0, furnish.Become(command)
}

func enter(record *state.Record, node state.Node) error {
	namespace, err := ns.GetNS(fmt.Sprintf("/proc/%d/fd/%d", record.Supervisor.PID, node.Namespace))
	if err != nil {
		return err
	}
	defer namespace.Close()
	if !record.Supervisor.Alive() { // then the descriptor may be a stranger's
		return errors.New("the lab's supervisor has ended")
	}
	if err := namespace.Set(); err != nil {
		return err
	}
	return record.Furnishing().Thread(node.Node)
}

func execInContainer(record *state.Record, node state.Node, command []string) (int, error) {
	ctx := context.Background()
	signals := make(chan os.Signal, 8)
	signal.Notify(signals, unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT, unix.SIGUSR1, unix.SIGUSR2, unix.SIGALRM, unix.SIGPIPE, unix.SIGWINCH)
	engine, err := container.Connect(ctx, record.Docker)
	if err != nil {
		return 0, err
	}
	streams := container.Streams{Input: os.Stdin, Output: os.Stdout, Errors: os.Stderr}
	var env []string
	if term.IsTerminal(unix.Stdin) {
		// A job in the background would be stopped for reading its terminal.
		if owner, err := unix.IoctlGetInt(unix.Stdin, unix.TIOCGPGRP); err == nil && int32(owner) != int32(unix.Getpgrp()) {
			streams.Input = nil
		} else if streams.Terminal = term.IsTerminal(unix.Stdout); streams.Terminal {
			if before, err := term.MakeRaw(unix.Stdin); err == nil {
				defer func() { _ = term.Restore(unix.Stdin, before) }()
			}
			env = []string{"TERM=" + os.Getenv("TERM")}
			signals <- unix.SIGWINCH
		}
	}
	process, err := engine.Run(ctx, node.Container, furnish.Through(command), env, streams)
	if err != nil {
		return 0, fmt.Errorf("cannot enter node %q: %w", node.Name, err)
	}
	go func() {
		for s := range signals {
			if width, height, err := term.GetSize(unix.Stdout); s == unix.SIGWINCH && err == nil {
				process.Resize(ctx, width, height)
			} else if handle := process.Handle(); handle != nil {
				_ = handle.Signal(s)
			}
		}
	}()
	return process.Wait(ctx)
}
