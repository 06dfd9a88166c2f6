package cli

import (
	"errors"
	"os/exec"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/lab"
	"meshlab/orchestrator/internal/linux/furnish"
)

func execCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "exec [--lab NAME] NODE -- COMMAND...", Short: "Run a program inside a node", DisableFlagsInUseLine: true}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) < 2 || cmd.ArgsLenAtDash() == 0 || cmd.ArgsLenAtDash() > 1 {
			return errors.New("expected one node, then -- and a command")
		}
		return nil
	}
	labs := addLab(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return labs.exec(args[0], args[1:]) }
	return cmd
}

func (l *labs) exec(name string, command []string) error {
	record, err := l.choice().Live()
	if err != nil {
		return err
	}
	node, err := lab.FindNode(record, name)
	if err != nil {
		return err
	}
	code, err := lab.Exec(record, node, command)
	if err == nil {
		return exitError{code: code}
	}
	return asShell(err)
}

// asShell gives a command that does not start the exit code that a shell would.
func asShell(err error) error {
	if !errors.As(err, new(*exec.Error)) {
		return err
	}
	return exitError{furnish.ShellCode(err), err}
}

func shellCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "shell NODE", Short: "Open a shell inside a node", Args: cobra.ExactArgs(1)}
	labs := addLab(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return labs.exec(args[0], []string{"sh", "-c", `export PS1="$MESHLAB_NODE# "; command -v bash >/dev/null && exec bash --norc; exec sh`})
	}
	return cmd
}
