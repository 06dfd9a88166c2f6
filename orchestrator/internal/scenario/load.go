// Package scenario turns topology and experiment files into checked values. It
// is the only home of defaults and units, and it starts nothing.
package scenario

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/document"
)

// File is a topology or an experiment, read but not yet interpreted.
type File struct {
	path string
	root *document.Value
	// topologies holds the topology files that an experiment has named so far.
	topologies map[string]*document.Value
}

// override is a value for one key, from a flag or a sweep.
type override struct {
	path  document.Path
	value *document.Value
}

// Open reads a file and applies settings of the form KEY=VALUE to it. It
// returns nil, with the reasons in log, if there is nothing to interpret.
func Open(path string, settings []string, log *document.Log) *File {
	f := &File{path: path, root: document.Load(path, log), topologies: map[string]*document.Value{}}
	if f.root == nil {
		return nil
	}
	if f.root.Kind != document.Mapping {
		log.Errorf(f.root.Place, `expected a topology (with "nodes") or an experiment (with "topology"), found %v`, f.root.Kind)
		return nil
	}
	for _, setting := range settings {
		if o, ok := parseSetting(setting, log); ok {
			f.set(o, log)
		}
	}
	return f
}

// IsExperiment tells the two kinds of file apart.
func (f *File) IsExperiment() bool {
	if f.root.Get("topology") != nil {
		return f.root.Get("nodes") == nil
	}
	return f.root.Get("nodes") == nil && slices.ContainsFunc(experimentKeys[1:], func(key string) bool { return f.root.Get(key) != nil })
}

// Topology interprets a topology file, or the topology of an experiment. The
// result is of use only if log has no errors.
func (f *File) Topology(log *document.Log) *Topology {
	if !f.IsExperiment() {
		return readTopology(document.NewReader(f.root, log), nameAfter(f.path))
	}
	root := f.inlineTopology(f.root, log)
	return readRun(document.NewReader(root, log), f.topologyName(root), 1).Topology
}

// topologyName is the name of an experiment's topology that gives none itself.
func (f *File) topologyName(root *document.Value) string {
	if t := root.Get("topology"); t != nil && t.Place.Line > 0 && t.Place.File != f.path {
		return nameAfter(t.Place.File)
	}
	return f.name(&document.Log{})
}

func (f *File) name(log *document.Log) string {
	name := nameAfter(f.path)
	document.Read(document.NewReader(f.root, log).Key("name"), parseName, &name)
	return name
}

func parseSetting(setting string, log *document.Log) (override, bool) {
	place := document.Place{File: "--set " + setting}
	key, text, found := strings.Cut(setting, "=")
	if !found {
		log.Errorf(place, "expected KEY=VALUE, like routing.protocol=static")
		return override{}, false
	}
	path, err := document.ParsePath(strings.TrimSpace(key))
	if err != nil {
		log.Errorf(place, "%v", err)
		return override{}, false
	}
	value := document.ParseFlag(place.File, text, log)
	return override{path, value}, value != nil
}

// set applies a flag. It also pins a key that the file sweeps over.
func (f *File) set(o override, log *document.Log) {
	key := strings.Join(o.path, ".")
	if swept, ok := strings.CutPrefix(key, "sweep."); ok {
		o.path = document.Path{"sweep", swept}
	} else if sweep := f.root.Get("sweep"); sweep != nil && sweep.Get(key) != nil {
		only := &document.Value{Kind: document.List, Place: o.value.Place, Items: []*document.Value{o.value}}
		f.root = f.apply(f.root, override{document.Path{"sweep", key}, only}, log)
	}
	f.root = f.apply(f.root, o, log)
}

func (f *File) apply(root *document.Value, o override, log *document.Log) *document.Value {
	if o.path[0] == "topology" && len(o.path) > 1 {
		if root = f.inlineTopology(root, log); root.Get("topology") != nil && root.Get("topology").Kind == document.Scalar {
			return root // it could not be read, and that has been reported
		}
	}
	changed, err := root.With(o.path, o.value)
	if err != nil {
		log.Errorf(o.value.Place, "%v", err)
		return root
	}
	return changed
}

// inlineTopology replaces the name of a topology file with its content.
func (f *File) inlineTopology(root *document.Value, log *document.Log) *document.Value {
	reference := root.Get("topology")
	if reference == nil || reference.Kind != document.Scalar {
		return root
	}
	path := filepath.FromSlash(reference.Text)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(f.path), path)
	}
	content, known := f.topologies[path]
	if !known {
		if _, err := os.Stat(path); os.IsNotExist(err) {
			log.Errorf(reference.Place, "topology: there is no file %s (the path is relative to the experiment's folder)", path)
		} else if content = document.Load(path, log); content != nil && content.Kind != document.Mapping {
			log.Errorf(content.Place, "expected a topology, found %v", content.Kind)
			content = nil
		}
		f.topologies[path] = content
	}
	if content == nil {
		return root
	}
	return f.apply(root, override{document.Path{"topology"}, content}, log)
}
