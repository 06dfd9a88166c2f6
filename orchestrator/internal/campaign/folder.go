// Package campaign carries out an experiment's runs and keeps them in a result
// folder. Each run is a file of its own, so that a campaign can be stopped,
// resumed, split and merged, and still give the same tables. The package does
// not know how a run is carried out, nor how its report is drawn.
package campaign

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/units"
)

const (
	runsFolder = "runs"
	lockFile   = ".lock"
)

// Folder is a result folder.
type Folder struct {
	Path       string
	Manifest   *Manifest
	Experiment *scenario.Experiment
	lock       *flock.Flock
}

// Open opens a folder that holds results, and keeps other processes from doing so.
func Open(path string) (*Folder, error) {
	f, err := Join(path)
	if err != nil {
		return nil, err
	}
	return f, f.acquire()
}

// Join is like Open, but only for reading and adding runs, which needs no lock and no Close.
func Join(path string) (*Folder, error) {
	f, err := withManifest(path)
	if err != nil {
		return nil, err
	}
	f.Experiment, err = f.Manifest.experiment(path)
	return f, err
}

// withManifest leaves the experiment to its caller.
func withManifest(path string) (*Folder, error) {
	m, err := readManifest(path)
	if err != nil {
		return nil, err
	}
	if m == nil {
		return nil, refuse("%s is not a result folder: it has no %s", path, ManifestFile)
	}
	return &Folder{Path: path, Manifest: m}, nil
}

// Prepare opens a folder for an experiment's results: a new one, or one that
// holds some of them already. With replace, it first deletes the results there.
func Prepare(path string, e *scenario.Experiment, replace bool) (*Folder, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return nil, refuse("%s is a file; name a folder for the results", path)
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	f := &Folder{Path: path, Experiment: e}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	if err := f.claim(replace); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *Folder) claim(replace bool) error {
	e, _ := f.Experiment.After(nil) // only this folder's own rounds count
	earlier, err := readManifest(f.Path)
	if err != nil {
		return err
	}
	f.Manifest = &Manifest{Format: Format, Name: e.Name, Seeds: e.Seeds, Bundle: e.File.Bundle()}
	switch {
	case earlier == nil:
		if name := occupant(f.Path); name != "" {
			return refuse("%s has a %s, but no %s that says where it came from; move it away, or choose another --out", f.Path, name, ManifestFile)
		}
	case replace:
		for _, name := range products() {
			err = errors.Join(err, os.RemoveAll(filepath.Join(f.Path, name)))
		}
	case earlier.describes(e):
		f.Manifest.Versions, f.Manifest.Software = earlier.Versions, earlier.Software
		e, err = earlier.grow(e, f.Path)
	case occupant(f.Path) != "":
		return refuse("%s holds results of a different experiment, or of this one before a change; choose another --out, or delete them with --replace", f.Path)
	default: // the notes on runs that failed
		err = errors.Join(os.RemoveAll(filepath.Join(f.Path, runsFolder)), os.RemoveAll(filepath.Join(f.Path, result.Runs.File())))
	}
	if err != nil {
		return err
	}
	return f.setRounds(e.Rounds)
}

// products lists all that meshlab puts in a folder beside the manifest.
func products() []string {
	names := []string{report.PageFile, report.SummaryFile, report.ClaimsFile, report.AssumptionsFile, report.PlotsFolder, assumptionsFolder, clusterFolder, runsFolder}
	for _, table := range result.Tables {
		names = append(names, table.File())
	}
	return names
}

// occupant names something in a folder that results would overwrite. A campaign
// that stored no run leaves none.
func occupant(path string) string {
	_, foreign := os.Stat(filepath.Join(path, ManifestFile))
	isNote := func(name string) bool {
		return foreign == nil && (name == result.Runs.File() || strings.HasSuffix(name, failureEnding))
	}
	for _, name := range products() {
		found := false
		_ = filepath.WalkDir(filepath.Join(path, name), func(_ string, entry fs.DirEntry, err error) error {
			if found = err == nil && !entry.IsDir() && !atomicfile.IsLeftover(entry.Name()) && !isNote(entry.Name()); found {
				return fs.SkipAll
			}
			return nil
		})
		if found {
			return name
		}
	}
	return ""
}

// Vacancy returns the first of base, base-2, base-3 and so on that holds the
// experiment's results with the present software, or else the first that holds none.
func Vacancy(base string, e *scenario.Experiment) string {
	for n, path := 2, base; ; n, path = n+1, base+"-"+strconv.Itoa(n) {
		m, err := readManifest(path)
		if m != nil && m.describes(e) && len((&Folder{Path: path, Manifest: m, Experiment: e}).outdated()) == 0 || occupant(path) == "" && !errors.As(err, new(Refusal)) {
			return path
		}
	}
}

// Below returns the path of a result folder with a name, which every system allows, unless it exists without.
func Below(parent, name string) string {
	if m, _ := readManifest(filepath.Join(parent, name)); m != nil {
		return filepath.Join(parent, name)
	}
	return filepath.Join(parent, units.FileName(name))
}

func (f *Folder) acquire() error {
	f.lock = flock.New(filepath.Join(f.Path, lockFile), flock.SetPermissions(0o666))
	// Some file systems have no locks, and some folders are read-only. Neither
	// is a reason to refuse: every file is written atomically.
	if locked, err := f.lock.TryLock(); err == nil && !locked {
		return fmt.Errorf("another meshlab is working in %s; wait for it, or choose another folder", f.Path)
	}
	return nil
}

// Close lets other processes open the folder.
func (f *Folder) Close() { _ = f.lock.Close() }

// sweep removes the unfinished files of a process that was killed.
func (f *Folder) sweep() error {
	return filepath.WalkDir(f.Path, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return nil //nolint:nilerr // what cannot be read is not meshlab's
		case entry.IsDir() && filepath.Dir(path) == filepath.Clean(f.Path) && path != f.Path && !slices.Contains(products(), entry.Name()):
			return fs.SkipDir
		case atomicfile.IsLeftover(entry.Name()):
			return os.Remove(path)
		}
		return nil
	})
}

// NoteVersions records that these releases have stored runs here.
func (f *Folder) NoteVersions(versions ...string) error {
	before := len(f.Manifest.Versions)
	for _, version := range versions {
		if !slices.Contains(f.Manifest.Versions, version) {
			f.Manifest.Versions = append(f.Manifest.Versions, version)
		}
	}
	if len(f.Manifest.Versions) == before {
		return nil
	}
	return f.Manifest.write(f.Path)
}

// runPath returns a run's file, with the given ending. Runs count from 1 there.
func (f *Folder) runPath(index int, ending string) string {
	return filepath.Join(f.Path, runsFolder, fmt.Sprintf("%03d", index/1000), fmt.Sprintf("%06d%s", index+1, ending))
}

// Has reports whether a run is stored.
func (f *Folder) Has(index int) bool {
	_, err := os.Stat(f.runPath(index, rowsEnding))
	return err == nil
}

// refresh has a network file system look again for the files that it remembers as missing, which it does when their
// folder is opened.
func (f *Folder) refresh() {
	_, _ = os.ReadDir(f.Path)
	groups, _ := os.ReadDir(filepath.Join(f.Path, runsFolder))
	for _, group := range groups {
		_, _ = os.ReadDir(filepath.Join(f.Path, runsFolder, group.Name()))
	}
}

// Stored counts the runs of a shard that are stored.
func (f *Folder) Stored(shard Shard) (count int) {
	for index := range shard.Of(f.Experiment.Runs()) {
		if f.Has(index) {
			count++
		}
	}
	return count
}
