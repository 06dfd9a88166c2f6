package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario"
)

func waitCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "wait", Short: "Wait until every pair that the links allow has a working path", Args: cobra.NoArgs}
	labs, timeout := addLab(cmd), addTimeout(cmd)
	cmd.RunE = func(*cobra.Command, []string) error { return labs.wait(*timeout) }
	return cmd
}

func addTimeout(cmd *cobra.Command) *time.Duration {
	return cmd.Flags().Duration("timeout", scenario.DefaultTimeout, "give up waiting after this time")
}

func checkTimeout(timeout time.Duration) error {
	if timeout <= 0 {
		return badInput("--timeout must be above 0, like 2m")
	}
	return nil
}

func (l *labs) wait(timeout time.Duration) error {
	if err := checkTimeout(timeout); err != nil {
		return err
	}
	began := time.Now()
	pairs, err := l.choice().Wait(timeout)
	if err == nil {
		fmt.Printf("Every pair that the links allow has a path: %s, after %.1f s.\n", phrase.Count(pairs, "pair"), time.Since(began).Seconds())
	}
	return err
}
