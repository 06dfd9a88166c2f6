//go:build linux

package lab

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

// Down removes a lab, whatever state it is in. What is already gone counts as removed.
func Down(record *state.Record) error {
	err := record.Unreadable
	if !errors.Is(err, state.ErrNewer) {
		if err = record.Supervisor.End(3 * time.Second); err == nil {
			err = supervisor.ClearAway(record)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot take the lab %q down: %w", record.Name, err)
	}
	return nil
}

// Down removes the lab that is meant, by its name or its file, or all. It tells done of each that has gone, and say why none has.
func (c Choice) Down(all bool, done func(name string), say func(format string, args ...any)) error {
	records, err := c.Store.List()
	if err == nil && c.Name != "" && !slices.Contains(namesOf(records), c.Name) {
		c.Name, err = startedFrom(c.Name, records)
	}
	switch {
	case err != nil:
		return err
	case len(records) == 0:
		say("No lab is up.")
	case c.Name != "" && !slices.Contains(namesOf(records), c.Name):
		say("No lab %q is up %s.", c.Name, document.Suggest(c.Name, namesOf(records)))
		return nil
	case !all:
		record, err := c.Pick()
		if err != nil {
			return err
		}
		records = []*state.Record{record}
	}
	for _, record := range records {
		if failure := Down(record); failure != nil {
			err = errors.Join(err, failure)
		} else {
			done(record.Name)
		}
	}
	for _, record := range records {
		record.Supervisor.AwaitReaping()
	}
	return err
}

// startedFrom returns the name of the lab that a file has started, or would start. It returns any other text as it is.
func startedFrom(path string, records []*state.Record) (string, error) {
	var names []string
	for _, record := range records {
		if record.Source == absolute(path) {
			names = append(names, record.Name)
		}
	}
	if len(names) > 1 {
		return "", refuse("several labs were started from %s (%s); name one", path, strings.Join(names, ", "))
	} else if names != nil {
		return names[0], nil
	}
	// A record may not say where its lab came from.
	var log document.Log
	if file := scenario.Open(document.Disk, path, scenario.Options{Live: true}, &log); file != nil {
		t := file.Topology(1, &log)
		if t != nil && slices.ContainsFunc(records, func(r *state.Record) bool { return r.Name == t.Name && r.Source == "" }) {
			return t.Name, nil
		}
	}
	return path, nil
}

func absolute(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	whole, _ := filepath.Abs(path)
	return whole
}
