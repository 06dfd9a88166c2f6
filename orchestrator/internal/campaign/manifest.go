package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/campaign/software"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

// Format is the version of a result folder's layout. Every later release must read it.
const Format = 1

// ManifestFile is the manifest's name in a result folder.
const ManifestFile = "manifest.json"

// Manifest says what a result folder holds. It is enough to repeat the campaign.
type Manifest struct {
	Format int    `json:"format"`
	Name   string `json:"name"`
	// Versions lists the releases of meshlab that have stored runs here.
	Versions []string      `json:"meshlab_versions"`
	Seeds    []random.Seed `json:"seeds"`
	Runs     int           `json:"runs"`
	// Rounds have added seeds for undecided claims.
	Rounds []scenario.Round `json:"rounds,omitempty"`
	// Software is what the nodes ran. It is nil if they ran no programs, and where a release did not note it.
	Software software.Record `json:"software,omitzero"`
	scenario.Bundle
}

// Refusal is the error for a folder that does not suit what was asked.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return Refusal(fmt.Sprintf(format, args...)) }

// readManifest returns nil if the folder has none.
func readManifest(path string) (*Manifest, error) {
	file := filepath.Join(path, ManifestFile)
	data, err := os.ReadFile(file)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var m Manifest
	switch err := json.Unmarshal(data, &m); {
	case m.Format > Format:
		return nil, refuse("%s has format %d, and this meshlab reads up to %d; use a newer one", file, m.Format, Format)
	case err != nil:
		return nil, refuse("%s is damaged: %v", file, err)
	case m.Format < 1 || m.Resolved == nil:
		return nil, refuse("%s is not one of meshlab's; choose another folder", file)
	}
	return &m, nil
}

func (m *Manifest) write(path string) error {
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(path, ManifestFile), append(data, '\n'))
}

func (m *Manifest) experiment(path string) (*scenario.Experiment, error) {
	var log document.Log
	file := m.Open(filepath.Join(path, ManifestFile), scenario.Options{}, &log)
	if file == nil {
		return nil, log.Err()
	}
	e := file.Experiment(&log)
	if err := log.Err(); err != nil {
		return e, err
	}
	return m.grow(e, path)
}

// grow adds the runs of the stored rounds to an experiment that the manifest describes.
func (m *Manifest) grow(e *scenario.Experiment, path string) (*scenario.Experiment, error) {
	grown, err := e.After(m.Rounds)
	if err != nil {
		return nil, refuse("%s is damaged: %v", filepath.Join(path, ManifestFile), err)
	}
	return grown, nil
}

// describes compares with the stored experiment as this release reads it, so
// that the way of comparing is no part of the format.
func (m *Manifest) describes(e *scenario.Experiment) bool {
	var log document.Log
	stored := m.Open(ManifestFile, scenario.Options{}, &log)
	return stored != nil && stored.Fingerprint() == e.File.Fingerprint()
}
