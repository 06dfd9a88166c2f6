//go:build linux

package lab

import (
	"errors"
	"fmt"
	"time"

	"meshlab/orchestrator/internal/lab/state"
)

// Down removes a lab, whatever state it is in. What is already gone counts as removed.
func Down(record *state.Record) error {
	err := record.Unreadable
	if !errors.Is(err, state.ErrNewer) {
		if err = record.Supervisor.End(3 * time.Second); err == nil {
			err = clearAway(record)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot take the lab %q down: %w", record.Name, err)
	}
	return nil
}

// clearAway removes the record last, so that a failure can be tried again.
func clearAway(record *state.Record) error {
	if err := errors.Join(removeContainers(record), record.Label.Evict()); err != nil {
		return err
	}
	return record.Remove()
}
