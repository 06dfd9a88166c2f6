//go:build linux

package supervisor

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Order is what `meshlab up` asks of a new supervisor. The supervisor answers with an
// Outcome, and is told that this was heard. A supervisor that is hung up on
// before then takes its lab down again.
type Order struct {
	Store state.Store
	Name  string
	// Source is the path of the file.
	Source string
	Seed   random.Seed
	Bundle scenario.Bundle
	// Image is what PrepareImage returned.
	Image string
}

// Outcome answers an Order.
type Outcome struct {
	Shortcoming string
	Error       string
}

// AlreadyUp is the error for a name that a live lab has.
func AlreadyUp(name string) error {
	return fmt.Errorf(`the lab %q is already up; stop it with "meshlab down %s", or start another with --set name=OTHER`, name, name)
}

// Command is the command that must call Supervise.
const Command = "supervise"

// Supervise is the main function of a supervisor's process. It keeps the lab
// that is ordered until ctx is done.
func Supervise(ctx context.Context) error {
	nameProcess("meshlab")
	// Or it would get no more time than each of hundreds of daemons. It has a session of its own, and needs root for this.
	_ = os.WriteFile("/proc/self/autogroup", []byte("-10"), 0)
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
		return errors.Join(err, tell(line, Outcome{Error: err.Error()}))
	}
	if err = tell(line, Outcome{Shortcoming: l.shortcoming()}); err == nil {
		err = l.loop.Run(ctx, pace.Forever)
	}
	return errors.Join(err, l.close())
}

func tell(line io.Writer, answer Outcome) error { return json.NewEncoder(line).Encode(answer) }

func startLab(ctx context.Context, order Order) (*lab, error) {
	var problems document.Log
	file := order.Bundle.Open("topology", scenario.Options{Live: true}, &problems)
	if file == nil {
		return nil, problems.Err()
	}
	topology := file.Topology(order.Seed, &problems)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	record, err := order.Store.Create(state.Record{Name: order.Name, Source: order.Source})
	if errors.Is(err, os.ErrExist) {
		return nil, AlreadyUp(order.Name)
	} else if err != nil {
		return nil, err
	}
	diary, err := openJournal(record, topology)
	if err != nil {
		return nil, errors.Join(err, record.Remove())
	}
	l, err := blueprint{record: record, topology: topology, seed: order.Seed, image: order.Image}.build(ctx)
	if err != nil {
		return nil, err
	}
	// Until the lab is up, a node that breaks takes it down.
	ctx, l.broke = context.WithCancelCause(ctx)
	l.Network.Observer, l.warn, l.fault = diary, diary.warn, diary.warn
	l.Network.Medium.SetInMotion(0)
	l.boot()
	if err = cmp.Or(l.awaitServices(ctx), context.Cause(ctx)); err == nil {
		err = cmp.Or(l.publish(), l.runFor(ctx, l.loop.Behind()))
	}
	if err != nil {
		return nil, errors.Join(err, l.close())
	}
	l.loop.ForgetLateness() // nobody could use the nodes yet
	l.broke = func(err error) { diary.warn(err.Error()) }
	return l, nil
}

// openJournal also sends the process's own errors to the log.
func openJournal(record *state.Record, t *topology.Topology) (*journal, error) {
	log, err := os.OpenFile(record.Path(state.LogFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	return &journal{topology: t, file: log}, unix.Dup3(int(log.Fd()), unix.Stderr, 0)
}
