package report

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
)

// ClocksFile sets the claims' results under the two clocks side by side.
const ClocksFile = "clocks.csv"

// Comparison is one claim under both clocks, on the same seeds.
type Comparison struct {
	Virtual, Real Finding
	// Gap is the real result over the virtual one, less 1. Of an ordering it is the widest.
	Gap stats.Estimate
}

// CompareClocks replaces the findings of a report on runs under the real clock. Each claim is judged on the seeds whose
// runs are all sound, and set beside the same in virtual time. Those that name points which were not run are left out.
func (r *Report) CompareClocks(realTime, virtual Folder) error {
	e := realTime.Experiment
	rt, vt := newTables(realTime.Path, e), newTables(virtual.Path, virtual.Experiment)
	r.Findings, r.Sensitivities = nil, nil
	for _, c := range e.Claims {
		if !e.Covers(c) {
			continue
		}
		seeds := rt.soundSeeds(c, e.AllSeeds()[:min(e.SharedSeeds(c), virtual.Experiment.SharedSeeds(c))])
		both := Comparison{vt.judge(c, seeds), rt.judge(c, seeds), stats.Unknown}
		twins := vt.quantities(c, seeds)
		for i, quantity := range rt.quantities(c, seeds) {
			gap := quantity.Minus(twins[i]).Over(twins[i]).Estimate()
			if math.IsInf(float64(gap.Value), 0) { // nothing is a share of zero
				continue
			}
			if !both.Gap.Value.Known() || math.Abs(float64(gap.Value)) > math.Abs(float64(both.Gap.Value)) {
				both.Gap = gap
			}
		}
		both.Real.Claim.Cause = "" // it was found at another scale
		r.Findings, r.Comparisons = append(r.Findings, both.Real), append(r.Comparisons, both)
	}
	return cmp.Or(rt.err, vt.err)
}

// soundSeeds leaves out those with an unsound run among the ones that a claim reads.
func (t *tables) soundSeeds(c query.Claim, seeds []random.Seed) []random.Seed {
	seeds = slices.Clone(seeds)
	t.scan(result.Runs, unsoundRuns, func(r *row) {
		if t.experiment.Reads(c, r.classes(t.experiment.Keys)) {
			seeds = slices.DeleteFunc(seeds, func(seed random.Seed) bool { return seedLabel(seed) == r.text(query.SeedKey) })
		}
	})
	return seeds
}

// quantities returns a claim's result, or that of each place of its ordering.
func (t *tables) quantities(c query.Claim, seeds []random.Seed) (all []stats.Quantity) {
	defer t.keepTo(seeds)()
	if c.Order == nil {
		return []stats.Quantity{t.quantity(c.Query, c.Over)}
	}
	for _, place := range c.Order {
		all = append(all, t.quantity(place.Query, place.Over))
	}
	return all
}

func (c Comparison) gap() string {
	percent := func(share result.Measure) string {
		return strings.Replace(fmt.Sprintf("%+.1f", 100*float64(share)), "-0.0", "+0.0", 1)
	}
	switch {
	case !c.Gap.Value.Known():
		return ""
	case !c.Gap.Low.Known():
		return percent(c.Gap.Value) + "%"
	}
	return fmt.Sprintf("%s%% (%s to %s)", percent(c.Gap.Value), percent(c.Gap.Low), percent(c.Gap.High))
}

// Clocks returns comparisons as a table. Nodes says what ran under the real clock.
func Clocks(all []Comparison, nodes string) Table {
	table := Table{Header: []string{"claim", "stated", "virtual time", nodes, "gap", "verdict", "seeds"}, Words: 6}
	table.Note = fmt.Sprintf("With 95%% intervals. Both clocks have the same flows and seeds, less those with an unsound run. The gap and the verdict are those of the %s.", nodes)
	for _, c := range all {
		table.Rows = append(table.Rows, []string{c.Real.Claim.Name, c.Real.Stated(), c.Virtual.Measured(), c.Real.Measured(), c.gap(), c.Real.Verdict.String(), strconv.Itoa(c.Real.Seeds)})
	}
	return table
}

func writeComparisons(folder string, all []Comparison) error {
	rows := [][]string{{"experiment", "claim", "source", "stated", "virtual", "virtual_verdict", "real", "real_verdict", "gap", "gap_ci95_low", "gap_ci95_high", "seeds"}}
	for _, c := range all {
		v, r := c.Virtual, c.Real
		rows = append(rows, []string{
			r.Experiment, r.Claim.Name, r.Claim.Source, r.Stated(), v.Measured(), v.Verdict.String(), r.Measured(), r.Verdict.String(),
			c.Gap.Value.String(), c.Gap.Low.String(), c.Gap.High.String(), strconv.Itoa(r.Seeds),
		})
	}
	if all == nil {
		return nil
	}
	return writeRows(filepath.Join(folder, ClocksFile), rows)
}
