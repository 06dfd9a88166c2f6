package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
)

func mergeCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Join the results of an experiment's shards",
		Args:  cobra.MinimumNArgs(1),
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write the joined results to `DIR`, which may be one of the shards")
	_ = cmd.MarkFlagRequired("out")
	gate, format := addGate(cmd), addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		shards, err := openShards(args)
		if err != nil {
			return err
		}
		folder, err := campaign.Prepare(out, shards[0].Experiment, false)
		if err != nil {
			return err
		}
		defer folder.Close()
		for _, shard := range shards {
			if err := folder.Merge(shard); err != nil {
				return err
			}
		}
		if versions := folder.Manifest.Versions; len(versions) > 1 {
			say("warning: the runs are from several releases of meshlab: %q", versions)
		}
		r, err := folder.Summarise()
		if err != nil {
			return err
		}
		return gate.conclude(r, errors.Join(printReport(r, out, format), missingRuns(folder)))
	}
	return cmd
}

// openShards checks them all before anything is written.
func openShards(paths []string) ([]*campaign.Folder, error) {
	var shards []*campaign.Folder
	join := campaign.Join
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			return nil, badInput("there is no folder %s", path)
		}
		shard, err := join(path)
		if err != nil {
			return nil, err
		}
		shards = append(shards, shard)
		join = shards[0].JoinShard
	}
	return shards, nil
}

func missingRuns(folder *campaign.Folder) error {
	runs := folder.Experiment.Runs()
	for index := range runs {
		if !folder.Has(index) {
			return fmt.Errorf("%d of %d runs are missing, the first being %s; merge the other shards into %s too",
				runs-folder.Stored(campaign.Whole), runs, folder.Describe(index), folder.Path)
		}
	}
	return nil
}
