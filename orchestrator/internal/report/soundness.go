package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
)

// Soundness says what speaks against an experiment's runs.
type Soundness struct {
	Experiment string
	// Problems has a line for each unsound run.
	Problems []string
}

// Unsound returns an error that names the first problems, if there are any.
func (r *Report) Unsound() error {
	const listed = 10
	var lines []string
	for _, s := range r.Soundness {
		for _, problem := range s.Problems {
			lines = append(lines, s.Experiment+": "+problem)
		}
	}
	if len(lines) > listed {
		lines = append(lines[:listed], fmt.Sprintf("and %d more; see %s", len(lines)-listed, result.Runs.File()))
	}
	if lines == nil {
		return nil
	}
	return fmt.Errorf("the results are not sound:\n%s", strings.Join(lines, "\n"))
}

// doubt adds a problem that all of an experiment's runs have.
func (r *Report) doubt(problem string) {
	r.Soundness[0].Problems, r.Warnings = append(r.Soundness[0].Problems, problem), append(r.Warnings, problem)
}

func (t *tables) hasRuns() bool {
	_, err := os.Stat(filepath.Join(t.path, result.Runs.File()))
	return err == nil
}

func (t *tables) runKeys() []string { return append(slices.Clone(t.experiment.Keys), query.SeedKey) }

var unsoundRuns = []query.Condition{{Column: "sound", Values: []string{"false"}}}

// judgeRuns goes by the flows in a folder that has no runs.csv.
func (t *tables) judgeRuns(r *Report, lateRuns int) {
	s := Soundness{Experiment: t.experiment.Name}
	if t.hasRuns() {
		t.scan(result.Runs, unsoundRuns, func(row *row) {
			var name []string
			for _, key := range t.runKeys() {
				name = append(name, key+"="+row.text(key))
			}
			s.Problems = append(s.Problems, fmt.Sprintf("the run with %s is unsound: %s", strings.Join(name, ", "), row.text("problem")))
		})
	} else if lateRuns > 0 {
		s.Problems = []string{fmt.Sprintf("%s fell behind the real clock", phrase.Count(lateRuns, "run"))}
	}
	if r.Soundness = []Soundness{s}; len(s.Problems) > lateRuns && t.hasRuns() {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d of %d runs are unsound; %s says why", len(s.Problems), t.experiment.Runs(), result.Runs.File()))
	}
}
