package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/lab"
	"meshlab/orchestrator/internal/scenario/document"
)

func upCommand() *cobra.Command {
	var (
		settings []string
		seed     uint32
	)
	cmd := &cobra.Command{Use: "up TOPOLOGY", Short: "Start a lab in real time", Args: cobra.ExactArgs(1)}
	labs, made := addLabs(cmd), addLabFlags(cmd)
	addSeed(cmd, &seed)
	addSet(cmd, &settings)
	wait, timeout := cmd.Flags().Bool("wait", false, "also wait for routes"), addTimeout(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := checkTimeout(*timeout); err != nil {
			return err
		} else if cmd.Flags().Changed("timeout") && !*wait {
			return badInput("--timeout is that of --wait; add that, or remove it")
		}
		ctx, stop := interruptible()
		defer stop()
		var log document.Log
		plan := lab.ReadPlan(args[0], append(settings, made.settings()...), random.Seed(seed), &log)
		if err := vet(&log); err != nil {
			return err
		}
		t := plan.Topology
		shortcoming, err := plan.Up(ctx, labs.store(), announceBuild)
		if err != nil {
			return err
		}
		if shortcoming != "" {
			say("warning: %s", shortcoming)
		}
		fmt.Printf("The lab %s is up, with %s.\n", t.Name, phrase.Count(len(t.Nodes), "node"))
		if labs.name = t.Name; *wait {
			stop() // Ctrl-C now ends only the waiting
			if err := labs.wait(*timeout); err != nil {
				return fmt.Errorf("%w\nThe lab stays up; see \"meshlab status\" and \"meshlab logs\"", err)
			}
		}
		say("Try: meshlab exec %s -- ping -c 3 %s", t.Nodes[0].Name, t.Nodes[len(t.Nodes)-1].Name)
		return nil
	}
	return cmd
}
