//go:build linux

package supervisor

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// IdleCommand is the command that must call Idle.
const IdleCommand = "idle"

// Idle is the main function of a container's first process.
func Idle(ctx context.Context) error {
	signal.Ignore(syscall.SIGCHLD) // the kernel then collects orphans
	<-ctx.Done()
	return nil
}

// startContainers gives every host the namespace of a new container.
func (l *lab) startContainers(ctx context.Context, image string) (err error) {
	if l.engine, err = container.Connect(ctx, ""); err != nil {
		return err
	}
	// The record must lead to the containers before the first exists.
	l.record.Docker = l.engine.Address()
	if err := l.record.Save(); err != nil {
		return err
	}
	starts, ctx := errgroup.WithContext(ctx)
	starts.SetLimit(container.Parallel)
	for _, h := range l.ordered() {
		starts.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return h.Blame(h.startContainer(ctx, image))
		})
	}
	return starts.Wait()
}

func (h *host) startContainer(ctx context.Context, image string) error {
	record, software := h.lab.record, h.Software()
	spec := container.Spec{
		Lab: record.Name, Node: h.Name, Label: record.Label, Number: int(h.ID) + 1, Image: image, Command: []string{container.Program, IdleCommand},
		Env: record.Furnishing().Environment(h.Furnishing()), Mounts: []topology.Mount{
			{Source: record.Path(furnish.HostsFile), Target: "/etc/hosts", ReadOnly: true},
			{Source: record.Furnishing().Folder(h.Furnishing()), Target: daemon.Folder, ReadOnly: true},
		},
	}
	if d := h.Daemon(); d != nil {
		spec.Capabilities = d.Preset.Capabilities
	}
	if software.Image != "" {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		spec.Image, spec.Mounts = software.Image, append(spec.Mounts, topology.Mount{Source: self, Target: container.Program, ReadOnly: true})
	}
	spec.Mounts = append(spec.Mounts, software.Mounts...)
	id, pid, err := h.lab.engine.Start(ctx, spec)
	if err != nil {
		return err
	}
	h.container = id
	h.Space, err = space.Join(pid)
	return err
}

func removeContainers(record *state.Record) error {
	if record.Docker == "" {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	engine, err := container.Connect(ctx, record.Docker)
	if err != nil {
		return fmt.Errorf("its containers remain: %w", err)
	}
	defer engine.Close()
	if record.Nodes == nil && !record.Supervisor.Alive() {
		// The supervisor died while it made containers, and the engine may still be at one.
		time.Sleep(time.Second)
	}
	return engine.RemoveAll(ctx, record.Label)
}
