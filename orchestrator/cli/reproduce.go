package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/atomicfile"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/library"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
)

type reproduceOptions struct {
	out       string
	full      bool
	settings  []string
	execution *execution
	gate      gate
}

func reproduceCommand() *cobra.Command {
	var o reproduceOptions
	cmd := &cobra.Command{
		Use:   "reproduce [PAPER]...",
		Short: "Rerun a paper's experiments, and set its figures against the measured ones",
		Long: `Rerun a paper's experiments, and set its figures against the measured ones.

The papers are ` + strings.Join(library.Papers(), ", ") + `; the default is all. PAPER/NAME is one
experiment of a paper. A path such as ./mine is a folder of your own experiments.`,
		ValidArgs: library.Papers(),
		RunE: func(_ *cobra.Command, args []string) error {
			ctx, stop := interruptible()
			defer stop()
			return o.reproduce(ctx, args)
		},
	}
	cmd.Flags().StringVar(&o.out, "out", "", "write the results to `DIR` (default out/reproduce, or out/reproduce-full)")
	cmd.Flags().BoolVar(&o.full, "full", false, "run at the paper's own scale, not the quick one")
	o.execution, o.gate = addExecution(cmd), addGate(cmd)
	addSet(cmd, &o.settings)
	return cmd
}

func (o *reproduceOptions) reproduce(ctx context.Context, names []string) error {
	if len(names) == 0 {
		names = library.Papers()
	}
	var papers []library.Paper
	for _, name := range names {
		paper, err := library.Find(name)
		if err != nil {
			return badInput("%w", err)
		}
		papers = append(papers, paper)
	}
	if o.out == "" {
		if o.out = filepath.Join("out", "reproduce"); o.full {
			o.out += "-full"
		}
	}
	var all []report.Finding
	var failures error
	for _, paper := range papers {
		findings, err := o.reproducePaper(ctx, paper)
		if all, failures = append(all, findings...), errors.Join(failures, err); findings == nil && err != nil {
			return failures
		}
	}
	if len(papers) > 1 {
		fmt.Printf("\nIn all: %s.\n", report.Tally(all))
	}
	return errors.Join(failures, o.gate.check(all))
}

// reproducePaper returns both findings and an error if only some runs failed.
func (o *reproduceOptions) reproducePaper(ctx context.Context, paper library.Paper) (findings []report.Finding, failures error) {
	var experiments []*scenario.Experiment
	for _, file := range paper.Files {
		e, err := loadExperiment(paper.Source, file, scenario.Options{Quick: !o.full, Settings: o.settings})
		if err != nil {
			return nil, err
		}
		experiments = append(experiments, e)
	}
	dir := filepath.Join(o.out, paper.Name)
	for i, e := range experiments {
		r, err := o.execution.carryOut(ctx, e, filepath.Join(dir, library.Stem(paper.Files[i])), campaign.Whole)
		if r == nil {
			return nil, err
		}
		findings, failures = append(findings, r.Findings...), errors.Join(failures, err)
		for _, warning := range r.Warnings {
			say("warning: %s: %s", e.Name, warning)
		}
	}
	scale := "quick scale; --full runs the paper's"
	if o.full {
		scale = "full scale"
	}
	fmt.Printf("\n%s (%s)\n", paper.Name, scale)
	failures = errors.Join(failures, printFindings(findings))
	if paper.Whole {
		var text bytes.Buffer
		failures = errors.Join(failures, cmp.Or(report.WriteFindings(&text, findings), atomicfile.Write(filepath.Join(dir, campaign.ClaimsFile), text.Bytes())))
	}
	say("Results are in %s", dir)
	return findings, failures
}
