package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
)

const taskName = "task"

// submit has Slurm run taskCommand, and follows it.
func (x *execution) submit(ctx context.Context, folder *campaign.Folder, p *progress) error {
	const defaultTasks = 100
	program, err := os.Executable()
	if err != nil {
		return err
	}
	path, err := filepath.Abs(folder.Path)
	if err != nil {
		return err
	}
	tasks := min(cmp.Or(x.jobs, defaultTasks), folder.Experiment.Runs())
	job, err := folder.Submit(tasks, x.sbatch, []string{program, taskName, path, strconv.Itoa(tasks)})
	if err != nil {
		return err
	}
	_, _ = fmt.Fprintf(p.out, "%s: waiting for the Slurm job %d\n", folder.Experiment.Name, job)
	return folder.Await(ctx, job, func() { p.reach(folder.Stored(campaign.Whole)) })
}

func taskCommand() *cobra.Command {
	cmd := &cobra.Command{Use: taskName + " DIR TASKS NUMBER", Hidden: true, Args: cobra.ExactArgs(3)}
	x := &execution{jobs: 1, labs: addLabs(cmd)}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		ctx, stop := interruptible()
		defer stop()
		shard, err := campaign.ParseShard(args[2] + "/" + args[1])
		if err != nil {
			return err
		}
		folder, err := campaign.Join(args[0])
		if err != nil {
			return err
		}
		e := folder.Experiment
		if e.RealTime {
			if err := x.labs.gainPrivilege(ctx); err != nil {
				return err
			}
		}
		if cores, err := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")); err == nil && cores > 0 {
			x.jobs = cores
		}
		p := newProgress(folder, shard.Size(e.Runs()), folder.Stored(shard))
		defer p.close()
		if err = folder.Execute(ctx, x.job(e, shard, p)); err == nil && p.failed > 0 {
			err = fmt.Errorf("%s failed", plural(p.failed, "run"))
		}
		return err
	}
	return cmd
}
