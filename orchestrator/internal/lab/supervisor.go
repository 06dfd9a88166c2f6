//go:build linux

package lab

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/document"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/scenario"
)

// SupervisorCommand is the command that must call Supervise.
const SupervisorCommand = "supervise"

// Supervise is the main function of a supervisor's process. It keeps the lab
// that Up orders until ctx is done.
func Supervise(ctx context.Context) error {
	nameProcess("meshlab")
	line := os.Stdin
	decoder := json.NewDecoder(line)
	var order Order
	if err := decoder.Decode(&order); err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		if err := decoder.Decode(new(bool)); err != nil {
			cancel(errors.New("meshlab up was interrupted"))
		}
	}()

	l, err := startLab(ctx, order)
	if err != nil {
		return errors.Join(err, tell(line, outcome{Error: err.Error()}))
	}
	if err = tell(line, outcome{Record: l.record}); err == nil {
		err = l.loop.Run(ctx, pace.Forever)
	}
	return errors.Join(err, l.close())
}

func tell(line io.Writer, answer outcome) error { return json.NewEncoder(line).Encode(answer) }

func startLab(ctx context.Context, order Order) (*lab, error) {
	var problems document.Log
	file := order.Bundle.Open("topology", scenario.Options{}, &problems)
	if file == nil {
		return nil, problems.Err()
	}
	topology := file.Topology(order.Seed, &problems)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	record, err := order.Store.Create(state.Record{Name: order.Name})
	if errors.Is(err, os.ErrExist) {
		return nil, errAlreadyUp(order.Name)
	} else if err != nil {
		return nil, err
	}
	if err := detach(record); err != nil {
		return nil, errors.Join(err, record.Remove())
	}
	l, err := build(ctx, record, topology, order.Seed, nil)
	if err != nil {
		return nil, err
	}
	diary := &journal{topology: topology, out: os.Stderr}
	var broken error
	l.network.Observer, l.broke = diary, func(err error) { broken = errors.Join(broken, err) }
	if err := errors.Join(l.boot(), broken); err != nil {
		return nil, errors.Join(err, l.close())
	}
	l.broke = diary.failure
	return l, nil
}

// detach sends the process's errors to the lab's log, and lets go of the user's folder.
func detach(record *state.Record) error {
	log, err := os.OpenFile(record.Path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	return errors.Join(unix.Dup3(int(log.Fd()), unix.Stderr, 0), os.Chdir("/"))
}
