package campaign

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/campaign/slurm"
)

// A cluster's tasks store their runs straight in the folder, which all its
// machines must see. The job is noted there, so that a command which was killed
// while it waited can be given again without submitting a second one.
const (
	clusterFolder = "slurm"
	jobFile       = "job"
	jobName       = "meshlab"
)

// clusterPath returns the folder with the tasks' logs.
func (f *Folder) clusterPath() string { return filepath.Join(f.Path, clusterFolder) }

// activeJob returns the job that is working in a folder, if there is one.
func activeJob(path string) (job slurm.Job, active bool, err error) {
	dir, _ := filepath.Abs(filepath.Join(path, clusterFolder))
	text, _ := os.ReadFile(filepath.Join(dir, jobFile))
	if job, err = slurm.ParseJob(string(text)); err != nil {
		return job, false, nil //nolint:nilerr // no job has been noted
	}
	if active, err = job.Active(jobName, dir); err != nil {
		err = fmt.Errorf("cannot tell whether the Slurm job %v is still working in %s: %w\nIf it is not, delete %s", job, path, err, filepath.Join(dir, jobFile))
	}
	return job, active, err
}

// submit starts an array of tasks that each run command, or returns the folder's active job.
func (f *Folder) submit(tasks int, options, command []string) (slurm.Job, error) {
	job, active, err := activeJob(f.Path)
	if active || err != nil {
		return job, err
	}
	dir, err := filepath.Abs(f.clusterPath())
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	for index := range f.Experiment.Runs() { // a note must tell of this job
		err = cmp.Or(err, f.noteFailure(index, "", nil))
	}
	if err == nil {
		job, err = slurm.Array{Name: jobName, Tasks: tasks, Folder: dir, Options: options, Command: command}.Submit()
	}
	if err != nil {
		return job, err
	}
	return job, atomicfile.Write(filepath.Join(dir, jobFile), fmt.Appendln(nil, job))
}

// await returns when a job has ended, and what its tasks have written can be seen.
func (f *Folder) await(ctx context.Context, job slurm.Job, p Progress) error {
	// NFS may remember for a minute that a file was missing.
	const cached = 65 * time.Second
	settled := func() bool {
		f.refresh()
		p.Reach(f.Stored(Whole))
		for index := range f.Experiment.Runs() {
			if !f.Has(index) {
				if _, noted := f.failure(index); !noted {
					return false
				}
			}
		}
		return true
	}
	if err := job.Wait(ctx, settled, p.Say); err != nil {
		return err
	}
	if !settled() {
		p.Say(fmt.Sprintf("the job has ended, and some runs are not there; waiting up to %v for the file system to show them", cached))
	}
	for deadline := time.Now().Add(cached); !settled() && time.Now().Before(deadline) && ctx.Err() == nil; {
		time.Sleep(250 * time.Millisecond)
	}
	return cmp.Or(os.Remove(filepath.Join(f.clusterPath(), jobFile)), context.Cause(ctx))
}

// Cluster says how Slurm is asked.
type Cluster struct {
	// Options go to sbatch.
	Options []string
	// TaskCommand is this program's command that calls Crew.DoTask, with its flags.
	TaskCommand []string
}

// submit has Slurm run the tasks, and follows them.
func (c *Crew) submit(ctx context.Context, folder *Folder, p Progress) error {
	const defaultTasks = 100
	program, err := os.Executable()
	if err != nil {
		return err
	}
	path, err := filepath.Abs(folder.Path)
	if err != nil {
		return err
	}
	tasks := min(cmp.Or(c.Jobs, defaultTasks), folder.Experiment.Runs())
	job, err := folder.submit(tasks, c.Cluster.Options, slices.Concat([]string{program}, c.Cluster.TaskCommand, []string{path, strconv.Itoa(tasks)}))
	if err != nil {
		return err
	}
	p.Say(fmt.Sprintf("%s: waiting for the Slurm job %v", folder.Experiment.Name, job))
	return folder.await(ctx, job, p)
}

// DoTask carries out one task of an array.
func (c Crew) DoTask(ctx context.Context, path, tasks, number string) error {
	shard, err := ParseShard(number + "/" + tasks)
	if err != nil {
		return err
	}
	folder, err := Join(path)
	if err != nil {
		return err
	}
	e := folder.Experiment
	if e.HasKernels {
		if err := c.Prepare(ctx); err != nil {
			return err
		}
	}
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	c.Jobs = max(1, cores)
	total := shard.Size(e.Runs())
	p := c.Follow(folder, total, folder.Stored(shard))
	defer p.Close()
	if err := folder.executeAll(ctx, c.job(e, shard, p)); err != nil {
		return err
	}
	if failed := total - folder.Stored(shard); failed > 0 {
		return fmt.Errorf("%s failed", phrase.Count(failed, "run"))
	}
	return nil
}
