package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign/survey"
	"meshlab/orchestrator/internal/scenario/document"
)

type surveyOptions struct {
	survey.Request
	settings, channels []string
}

func surveyCommand() *cobra.Command {
	o := surveyOptions{Request: survey.Request{Say: say}}
	cmd := &cobra.Command{
		Use:   "survey TOPOLOGY [CHANGED]",
		Short: "Measure what a mesh can carry, where it is fragile, and what a change would gain",
		Long: `Measure what a mesh can carry, where it is fragile, and what a change would gain.

It needs no experiment. For each node it finds the gateway, the hops, and the
throughput alone and with all nodes busy; and it suggests a channel plan.

With a second topology or --set, it surveys the changed mesh, and says what each
node gains or loses against TOPOLOGY as it is.`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(_ *cobra.Command, args []string) error { return o.survey(args) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.Out, "out", "o", "", "write the survey to `DIR` (default out/NAME-survey)")
	flags.IntVar(&o.Seeds, "seeds", survey.DefaultSeeds, "measure under `N` seeds")
	flags.IntVarP(&o.Jobs, "jobs", "j", 0, "carry out `N` runs at once (default: one for each core)")
	flags.StringSliceVar(&o.channels, "channels", nil, "the `LIST` that a plan may move radios to (default: 1,6,11, 36 to 64, 100 to 112, and those in use)")
	addSet(cmd, &o.settings)
	return cmd
}

func (o *surveyOptions) survey(paths []string) (err error) {
	if o.Channels, err = survey.ParseChannels(o.channels); err != nil {
		return badInput("--channels: %w", err)
	}
	var log document.Log
	if len(paths) > 1 || o.settings != nil {
		o.Before = survey.Open(paths[0], nil, &log)
	}
	if log.Err() == nil {
		o.Subject = survey.Open(paths[len(paths)-1], o.settings, &log)
	}
	if err := vet(&log); err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	s, err := o.CarryOut(ctx)
	if err != nil {
		return err
	}
	for i, section := range s.Sections() {
		if i > 0 {
			fmt.Println()
		}
		if err := errors.Join(printLines(section.Lines), printTable(section.Table)); err != nil {
			return err
		}
	}
	for _, caveat := range s.Caveats() {
		say("warning: %s", caveat)
	}
	say("The survey is in %s; open %s, or run: meshlab view %[1]s", s.Out, s.Map())
	return nil
}
