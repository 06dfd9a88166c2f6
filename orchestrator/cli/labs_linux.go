package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/lab"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/view"
)

// labs leads a command to the user's labs.
type labs struct{ stateDir, name string }

func addLabs(cmd *cobra.Command) *labs {
	l := &labs{}
	cmd.Flags().StringVar(&l.stateDir, "state-dir", "", "keep the state of labs in `DIR`")
	_ = cmd.Flags().MarkHidden("state-dir")
	return l
}

// addLab is for a command that works on one lab.
func addLab(cmd *cobra.Command) *labs {
	l := addLabs(cmd)
	cmd.Flags().StringVar(&l.name, "lab", "", "the lab's `NAME`, if several are up")
	return l
}

func (l *labs) store() state.Store { return state.StoreAt(l.stateDir) }

func (l *labs) choice() lab.Choice { return lab.Choice{Store: l.store(), Name: l.name} }

func (l *labs) run(ctx context.Context, run *scenario.Run, out trial.Output) error {
	return supervisor.Run(ctx, l.store(), run, out)
}

// gainPrivilege returns nil in a process that can make labs. In another it
// leaves the whole command to one that can, and returns its exit.
func (l *labs) gainPrivilege(ctx context.Context) error {
	if lab.Privileged() {
		return nil
	}
	code, err := lab.Rerun(ctx, l.store())
	if err != nil {
		return err
	}
	return exitError{code: code}
}

// view stays with the lab that is meant now.
func (l *labs) view() (view.Source, error) {
	record, err := l.choice().Live()
	if errors.Is(err, lab.ErrNoLab) {
		return nil, fmt.Errorf("%w, or name a topology or a result folder", err)
	} else if err != nil {
		return nil, blameInput(err)
	}
	l.name = record.Name
	return &view.Lab{Find: l.choice().Live}, nil
}

func blameInput(err error) error {
	if errors.As(err, new(control.Refusal)) {
		return badInput("%w", err)
	}
	return err
}
