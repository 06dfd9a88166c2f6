package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/query"
)

type runOptions struct {
	scenario.Options
	out, shard                   string
	dryRun, capture, assumptions bool
	clock, format                *choice
	seeds                        *seeds
	lab                          labFlags
	execution                    *execution
	gate                         gate
}

func runCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run EXPERIMENT",
		Short: "Run an experiment, and write its tables, plots and report",
		Long: `Run an experiment, and write its tables, plots and report.

Each finished run is stored, so the same command resumes a campaign that was
stopped. EXPERIMENT may also be the manifest.json of earlier results.`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return o.run(args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.out, "out", "o", "", "write the results to `DIR` (default out/NAME, or the next free out/NAME-2, ...)")
	flags.StringVar(&o.shard, "shard", "1/1", "run only the part `i/n`, for meshlab merge")
	flags.BoolVar(&o.dryRun, "dry-run", false, "list the runs, and start nothing")
	flags.BoolVar(&o.capture, "capture", false, "keep each run's frames as pcapng, under runs/")
	flags.BoolVar(&o.Quick, "quick", false, "apply the experiment's quick: block")
	o.clock = addClock(cmd)
	o.lab, o.execution, o.gate = addLabFlags(cmd), addExecution(cmd), addGate(cmd)
	o.seeds, o.format = addSeeds(cmd), addFormat(cmd)
	addAssumptions(cmd, &o.assumptions)
	addSet(cmd, &o.Settings)
	return cmd
}

func (o *runOptions) run(path string) error {
	campaign.PrepareHeap()
	shard, err := campaign.ParseShard(o.shard)
	if err != nil {
		return badInput("--shard: %w", err)
	}
	o.Settings = append(o.Settings, clockSettings(o.clock)...)
	if o.capture {
		o.Settings = append(o.Settings, "capture=true")
	}
	o.Settings = slices.Concat(o.Settings, o.lab.settings(), o.seeds.settings())
	e, err := loadExperiment(document.Disk, path, o.Options)
	if err == nil {
		err = o.lab.check(e.RealTime)
	}
	switch {
	case err != nil:
		return err
	case o.assumptions && (e.Assumptions == nil || e.Claims == nil):
		return badInput("--assumptions has nothing to try: the experiment needs both assumptions and claims")
	case o.assumptions && shard != campaign.Whole:
		return badInput("--assumptions needs all runs; remove it, or --shard")
	case o.dryRun:
		return listRuns(e, shard, o.format)
	}
	if o.out == "" {
		o.out = campaign.Below("out", e.Name)
		if shard != campaign.Whole {
			o.out += fmt.Sprintf("-shard-%d-of-%d", shard.Number, shard.Count)
		}
		if !o.execution.replace {
			o.out = campaign.Vacancy(o.out, e)
		}
	}
	ctx, stop := interruptible() // until here, Ctrl-C has nothing to put in order
	defer stop()
	var r *report.Report
	if o.assumptions {
		r, err = o.execution.crew().TryAssumptions(ctx, e, o.out)
	} else {
		r, err = o.execution.crew().CarryOut(ctx, e, o.out, shard)
	}
	if r != nil {
		err = cmp.Or(err, printReport(r, o.out, o.format))
	}
	return o.gate.conclude(r, err)
}

func listRuns(e *scenario.Experiment, shard campaign.Shard, format *choice) error {
	defer say("%s: %s; nothing was started", e.Name, phrase.Count(shard.Size(e.Runs()), "run"))
	rows := [][]string{slices.Concat([]string{"run", query.SeedKey}, e.Keys)}
	for index := range shard.Of(e.Runs()) {
		seed, labels := e.Identify(index)
		rows = append(rows, append([]string{strconv.Itoa(index + 1), fmt.Sprint(seed)}, labels...))
	}
	if format.value == jsonFormat {
		return printJSON(report.Objects(rows[0], rows[1:]))
	}
	_, err := os.Stdout.Write(result.CSV(rows))
	return err
}
