package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/library"
	"meshlab/orchestrator/internal/scenario/topology"
)

type reproduceOptions struct {
	data, out                 string
	full, assumptions, dryRun bool
	clock                     *choice
	lab                       labFlags
	settings                  []string
	seeds                     *seeds
	execution                 *execution
	gate                      gate
}

func reproduceCommand() *cobra.Command {
	var o reproduceOptions
	cmd := &cobra.Command{
		Use:   "reproduce [PAPER]...",
		Short: "Rerun a paper's experiments, and set its figures against the measured ones",
		Long: `Rerun a paper's experiments, and set its figures against the measured ones.

The papers are ` + strings.Join(library.Papers(), ", ") + `; the default is all. PAPER/NAME is one
experiment of a paper. A path such as ./mine is a folder of your own experiments.

With --clock real it runs the paper's testbed experiments with iperf, says first
how long that will take, and sets the results beside those of virtual time.
The same command resumes.`,
		ValidArgs: library.Papers(),
		RunE: func(_ *cobra.Command, args []string) error {
			ctx, stop := interruptible()
			defer stop()
			return o.reproduce(ctx, args)
		},
	}
	cmd.Flags().StringVarP(&o.out, "out", "o", "", "write the results to `DIR` (default out/reproduce, with -real or -docker, and -full)")
	cmd.Flags().BoolVar(&o.dryRun, "dry-run", false, "say how long the real clock will take, and start nothing")
	o.clock, o.lab = addClock(cmd), addLabFlags(cmd)
	cmd.Flags().BoolVar(&o.full, "full", false, "run at the paper's own scale, not the quick one")
	cmd.Flags().StringVar(&o.data, "data", "", "the imported `TOPOLOGY` for experiments whose data does not come with meshlab")
	o.execution, o.gate, o.seeds = addExecution(cmd), addGate(cmd), addSeeds(cmd)
	addAssumptions(cmd, &o.assumptions)
	addSet(cmd, &o.settings)
	return cmd
}

func (o *reproduceOptions) realTime() bool { return o.clock.value == string(scenario.Real) }

func (o *reproduceOptions) inContainers() bool { return o.lab.runtime.value == string(topology.Docker) }

func (o *reproduceOptions) reproduce(ctx context.Context, names []string) error {
	switch err := o.lab.check(o.realTime()); {
	case err != nil:
		return err
	case o.assumptions && o.realTime():
		return badInput("assumptions are tried in virtual time; remove --assumptions, or --clock real")
	case o.dryRun && !o.realTime():
		return badInput("only the real clock's time can be foretold; add --clock real, or remove --dry-run")
	}
	papers, err := o.plan(names)
	if err != nil {
		return err
	}
	crew := o.execution.crew()
	if o.realTime() && !o.dryRun && crew.Cluster == nil { // this may hand over to another process, which would speak again
		if err := crew.Prepare(ctx); err != nil {
			return err
		}
	}
	if o.realTime() {
		forecast(crew, papers)
	}
	if o.dryRun {
		return nil
	}
	var (
		all      report.Report
		failures error
	)
	for _, paper := range papers {
		r, err := crew.Reproduce(ctx, paper)
		if failures = errors.Join(failures, err); r == nil {
			return o.gate.conclude(&all, failures)
		}
		all.Add(r)
		failures = errors.Join(failures, o.print(paper.Name, r))
	}
	if len(papers) > 1 {
		fmt.Printf("\nIn all: %s.\n", report.Tally(all.Findings))
	}
	return o.gate.conclude(&all, failures)
}

func forecast(crew *campaign.Crew, papers []campaign.Reproduction) {
	about := func(length time.Duration) string {
		switch {
		case length < 90*time.Second:
			return phrase.Count(int(length.Seconds()+1), "second")
		case length < 3*time.Hour:
			return phrase.Count(int(length.Round(time.Minute).Minutes()), "minute")
		}
		return phrase.Count(int(length.Round(time.Hour).Hours()), "hour")
	}
	var total time.Duration
	for _, paper := range papers {
		if runs, length := crew.Remaining(paper); runs > 0 {
			say("%s: %s in real time will take about %s", paper.Name, phrase.Count(runs, "run"), about(length))
			total += length
		}
	}
	if total == 0 {
		say("No run in real time is left to do.")
	} else if len(papers) > 1 {
		say("In all, about %s.", about(total))
	}
}

func (o *reproduceOptions) print(paper string, r *report.Report) error {
	scale := "quick scale; --full runs the paper's"
	if o.full {
		scale = "full scale"
	}
	fmt.Printf("\n%s (%s)\n", paper, scale)
	switch {
	case o.inContainers():
		return printTable(report.Clocks(r.Comparisons, "containers"))
	case o.realTime():
		return printTable(report.Clocks(r.Comparisons, "namespaces"))
	}
	return printFindings(r)
}
