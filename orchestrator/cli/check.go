package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

type checkOptions struct {
	scenario.Options
	links bool
	seed  uint32
}

func checkCommand() *cobra.Command {
	var o checkOptions
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Check a topology or an experiment, and start nothing",
		Args:  cobra.ExactArgs(1),
		RunE:  func(_ *cobra.Command, args []string) error { return o.check(args[0]) },
	}
	cmd.Flags().BoolVar(&o.links, "links", false, "print the link budget: who hears whom, how strongly, at what rate and goodput")
	addSeed(cmd, &o.seed)
	addSet(cmd, &o.Settings)
	return cmd
}

func (o *checkOptions) check(path string) error {
	var log document.Log
	file := scenario.Open(document.Disk, path, o.Options, &log)
	if file == nil {
		return log.Err()
	}
	var runs string
	if file.IsExperiment() {
		if e := file.Experiment(&log); log.Err() == nil {
			runs = fmt.Sprintf("; %s of %s", phrase.Count(e.Runs(), "run"), phrase.Count(plan.ReviewExperiment(e, &log), "flow"))
		}
	}
	seed := random.Seed(o.seed)
	t := file.Topology(seed, &log)
	if log.Err() != nil {
		return vet(&log)
	}
	if !file.IsExperiment() {
		plan.Review(t, seed, nil, &log)
	}
	_ = vet(&log)
	if o.links {
		if err := printTable(report.LinkBudget(t, seed)); err != nil {
			return err
		}
	}
	fmt.Printf("%s is valid: %s, %s, protocol %s%s\n", path, phrase.Count(len(t.Nodes), "node"), phrase.Count(len(t.Gateways()), "gateway"), t.Routing.Protocol, runs)
	return nil
}
