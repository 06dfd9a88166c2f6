// Package report sums up a result folder's tables: a summary, plots, verdicts on
// the claims, and one HTML page with all of these. It reads only the folder.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/units"
)

// The files that reports add to a folder.
const (
	PageFile        = "report.html"
	SummaryFile     = "summary.csv"
	ClaimsFile      = "claims.csv"
	AssumptionsFile = "assumptions.csv"
	PlotsFolder     = "plots"
)

// Folder is a result folder whose tables have been written.
type Folder struct {
	Path       string
	Experiment *scenario.Experiment
	// Versions lists the releases of meshlab that have stored runs there.
	Versions []string
	// Staleness says how the software has changed since the runs, or is empty.
	Staleness string
}

// Report is what a terminal shows of a folder.
type Report struct {
	Overview      Table
	Findings      []Finding
	Sensitivities []Sensitivity
	// Comparisons is set by CompareClocks.
	Comparisons []Comparison
	// Explanations say why the worst flows lost packets.
	Explanations []string
	// Soundness has an entry for each experiment.
	Soundness []Soundness
	// Warnings say why the numbers may mislead, and which plots are missing.
	Warnings []string
}

// Write draws a folder's report from its tables.
func Write(folder Folder, alternatives []Alternative) (*Report, error) {
	e := folder.Experiment
	t := newTables(folder.Path, e)
	if err := t.writeSummary(); err != nil {
		return nil, err
	}
	r := &Report{Overview: t.overview(), Explanations: t.explain()}
	counts := t.count()
	r.Warnings = counts.warnings(e.Runs())
	if t.judgeRuns(r, counts.lateRuns); folder.Staleness != "" {
		r.doubt(folder.Staleness)
	}
	r.Findings = t.judgeAll(e.Claims)
	if err := cmp.Or(r.weigh(e.Name, alternatives), r.WriteClaims(folder.Path)); err != nil {
		return nil, err
	}
	p := page{Report: r, Folder: folder, Stored: counts.runs}
	plots := plotter{t, r.Findings, &wardrobe{e, map[string][]query.Series{}}}
	for i, plot := range slices.Concat(e.Plots, t.defaultPlots(counts.flows, counts.runs)) {
		drawn := plots.draw(plot)
		if drawn == nil {
			if i < len(e.Plots) {
				r.Warnings = append(r.Warnings, fmt.Sprintf("the plot %q is left out: it has no data, or more than %d series", plot.Name, figure.MaxSeries))
			}
			continue
		}
		svg, err := drawn.Save(filepath.Join(folder.Path, PlotsFolder), units.FileName(plot.Name))
		if err != nil {
			return nil, err
		}
		p.addPlot(plot, svg)
	}
	if t.err != nil {
		return nil, t.err
	}
	return r, p.write(filepath.Join(folder.Path, PageFile))
}

// Add takes in the claims of another experiment.
func (r *Report) Add(other *Report) {
	r.Findings, r.Sensitivities = append(r.Findings, other.Findings...), append(r.Sensitivities, other.Sensitivities...)
	r.Soundness, r.Comparisons = append(r.Soundness, other.Soundness...), append(r.Comparisons, other.Comparisons...)
}

// WriteClaims writes ClaimsFile, AssumptionsFile and ClocksFile into a folder.
func (r *Report) WriteClaims(folder string) error {
	return errors.Join(
		writeFindings(filepath.Join(folder, ClaimsFile), r.Findings), writeSensitivities(filepath.Join(folder, AssumptionsFile), r.Sensitivities),
		writeComparisons(folder, r.Comparisons),
	)
}

type counts struct {
	runs, lateRuns, flows, silentFlows int
}

func (t *tables) count() (c counts) {
	t.scanRuns(nil, func(*row) { c.runs++ })
	lastLate := 0
	t.scan(result.Flows, nil, func(r *row) {
		c.flows++
		if r.dead() {
			c.silentFlows++
		}
		if r.text("kept_up") == "false" && r.run != lastLate {
			c.lateRuns, lastLate = c.lateRuns+1, r.run
		}
	})
	return c
}

func (c counts) warnings(planned int) (warnings []string) {
	if c.runs < planned {
		warnings = append(warnings, fmt.Sprintf("these results are from %d of the experiment's %d runs", c.runs, planned))
	}
	if c.lateRuns > 0 {
		warnings = append(warnings, fmt.Sprintf("in %d of %d runs the machine fell behind the real clock (kept_up is false), and they are included", c.lateRuns, c.runs))
	}
	if c.silentFlows > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of %d flows delivered nothing. They count as 0 in delivery and goodput, and have no delay or hops; %s says why", c.silentFlows, c.flows, result.Losses.File()))
	}
	return warnings
}
