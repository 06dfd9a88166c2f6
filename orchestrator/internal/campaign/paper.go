package campaign

import (
	"context"
	"errors"
	"os"

	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
)

// Part is one of a paper's experiments.
type Part struct {
	Experiment *scenario.Experiment
	// Twin is the same in virtual time, if the two clocks are to be compared.
	Twin *scenario.Experiment
	// Lacking says where to get its data, if that is not there. It is then good only for its claims.
	Lacking string
	// Path is its result folder.
	Path string
}

// Reproduction is what is to be rerun of a paper.
type Reproduction struct {
	Name, Path string
	Parts      []Part
	// Whole is false if only one of its experiments was asked for.
	Whole       bool
	Assumptions bool
}

// Reproduce carries out a paper's experiments, and gathers their claims. If only some runs failed, it returns
// both the report and an error.
func (c *Crew) Reproduce(ctx context.Context, paper Reproduction) (all *report.Report, failures error) {
	all = &report.Report{}
	for _, part := range paper.Parts {
		var (
			r   *report.Report
			err error
		)
		switch e := part.Experiment; {
		case part.Lacking != "":
			c.Say("%s: left out, for want of its data. %s Then name the topology with --data.", e.Name, part.Lacking)
			r = &report.Report{Findings: report.Unmeasured(e.Name, e.Claims)}
		case part.Twin != nil:
			r, err = c.compareClocks(ctx, part)
		case paper.Assumptions:
			r, err = c.TryAssumptions(ctx, e, part.Path)
		default:
			r, err = c.CarryOut(ctx, e, part.Path, Whole)
		}
		if r == nil {
			return nil, err
		}
		all.Add(r)
		failures = errors.Join(failures, err)
		for _, warning := range r.Warnings {
			c.Say("warning: %s: %s", part.Experiment.Name, warning)
		}
	}
	if paper.Whole {
		failures = errors.Join(failures, os.MkdirAll(paper.Path, 0o777), all.WriteClaims(paper.Path))
	}
	c.Say("Results are in %s", paper.Path)
	return all, failures
}
