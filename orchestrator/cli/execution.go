package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
)

// execution holds the flags that say how runs are carried out. They change no result.
type execution struct {
	jobs     int
	replace  bool
	twice    bool
	executor *choice
	sbatch   []string
	labs     *labs
}

const slurmExecutor = "slurm"

func addExecution(cmd *cobra.Command) *execution {
	x := &execution{labs: addLabs(cmd)}
	cmd.Flags().IntVarP(&x.jobs, "jobs", "j", 0, "carry out `N` runs at once (default: one for each core; 100 tasks under Slurm)")
	cmd.Flags().BoolVar(&x.replace, "replace", false, "delete the results in the folder first")
	addTwice(cmd, &x.twice)
	cmd.Flags().StringArrayVar(&x.sbatch, "sbatch", nil, "pass an `OPTION` to sbatch, like --sbatch=--time=60 (repeatable)")
	x.executor = addChoice(cmd, "executor", "where the runs are carried out", "local", "local", slurmExecutor)
	return x
}

func addTwice(cmd *cobra.Command, twice *bool) {
	cmd.Flags().BoolVar(twice, "twice", false, "carry out each run twice, and name the first frame that differs")
}

func (x *execution) crew() *campaign.Crew {
	c := newCrew(x.labs)
	if c.Jobs, c.Replace, c.Twice = x.jobs, x.replace, x.twice; x.executor.value == slurmExecutor {
		c.Cluster = &campaign.Cluster{Options: x.sbatch, TaskCommand: []string{taskName, fmt.Sprint("--twice=", x.twice)}}
	}
	return c
}

func newCrew(l *labs) *campaign.Crew {
	return &campaign.Crew{Version: version, RealTime: l.run, Prepare: l.gainPrivilege, Say: say, Follow: newProgress}
}
