package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/library"
)

type reproduceOptions struct {
	data              string
	out               string
	full, assumptions bool
	settings          []string
	seeds             *seeds
	execution         *execution
	gate              gate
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
	cmd.Flags().StringVarP(&o.out, "out", "o", "", "write the results to `DIR` (default out/reproduce, or out/reproduce-full)")
	cmd.Flags().BoolVar(&o.full, "full", false, "run at the paper's own scale, not the quick one")
	cmd.Flags().StringVar(&o.data, "data", "", "the imported `TOPOLOGY` for experiments whose data does not come with meshlab")
	o.execution, o.gate, o.seeds = addExecution(cmd), addGate(cmd), addSeeds(cmd)
	addAssumptions(cmd, &o.assumptions)
	addSet(cmd, &o.settings)
	return cmd
}

func (o *reproduceOptions) reproduce(ctx context.Context, names []string) error {
	if len(names) == 0 {
		names = library.Papers()
	}
	o.settings = append(o.settings, o.seeds.settings()...)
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
	scale := "quick scale; --full runs the paper's"
	if o.full {
		scale = "full scale"
	}
	var (
		all      report.Report
		failures error
	)
	for _, paper := range papers {
		r, err := o.execution.crew().Reproduce(ctx, paper, campaign.Reproduction{Load: o.load, Out: o.out, Assumptions: o.assumptions})
		if failures = errors.Join(failures, err); r == nil {
			return o.gate.conclude(&all, failures)
		}
		fmt.Printf("\n%s (%s)\n", paper.Name, scale)
		all.Add(r)
		failures = errors.Join(failures, printFindings(r))
	}
	if len(papers) > 1 {
		fmt.Printf("\nIn all: %s.\n", report.Tally(all.Findings))
	}
	return o.gate.conclude(&all, failures)
}

// load also returns where to get the experiment's data, if that is lacking. The experiment is then good only for its claims.
func (o *reproduceOptions) load(source document.Source, path string) (e *scenario.Experiment, lacking string, err error) {
	options := scenario.Options{Quick: !o.full, Settings: o.settings}
	if file := scenario.Open(source, path, scenario.Options{}, &document.Log{}); file != nil && file.Data() != "" {
		if o.data == "" {
			return file.Experiment(&document.Log{}), file.Data(), nil
		}
		whole, _ := filepath.Abs(o.data)
		options.Settings = append([]string{"topology=" + strconv.Quote(whole)}, o.settings...)
	}
	e, err = loadExperiment(source, path, options)
	return e, "", err
}
