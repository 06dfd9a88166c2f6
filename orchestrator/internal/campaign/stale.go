package campaign

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/campaign/software"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
)

// survey leaves result folders out, since one may lie inside a mount.
func survey(e *scenario.Experiment) software.Record {
	return software.Survey(e, func(folder string) bool {
		m, _ := readManifest(folder)
		return m != nil
	})
}

// hasResults reports whether a run is stored, or its rows are still in the tables.
func (f *Folder) hasResults() bool {
	_, err := os.Stat(filepath.Join(f.Path, result.Flows.File()))
	return err == nil || f.Stored(Whole) > 0
}

// outdated names the software that has changed since the folder's results were stored.
func (f *Folder) outdated() []string {
	if f.Manifest.Software == nil || !f.hasResults() {
		return nil
	}
	return f.Manifest.Software.Changes(survey(f.Experiment))
}

func haveChanged(names []string) string {
	const listed = 5
	if len(names) == 1 {
		return names[0] + " has changed"
	} else if len(names) > listed {
		names = append(names[:listed:listed], fmt.Sprintf("%d more", len(names)-listed))
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1] + " have changed"
}

// adoptSoftware refuses a folder whose results are those of other software than the machine now has.
func (c *Crew) adoptSoftware(f *Folder) error {
	if !f.Experiment.HasKernels {
		return nil
	}
	now, known := survey(f.Experiment), f.Manifest.Software
	switch changed := known.Changes(now); {
	case len(changed) == 0 && known != nil:
		return nil
	case len(changed) == 0 || !f.hasResults():
	case known == nil:
		c.Say("warning: %s does not say which programs its runs had; if you have rebuilt one since, use --replace", f.Path)
	default:
		return refuse("%s holds results from before a change: %s since. Choose another --out, or delete them with --replace", f.Path, haveChanged(changed))
	}
	f.Manifest.Software = now
	return f.Manifest.write(f.Path)
}

// noteOutputs keeps the files that the runs have written from counting as a change.
func (f *Folder) noteOutputs() error {
	if f.Manifest.Software == nil {
		return nil
	}
	f.Manifest.Software = f.Manifest.Software.After(survey(f.Experiment))
	return f.Manifest.write(f.Path)
}

// Staleness says what the machine has in another form than the results had, or is empty. What it lacks is not
// counted, so that results can be looked at elsewhere.
func (f *Folder) Staleness() string {
	if len(f.Manifest.Software) == 0 {
		return ""
	}
	known, now := f.Manifest.Software, survey(f.Experiment)
	changed := slices.DeleteFunc(known.Changes(now), func(name string) bool { return now[name] == software.Mark{} || known[name] == software.Mark{} })
	if len(changed) == 0 {
		return ""
	}
	return haveChanged(changed) + " since these runs began"
}
