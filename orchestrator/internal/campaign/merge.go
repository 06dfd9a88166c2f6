package campaign

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/result"
)

// Merge copies the runs that the folder lacks from another of the same experiment.
func (f *Folder) Merge(from *Folder) error {
	if err := f.matches(from); err != nil {
		return err
	}
	if rounds, _ := f.longerRounds(from); len(rounds) > len(f.Manifest.Rounds) {
		if err := f.setRounds(rounds); err != nil {
			return err
		}
	}
	if err := f.NoteVersions(from.Manifest.Versions...); err != nil {
		return err
	}
	if f.Manifest.Software == nil && from.Manifest.Software != nil {
		f.Manifest.Software = from.Manifest.Software
		if err := f.Manifest.write(f.Path); err != nil {
			return err
		}
	}
	for _, index := range from.listRuns() {
		if f.Has(index) {
			continue
		}
		if err := from.ReadRun(index, func(*result.Table, []string) {}); err != nil {
			return err
		}
		for _, ending := range []string{logEnding, captureEnding, rowsEnding} {
			if err := f.copyRunFile(from, index, ending); err != nil {
				return err
			}
		}
	}
	return nil
}

// listRuns returns those that are stored. A shard has few of all the runs, so they are not asked for one by one.
func (f *Folder) listRuns() (indexes []int) {
	files, _ := fs.Glob(os.DirFS(f.Path), runsFolder+"/*/*"+rowsEnding)
	for _, file := range files {
		number, _ := strconv.Atoi(strings.TrimSuffix(filepath.Base(file), rowsEnding))
		if number >= 1 && number <= f.Experiment.Runs() && f.Has(number-1) {
			indexes = append(indexes, number-1)
		}
	}
	return indexes
}

// JoinShard is Join for another folder of the same experiment, whose sweep need not be checked again.
func (f *Folder) JoinShard(path string) (*Folder, error) {
	shard, err := withManifest(path)
	if err != nil {
		return nil, err
	}
	if err := f.matches(shard); err != nil {
		return nil, err
	}
	shard.Experiment, err = shard.Manifest.grow(f.Experiment, path)
	return shard, err
}

// matches refuses a folder that holds another experiment, or ran other programs.
func (f *Folder) matches(other *Folder) error {
	if !other.Manifest.describes(f.Experiment) {
		return refuse("%s and %s hold different experiments; compare their %s", f.Path, other.Path, ManifestFile)
	}
	if rebuilt := f.Manifest.Software.Rebuilt(other.Manifest.Software); len(rebuilt) > 0 {
		return refuse("%s and %s hold results of different software: %s in between", f.Path, other.Path, haveChanged(rebuilt))
	}
	_, err := f.longerRounds(other)
	return err
}

func (f *Folder) copyRunFile(from *Folder, index int, ending string) error {
	source, err := os.Open(from.runPath(index, ending))
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer source.Close()
	target, err := f.createRunFile(index, ending)
	if err != nil {
		return err
	}
	defer target.Discard()
	if _, err := io.Copy(target, source); err != nil {
		return err
	}
	return target.Commit()
}
