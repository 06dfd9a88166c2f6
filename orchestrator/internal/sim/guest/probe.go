//go:build linux

package guest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/linux/space"
)

// ProbeCommand is the command that must call Probe.
const ProbeCommand = "probe-clock"

// Probe has a program sleep for a day of virtual time, and leaves nothing behind.
func Probe(ctx context.Context) error {
	const day = 24 * time.Hour
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	path, err := program.Find("sleep")
	if err != nil {
		return err
	}
	var events event.Queue
	w, err := New(ctx, fail, &events, 1)
	if err != nil {
		return err
	}
	defer w.Close()
	outcome := errors.New("sleep has not ended in time")
	_, err = w.NewMachine("", unheard{bare{}}).Start(Task{
		Args: []string{"sleep", fmt.Sprint(day.Seconds())}, Furnish: func() (string, []string, error) { return path, nil, nil },
		Ended: func(c *Command, cause error) {
			if outcome = nil; cause != nil || events.Now() < mesh.Instant(day) {
				outcome = program.Obituary("sleep", cause, c.LastLine)
			}
		},
	})
	events.RunUntil(mesh.Instant(day + time.Second))
	return cmp.Or(err, context.Cause(ctx), outcome)
}

// bare is a host with an empty network.
type bare struct{ Host }

func (bare) Blame(err error) error { return err }

func (bare) Enter(f func() error) error {
	namespace, err := space.Create()
	if err != nil {
		return err
	}
	defer namespace.Close()
	return namespace.Do(f)
}
