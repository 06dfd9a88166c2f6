package campaign

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario"
)

// assumptionsFolder has a result folder for each assumption that has been tried.
const assumptionsFolder = "assumptions"

// resultsOf returns where the runs under an assumption's other values belong: in the experiment's own folder, if
// only the claims differ.
func resultsOf(a scenario.Assumption, e *scenario.Experiment, path string) (*Folder, error) {
	other, err := e.Assuming(a)
	if err == nil && other.File.Fingerprint() != e.File.Fingerprint() {
		path = Vacancy(Below(filepath.Join(path, assumptionsFolder), a.Name), other)
	}
	if m, _ := readManifest(path); err == nil && m != nil && m.describes(other) {
		other, err = m.grow(other, path)
	}
	return &Folder{Path: path, Experiment: other}, err
}

// TryAssumptions is like CarryOut for all runs, and then repeats them under each assumption's other values.
func (c *Crew) TryAssumptions(ctx context.Context, e *scenario.Experiment, path string) (*report.Report, error) {
	r, err := c.CarryOut(ctx, e, path, Whole)
	if err != nil || e.Claims == nil || e.Assumptions == nil {
		return r, err
	}
	for _, a := range e.Assumptions {
		other, err := resultsOf(a, e, path)
		if err == nil && other.Path != path {
			c.Say("%s: without the assumption %s", e.Name, a.Name)
			_, err = c.CarryOut(ctx, other.Experiment, other.Path, Whole)
		}
		if err != nil {
			return nil, fmt.Errorf("without the assumption %s: %w", a.Name, err)
		}
	}
	folder, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	return folder.draw()
}

// alternatives finds the results of each assumption, as it is stated now.
func (f *Folder) alternatives() (all []report.Alternative, err error) {
	for _, a := range f.Experiment.Assumptions {
		other, err := resultsOf(a, f.Experiment, f.Path)
		if err != nil {
			return nil, err
		}
		found := report.Folder{Experiment: other.Experiment}
		if _, err := os.Stat(filepath.Join(other.Path, report.PageFile)); other.Path == f.Path || err == nil && other.Stored(Whole) == other.Experiment.Runs() {
			found.Path = other.Path
		}
		all = append(all, report.Alternative{Assumption: a, Folder: found})
	}
	return all, nil
}
