//go:build !linux

package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/view"
)

var errNeedsLinux = errors.New(`labs, the real clock and real daemons need Linux, for its namespaces and seccomp; "meshlab run" works here with built-in protocols in virtual time`)

func labCommands() []*cobra.Command {
	return []*cobra.Command{{
		Use: "up", Aliases: []string{"wait", "stations", "exec", "shell", "status", "logs", "capture", "export", "down", "move", "link", "tune", "fail", "restore", "radio", "image"}, Hidden: true, DisableFlagParsing: true,
		RunE: func(*cobra.Command, []string) error { return errNeedsLinux },
	}}
}

type labs struct{ stateDir string }

func addLabs(*cobra.Command) *labs { return &labs{} }

func (*labs) run(context.Context, *scenario.Run, trial.Output) error { return errNeedsLinux }

func (*labs) gainPrivilege(context.Context) error { return errNeedsLinux }

func addLab(*cobra.Command) *labs { return &labs{} }

func (*labs) view() (view.Source, error) {
	return nil, badInput("labs need Linux; name a topology or a result folder")
}
