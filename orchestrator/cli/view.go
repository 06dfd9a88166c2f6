package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/view"
)

type viewOptions struct {
	scenario.Options
	labs *labs
	port uint16
	run  int
	seed uint32
}

func viewCommand() *cobra.Command {
	var o viewOptions
	cmd := &cobra.Command{
		Use:   "view [RESULTS | SURVEY | TOPOLOGY]",
		Short: "Show a lab, a finished run, a survey or a topology in the browser",
		Long: `Show a lab, a finished run, a survey or a topology in the browser.

It prints an address, and serves the page there until Ctrl-C. Without an
argument it shows the lab that is up.`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.serve(cmd, args) },
	}
	o.labs = addLab(cmd)
	cmd.Flags().Uint16Var(&o.port, "port", 0, "listen on this `PORT` of 127.0.0.1 (default: any that is free)")
	cmd.Flags().IntVar(&o.run, "run", 0, "start with run `N` of the results (default: the first)")
	addSeed(cmd, &o.seed)
	addSet(cmd, &o.Settings)
	return cmd
}

func (o *viewOptions) serve(cmd *cobra.Command, args []string) error {
	source, err := o.open(cmd, args)
	if err != nil {
		return err
	}
	server, err := view.Listen(o.port, source)
	if err != nil {
		return fmt.Errorf("%w; choose another --port", err)
	}
	ctx, stop := interruptible()
	defer stop()
	fmt.Println(server.URL())
	say("Open this address in a browser. Ctrl-C ends the view.")
	return server.Serve(ctx)
}

func (o *viewOptions) open(cmd *cobra.Command, args []string) (view.Source, error) {
	refuse := func(what string, flags ...string) error {
		if i := slices.IndexFunc(flags, cmd.Flags().Changed); i >= 0 {
			return badInput("--%s has no meaning for %s; remove it", flags[i], what)
		}
		return nil
	}
	if len(args) == 0 {
		if err := refuse("a lab", "run", "seed", "set"); err != nil {
			return nil, err
		}
		return o.labs.view()
	}
	path := args[0]
	if name := filepath.Base(path); name == campaign.ManifestFile || name == report.PageFile {
		path = filepath.Dir(path)
	}
	if filepath.Base(path) == result.SurveyFile {
		path = filepath.Dir(path)
	}
	survey := filepath.Join(path, result.SurveyFile)
	if _, err := os.Stat(survey); err == nil {
		if err := refuse("a survey", "run", "seed", "set"); err != nil {
			return nil, err
		}
		t, err := o.topology(filepath.Join(path, result.SurveyTopologyFile))
		if err != nil {
			return nil, err
		}
		return view.OfSurvey(t, survey)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		folder, err := campaign.Join(path)
		if err = cmp.Or(err, refuse("results", "seed", "set")); err != nil {
			return nil, err
		}
		return view.OfResults(folder, o.run)
	}
	t, err := o.topology(path)
	if err = cmp.Or(err, refuse("a topology", "run")); err != nil {
		return nil, err
	}
	return view.OfTopology(t, random.Seed(o.seed)), nil
}

func (o *viewOptions) topology(path string) (*topology.Topology, error) {
	var log document.Log
	file := scenario.Open(document.Disk, path, o.Options, &log)
	if file == nil {
		return nil, log.Err()
	}
	t := file.Topology(random.Seed(o.seed), &log)
	return t, vet(&log)
}
