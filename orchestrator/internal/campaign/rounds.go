package campaign

import (
	"context"
	"slices"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
)

// decide adds rounds of seeds to a complete folder, until its claims are decided or have all the seeds that they may.
// Each round is in the manifest before it starts, so that a campaign that is resumed takes the same decisions.
func (c *Crew) decide(ctx context.Context, folder *Folder) error {
	for e := folder.Experiment; e.NextRound(e.Claims) != nil && folder.Stored(Whole) == e.Runs(); e = folder.Experiment {
		if err := folder.WriteTables(); err != nil {
			return err
		}
		undecided, err := report.Undecided(folder.forReport())
		round := e.NextRound(undecided)
		if err != nil || round == nil {
			return err
		}
		if err := folder.setRounds(append(slices.Clip(e.Rounds), round)); err != nil {
			return err
		}
		c.Say("%s: %s, for %s", e.Name, phrase.Count(folder.Experiment.Runs()-e.Runs(), "more run"), phrase.Count(len(undecided), "undecided claim"))
		if err := c.work(ctx, folder, Whole); err != nil {
			return err
		}
	}
	return nil
}

// setRounds also writes the manifest.
func (f *Folder) setRounds(rounds []scenario.Round) error {
	e, err := f.Experiment.After(rounds)
	if err != nil {
		return err
	}
	f.Experiment, f.Manifest.Rounds, f.Manifest.Runs = e, rounds, e.Runs()
	return f.Manifest.write(f.Path)
}

// longerRounds returns the rounds of whichever folder has gone further, unless the two have gone different ways.
func (f *Folder) longerRounds(other *Folder) ([]scenario.Round, error) {
	shorter, longer := f.Manifest.Rounds, other.Manifest.Rounds
	if len(shorter) > len(longer) {
		shorter, longer = longer, shorter
	}
	if !slices.EqualFunc(shorter, longer[:len(shorter)], slices.Equal) {
		return nil, refuse("%s and %s have added seeds for different claims, so their runs' numbers differ; keep one of them", f.Path, other.Path)
	}
	return longer, nil
}
