package cli

import (
	"context"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/sim/guest"
)

func labCommands() []*cobra.Command {
	hidden := func(name string, run func(ctx context.Context) error) *cobra.Command {
		return &cobra.Command{Use: name, Hidden: true, RunE: func(*cobra.Command, []string) error {
			ctx, stop := interruptible()
			defer stop()
			return run(ctx)
		}}
	}
	commands := []*cobra.Command{
		upCommand(), waitCommand(), stationsCommand(), execCommand(), shellCommand(), statusCommand(), logsCommand(), captureCommand(), exportCommand(), downCommand(),
		moveCommand(), linkCommand(), tuneCommand(), powerCommand(control.Fail), powerCommand(control.Restore), radioCommand(), imageCommand(),
		hidden(supervisor.Command, supervisor.Supervise), hidden(supervisor.IdleCommand, supervisor.Idle), hidden(guest.ProbeCommand, guest.Probe),
		{Use: daemon.BatmanAdv, Hidden: true, Args: cobra.ExactArgs(2), RunE: func(_ *cobra.Command, args []string) error {
			ctx, stop := interruptible()
			defer stop()
			return supervisor.KeepBatman(ctx, args[0], args[1])
		}},
		{Use: supervisor.AgentCommand, Hidden: true, RunE: func(*cobra.Command, []string) error { return supervisor.ServeAgent() }},
		{Use: supervisor.ProbeCommand, Hidden: true, RunE: func(*cobra.Command, []string) error { return supervisor.ServeProbe() }},
		{Use: furnish.BecomeCommand, Hidden: true, Args: cobra.MinimumNArgs(1), RunE: func(_ *cobra.Command, args []string) error { return asShell(furnish.Become(args)) }},
	}
	for _, cmd := range commands {
		run := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error { return blameInput(run(cmd, args)) }
	}
	return commands
}
