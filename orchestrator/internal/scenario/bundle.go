package scenario

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"sync"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Bundle is a File that needs no other file. It is part of a manifest, so every
// later release must read it.
type Bundle struct {
	// Resolved has its settings applied and its topology in place.
	Resolved json.RawMessage `json:"experiment"`
	// Settings are kept because they also win over sweeps and variants.
	Settings []string `json:"settings,omitempty"`
	// Topologies are those that sweeps and variants name.
	Topologies map[string]json.RawMessage `json:"topologies,omitempty"`
	// Files has the text of the movement files.
	Files map[string]string `json:"files,omitempty"`
}

// Bundle gathers the file and those that interpreting it has read.
func (f *File) Bundle() Bundle {
	f.mu.Lock()
	defer f.mu.Unlock()
	b := Bundle{Resolved: f.root.JSON(), Topologies: map[string]json.RawMessage{}, Files: f.files.All()}
	for _, o := range f.settings {
		b.Settings = append(b.Settings, o.key()+"="+string(o.value.JSON()))
	}
	for name, file := range f.included {
		if file.value != nil {
			b.Topologies[name] = file.value.JSON()
		}
	}
	return b
}

// reportKeys have no bearing on the runs.
var reportKeys = []string{"description", "quick", "real", "plots", "claims", "min_seeds", "max_seeds", "data"}

// Fingerprint is the same for files that describe the same runs. It leaves out
// layout, comments, what only concerns the report, and whether a value came from the file or from a setting.
func (f *File) Fingerprint() string {
	b, root := f.Bundle(), withoutAssumptions(f.root).Without(reportKeys...)
	slices.SortFunc(root.Fields, func(a, b document.Field) int { return cmp.Compare(a.Key, b.Key) })
	b.Resolved = root.JSON()
	var contested []string
	for i, setting := range b.Settings {
		if f.contested(i) {
			contested = append(contested, setting)
		}
	}
	b.Settings = contested
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(b)
	return hex.EncodeToString(hash.Sum(nil))
}

// contested reports whether a setting does more than the same edit of the file would: each run applies it again, over
// its variant and its swept values, and over the settings that it lies within.
func (f *File) contested(setting int) bool {
	path := f.settings[setting].path
	if campaignKeys[path[0]] != nil || len(path) > 1 && path[0] == "topology" && path[1] == "assumptions" {
		return false
	}
	rivals := slices.Delete(slices.Clone(f.settings), setting, setting+1)
	for _, axis := range f.outline(&document.Log{}).axes {
		for _, c := range axis {
			rivals = append(rivals, c.overrides...)
		}
	}
	return slices.ContainsFunc(rivals, func(o override) bool {
		shared := min(len(path), len(o.path))
		return slices.EqualFunc(path[:shared], o.path[:shared], func(a, b string) bool { return a == b || a == "*" || b == "*" })
	})
}

func asBundle(data []byte) (b Bundle, ok bool) {
	return b, bytes.HasPrefix(data, []byte("{")) && json.Unmarshal(data, &b) == nil && b.Resolved != nil
}

// Open is like the function Open. Problems are placed in a file of the given name.
func (b Bundle) Open(name string, options Options, log *document.Log) *File {
	f := &File{path: name, mu: &sync.Mutex{}, included: map[string]*inclusion{}, files: topology.AttachmentsOf(b.Files)}
	for reference, content := range b.Topologies {
		f.included[reference] = &inclusion{path: name, value: document.ParseFlag(name, string(content), log)}
	}
	options.Settings = slices.Concat(b.Settings, options.Settings)
	if !f.start(document.ParseFlag(name, string(b.Resolved), log), options, log) {
		return nil
	}
	return f
}
