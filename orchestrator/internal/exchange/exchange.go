// Package exchange takes other tools' files in, and gives ours out. It has the handling of the files; the packages
// below it have the formats. It prints nothing.
package exchange

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/exchange/importer"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

// Imported is a checked topology that has not been saved yet.
type Imported struct {
	Text []byte
	// Notes say what was assumed and left out, and end with a summary.
	Notes           []string
	Nodes, Gateways int
}

// Import reads files that describe one network, for a topology that will stand at out, or else in the working folder.
func Import(paths []string, out string, options importer.Options) (Imported, error) {
	var files []importer.File
	folder, _ := filepath.Abs(filepath.Dir(out))
	for _, path := range paths {
		data, err := document.Source(document.Disk).Read(path)
		if err != nil {
			return Imported{}, problem(path, "cannot read the file: %v", err)
		}
		reference, _ := filepath.Abs(path)
		if reference == filepath.Join(folder, filepath.Base(out)) {
			return Imported{}, problem(path, "--out names the file that is being imported; choose another")
		}
		if near, err := filepath.Rel(folder, reference); err == nil && out != "" && filepath.IsLocal(near) {
			reference = near
		}
		files = append(files, importer.File{Path: path, Reference: filepath.ToSlash(reference), Data: data})
	}
	body, notes, err := importer.Import(files, options)
	if err != nil {
		return Imported{}, err
	}
	t, err := scenario.ReadText(cmp.Or(out, "topology.yaml"), body)
	if err != nil {
		return Imported{}, problem(paths[0], "it gives a topology that cannot be used:\n%v", err)
	}
	notes = append(notes, summarise(t)...)
	return Imported{append(importer.Preamble(notes, files), body...), notes, len(t.Nodes), len(t.Gateways())}, nil
}

func problem(path, format string, args ...any) error {
	return document.Problems{{Place: document.Place{File: path}, Message: fmt.Sprintf(format, args...)}}
}

// Save writes a file, a device or a pipe. What a file held before is kept beside it, under the name that is returned.
func Save(path string, data []byte) (kept string, err error) {
	switch info, err := os.Stat(path); {
	case err == nil && info.IsDir():
		return "", document.Problems{{Place: document.Place{File: "--out"}, Message: path + " is a folder; name a file"}}
	case err == nil && !info.Mode().IsRegular():
		return "", os.WriteFile(path, data, 0)
	}
	return atomicfile.WriteKeeping(path, data)
}
