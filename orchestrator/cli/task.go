package cli

import "github.com/spf13/cobra"

const taskName = "task"

func taskCommand() *cobra.Command {
	cmd := &cobra.Command{Use: taskName + " DIR TASKS NUMBER", Hidden: true, Args: cobra.ExactArgs(3)}
	crew := newCrew(addLabs(cmd))
	addTwice(cmd, &crew.Twice)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		ctx, stop := interruptible()
		defer stop()
		return crew.DoTask(ctx, args[0], args[1], args[2])
	}
	return cmd
}
