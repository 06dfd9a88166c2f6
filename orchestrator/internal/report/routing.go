package report

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
)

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
