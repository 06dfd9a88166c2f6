package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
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
		s.Problems = []string{fmt.Sprintf("%s fell behind the real clock", Plural(lateRuns, "run"))}
	}
	if r.Soundness = []Soundness{s}; len(s.Problems) > lateRuns && t.hasRuns() {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d of %d runs are unsound; %s says why", len(s.Problems), t.experiment.Runs(), result.Runs.File()))
	}
}

// The metrics of routing, which are summed up for experiments that are about it.
const (
	outage    = "outage_ms"
	converged = "converged_s"
	overhead  = "control_kbps"
)

// routingMetrics returns those beside flowMetrics, and reads the ones that belong to whole runs.
func (t *tables) routingMetrics() []string {
	if t.ofRuns != nil {
		return t.routing
	}
	t.ofRuns = map[string]map[string]float64{}
	run, err := t.experiment.Run(0)
	timed := func(e scenario.Event) bool { return e.Kind != scenario.Fail && e.Kind != scenario.Restore }
	if err != nil || !t.hasRuns() || run.Wait == nil && run.Topology.Routing.Daemon == nil && !slices.ContainsFunc(run.Events, timed) {
		return nil
	}
	for metric, table := range map[string]*result.Table{converged: result.Runs, overhead: result.Overheads} {
		t.scan(table, nil, func(r *row) {
			if value, run := r.number(metric), t.identify(r); value.Known() {
				if t.ofRuns[run] == nil {
					t.ofRuns[run] = map[string]float64{}
				}
				t.ofRuns[run][metric] += float64(value)
			}
		})
	}
	t.routing = []string{outage, converged, overhead}
	return t.routing
}

func (t *tables) identify(r *row) string { return strings.Join(r.classes(t.runKeys()), "\x00") }

// addFlow is digest.add with the metrics of routing, once routingMetrics has been called.
func (t *tables) addFlow(d *digest, r *row) {
	first := r.run != d.run
	if d.add(r, t.seedOf(r)); t.routing == nil {
		return
	}
	if value := r.number(outage); value.Known() {
		d.keep(outage, float64(value))
	}
	if first {
		for metric, value := range t.ofRuns[t.identify(r)] {
			d.keep(metric, value)
		}
	}
}
