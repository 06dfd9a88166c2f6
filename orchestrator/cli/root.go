// Package cli is meshlab's command line, one file for each command. A command
// parses, calls and prints; the logic lives in the packages that it calls.
package cli

import (
	"os"

	"github.com/spf13/cobra"
)

// Main runs the command in os.Args, and returns the exit code.
func Main() int {
	parsed := false
	root := &cobra.Command{
		Use:           "meshlab",
		Short:         "A wireless mesh testbed: one 802.11 model, in virtual and in real time",
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmd.ValidateRequiredFlags(); err != nil {
				return err
			}
			parsed = true
			return applyPreferences(cmd)
		},
	}
	root.AddCommand(runCommand(), checkCommand(), surveyCommand(), reportCommand(), viewCommand(), initCommand(), versionCommand(), mergeCommand(), reproduceCommand(), importCommand(), schemaCommand(), doctorCommand(), taskCommand())
	root.AddCommand(append(labCommands(), excelCommand())...)
	if root.SetFlagErrorFunc(suggestFlag); len(os.Args) > 1 {
		suggestCommand(root, os.Args[1])
	}
	cmd, err := root.ExecuteC()
	if err != nil && !parsed {
		err = badInput("%w\nUsage: %s\nSee \"%s --help\".", err, cmd.UseLine(), cmd.CommandPath())
	}
	return exitCode(err)
}
