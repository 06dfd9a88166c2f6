//go:build linux

package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Plan is a topology that has been read for a lab.
type Plan struct {
	Topology *topology.Topology
	file     *scenario.File
	path     string
	seed     random.Seed
}

// ReadPlan reads a topology, or that of an experiment. The result is of use only if log has no errors.
func ReadPlan(path string, settings []string, seed random.Seed, log *document.Log) Plan {
	// A lab has the name of its topology, and the file may be an experiment.
	if file := scenario.Open(document.Disk, path, scenario.Options{}, &document.Log{}); file != nil && file.IsExperiment() {
		for _, setting := range settings {
			if key, _, _ := strings.Cut(setting, "="); strings.TrimSpace(key) == "name" {
				settings = append(slices.Clip(settings), "topology."+strings.TrimSpace(setting))
			}
		}
	}
	p := Plan{path: absolute(path), seed: seed, file: scenario.Open(document.Disk, path, scenario.Options{Settings: settings, Live: true}, log)}
	if p.file == nil {
		return p
	}
	if p.Topology = p.file.Topology(seed, log); log.Err() == nil {
		plan.Review(p.Topology, seed, nil, log)
	}
	return p
}

// Up starts a supervisor, and returns once its nodes can be used, with what the user should know of its medium.
// It calls announce before it builds the node image.
func (p Plan) Up(ctx context.Context, store state.Store, announce func()) (shortcoming string, err error) {
	order := supervisor.Order{Store: store, Name: p.Topology.Name, Source: p.path, Seed: p.seed, Bundle: p.file.Bundle()}
	if order.Image, err = supervisor.PrepareImage(ctx, p.Topology, announce); err != nil {
		return "", err
	}
	if err := makeRoom(order.Store, order.Name); err != nil {
		return "", err
	}
	process, line, err := startSupervisor(order.Name)
	if err != nil {
		return "", err
	}
	defer context.AfterFunc(ctx, func() { _ = line.Close() })()
	var answer supervisor.Outcome
	encoder := json.NewEncoder(line)
	if err = encoder.Encode(order); err == nil {
		err = json.NewDecoder(line).Decode(&answer)
	}
	if err == nil && answer.Error == "" {
		err = encoder.Encode(true)
	}
	_ = line.Close()
	if err == nil && answer.Error == "" {
		return answer.Shortcoming, nil
	}
	ended := process.Wait()
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case answer.Error != "":
		err = errors.New(answer.Error)
	default:
		err = fmt.Errorf("the lab's supervisor died while starting: %w", ended)
	}
	return "", errors.Join(err, clearAfter(order.Store, process.Process.Pid))
}

// makeRoom clears away a dead lab that has the name.
func makeRoom(store state.Store, name string) error {
	records, err := store.List()
	for _, record := range records {
		if record.Name != name {
			continue
		}
		if record.Supervisor.Alive() {
			return supervisor.AlreadyUp(name)
		}
		return Down(record)
	}
	return err
}

// clearAfter removes what a supervisor that has ended could not remove itself.
func clearAfter(store state.Store, pid int) error {
	records, err := store.List()
	for _, record := range records {
		if record.Supervisor.PID == pid && !record.Supervisor.Alive() {
			return Down(record)
		}
	}
	return err
}

func startSupervisor(name string) (*exec.Cmd, *os.File, error) {
	pair, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, 0)
	if err != nil {
		return nil, nil, err
	}
	ours, theirs := os.NewFile(uintptr(pair[0]), "supervisor"), os.NewFile(uintptr(pair[1]), "up")
	defer theirs.Close()
	cmd := program.Self(supervisor.Command, name)
	cmd.Stdin, cmd.SysProcAttr = theirs, &syscall.SysProcAttr{Setsid: true}
	if err := startPrivileged(cmd); err != nil {
		_ = ours.Close()
		return nil, nil, err
	}
	return cmd, ours, nil
}
