// Package cli is meshlab's command line, one file for each command. A command
// parses, calls and prints; the logic lives in the packages that it calls.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/scenario/document"
)

// The exit codes.
const (
	exitFailure  = 1
	exitBadInput = 2
)

// exitError ends the program with a code of its own. Without an error it does so silently.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string { return fmt.Sprint(e.err) }

func badInput(format string, args ...any) error {
	return exitError{exitBadInput, fmt.Errorf(format, args...)}
}

var errInterrupted = errors.New("interrupted")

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
	addShortOut(root)
	if root.SetFlagErrorFunc(suggestFlag); len(os.Args) > 1 {
		suggestCommand(root, os.Args[1])
	}
	cmd, err := root.ExecuteC()
	if err != nil && !parsed {
		err = badInput("%w\nUsage: %s\nSee \"%s --help\".", err, cmd.UseLine(), cmd.CommandPath())
	}
	return exitCode(err)
}

func exitCode(err error) int {
	if err == nil {
		return 0
	}
	if problems, ok := errors.AsType[document.Problems](err); ok {
		say("%v", problems)
		return exitBadInput
	}
	exit, own := errors.AsType[exitError](err)
	if !own || exit.err != nil {
		say("meshlab: %v", err)
	}
	switch {
	case own:
		return exit.code
	case errors.As(err, new(campaign.Refusal)):
		return exitBadInput
	}
	return exitFailure
}

// interruptible returns a context that the first Ctrl-C, SIGTERM or hang-up
// ends. A second one ends the process.
func interruptible() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // nohup must keep working
			signal.Notify(signals, s)
		}
	}
	go func() {
		select {
		case <-signals:
			cancel(errInterrupted)
			signal.Reset(os.Interrupt)
		case <-ctx.Done():
			signal.Stop(signals)
		}
	}()
	return ctx, func() { cancel(nil) }
}
