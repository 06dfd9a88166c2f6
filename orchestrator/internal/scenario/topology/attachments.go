package topology

import (
	"io/fs"
	"maps"
	"sync"

	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/units"
)

// Attachments are the movement and configuration files that a topology refers to, by their paths from its folder.
type Attachments struct {
	folder string
	source document.Source // nil if texts has all that there are

	mu     sync.Mutex
	texts  map[string]string
	parsed map[string]mobility.Tracks
}

// AttachmentsIn reads files as they are needed.
func AttachmentsIn(folder string, source document.Source) *Attachments {
	return &Attachments{folder: folder, source: source}
}

// AttachmentsOf has only the given texts, by path.
func AttachmentsOf(texts map[string]string) *Attachments { return &Attachments{texts: texts} }

// tracks returns nil after an error.
func (a *Attachments) tracks(key document.Reader) mobility.Tracks {
	var name string
	if !document.Read(key, units.Text, &name) {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if tracks := a.parsed[name]; tracks != nil {
		return tracks
	}
	text, err := a.read(name)
	var file mobility.File
	if err == nil {
		file, err = mobility.Parse(text)
	}
	if err != nil {
		key.Errorf("%s: %v", document.Beside(a.folder, name), err)
		return nil
	}
	if a.parsed == nil {
		a.parsed = map[string]mobility.Tracks{}
	}
	if len(file.Skipped) > 0 {
		key.Warnf("%s: bad lines are skipped, %d in all, from %v", document.Beside(a.folder, name), len(file.Skipped), file.Skipped[0])
	}
	a.parsed[name] = file.Tracks
	return file.Tracks
}

func (a *Attachments) read(name string) (string, error) {
	if text, known := a.texts[name]; known {
		return text, nil
	}
	if a.source == nil {
		return "", fs.ErrNotExist
	}
	data, err := a.source.Read(document.Beside(a.folder, name))
	if err != nil {
		return "", err
	}
	if a.texts == nil {
		a.texts = map[string]string{}
	}
	a.texts[name], _ = document.Decode(data)
	return a.texts[name], nil
}

// All returns the texts that have been read, by path.
func (a *Attachments) All() map[string]string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return maps.Clone(a.texts)
}
