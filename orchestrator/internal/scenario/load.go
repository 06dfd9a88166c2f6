// Package scenario opens topology and experiment files, and turns an experiment into checked runs. With the
// packages below it, it is the only home of keys, defaults and units. It starts nothing.
package scenario

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// File is a topology or an experiment, read but not yet interpreted.
type File struct {
	path string
	// root has the settings applied and the topology in place.
	root     *document.Value
	settings []override
	live     bool
	// realQuick says that the quick settings are those of the block `real:`.
	realQuick bool

	source document.Source // nil if included has all the files that there are
	files  *topology.Attachments

	mu *sync.Mutex
	// included holds the files that root refers to, by the names that it uses.
	included map[string]*inclusion
}

type inclusion struct {
	path  string
	value *document.Value // nil if it could not be read
}

// Options change a file as it is opened.
type Options struct {
	// Quick applies the file's `quick:` block.
	Quick bool
	// RealForm applies its `real:` block, and Twin only as much of that as virtual time shares.
	RealForm, Twin bool
	// Live says that the topology is for a lab, whatever clock an experiment names.
	Live bool
	// Settings have the form KEY=VALUE, and win over all that the file says.
	Settings []string
}

// Open reads a file, or the manifest of a result folder. It returns nil, with
// the reasons in log, if there is nothing to interpret.
func Open(source document.Source, path string, options Options, log *document.Log) *File {
	data, err := source.Read(path)
	if err != nil {
		log.Errorf(document.Place{File: path}, "cannot read the file: %v", err)
		return nil
	}
	if bundle, ok := asBundle(data); ok {
		return bundle.Open(path, options, log)
	}
	f := &File{path: path, source: source, mu: &sync.Mutex{}, included: map[string]*inclusion{}, files: topology.AttachmentsIn(filepath.Dir(path), source)}
	if !f.start(document.Parse(path, data, log), options, log) {
		return nil
	}
	clear(f.included) // the topology is now part of root
	return f
}

// ReadText interprets a topology that has not been written to its path yet.
func ReadText(path string, text []byte) (*topology.Topology, error) {
	var log document.Log
	f := &File{path: path, mu: &sync.Mutex{}, files: topology.AttachmentsIn(filepath.Dir(path), document.Disk)}
	if !f.start(document.Parse(path, text, &log), Options{}, &log) {
		return nil, log.Err()
	}
	return f.Topology(1, &log), log.Err()
}

func (f *File) start(root *document.Value, options Options, log *document.Log) bool {
	if f.root = root; root == nil {
		return false
	}
	if root.Kind != document.Mapping {
		log.Errorf(root.Place, `expected a topology (with "nodes") or an experiment (with "topology"), found %v`, root.Kind)
		return false
	}
	f.root, f.live = named(withoutTemplates(root), f.path), options.Live
	if !f.IsExperiment() {
		f.root = anchored(f.root, f.path)
	} else {
		if inline := root.Get("topology"); inline != nil && mentions(inline, "mounts") {
			f.root = f.apply(f.root, override{document.Path{"topology"}, anchored(inline, f.path)}, log)
		}
		r := document.NewReader(root, log)
		for _, o := range readOverrides(r.Key("set")) {
			f.root = f.apply(f.root, o, log)
		}
		if f.settleBlocks(r, options); options.Live {
			options.Settings = append(slices.Clip(options.Settings), "clock="+string(Real))
		}
	}
	for _, setting := range options.Settings {
		if o, ok := parseSetting(setting, log); ok {
			f.settings = append(f.settings, o)
		}
	}
	for _, o := range f.settings {
		f.set(o, log)
	}
	if pinsSeeds(f.settings) {
		f.root = f.root.Without("max_seeds")
	}
	f.root = f.inlineTopology(f.root, log)
	return true
}

// named gives a mapping with no name that of its file.
func named(root *document.Value, path string) *document.Value {
	return withDefault(root, "name", units.NameAfter(path))
}

// withoutTemplates removes the top-level keys that only hold what aliases refer
// to: those that start with "x-", and others with anchors that are no misspelt keys.
func withoutTemplates(root *document.Value) *document.Value {
	changed, known := *root, experimentKeys.With(topology.Keys()).Names()
	changed.Fields = slices.DeleteFunc(slices.Clone(root.Fields), func(f document.Field) bool {
		holdsAnchors := f.Value.Aliased || slices.ContainsFunc(f.Value.Fields, func(inner document.Field) bool { return inner.Value.Aliased }) ||
			slices.ContainsFunc(f.Value.Items, func(item *document.Value) bool { return item.Aliased })
		_, near := document.Closest(f.Key, known)
		return strings.HasPrefix(f.Key, "x-") || holdsAnchors && !near
	})
	return &changed
}

func withDefault(mapping *document.Value, key, text string) *document.Value {
	if mapping.Get(key) != nil {
		return mapping
	}
	value := &document.Value{Kind: document.Scalar, Text: text, Place: mapping.Place}
	changed := *mapping
	changed.Fields = append([]document.Field{{Key: key, Place: mapping.Place, Value: value}}, mapping.Fields...)
	return &changed
}

// Data says where to get the topology, if it does not come with the experiment.
func (f *File) Data() string {
	if data := f.root.Get("data"); data != nil && f.root.Get("topology") == nil {
		return strings.TrimSpace(data.Text)
	}
	return ""
}

// IsExperiment tells the two kinds of file apart.
func (f *File) IsExperiment() bool {
	has := func(key string) bool { return f.root.Get(key) != nil }
	shared := topology.Keys()
	return !has("nodes") && !has("layout") && slices.ContainsFunc(experimentKeys.Names(), func(key string) bool { return has(key) && shared[key] == nil })
}

// Topology interprets a topology file, or the topology of an experiment's first
// run. The result is of use only if log has no errors.
func (f *File) Topology(seed random.Seed, log *document.Log) *topology.Topology {
	if f.IsExperiment() {
		return f.outline(log).resolve(0, seed, log).Topology
	}
	r := document.NewReader(f.root, log)
	new(Experiment).readAssumptionsAt(r.Key("assumptions"), nil)
	t := topology.Read(r, f.name(log), f.files, seed)
	if events := r.Key("events"); events.Present() && len(t.Nodes) > 0 {
		if (&Run{Topology: t, Clock: Real}).readSiteEvents(events); f.live {
			events.Warnf("they happen only in runs, and not in a lab that is up")
		}
	}
	if f.live {
		t.CheckRealTime(r)
	}
	return t
}

func (f *File) name(log *document.Log) string {
	name := units.NameAfter(f.path)
	document.Read(document.NewReader(f.root, log).Key("name"), units.Name, &name)
	return name
}

// inlineTopology replaces the name of a topology file with its content.
func (f *File) inlineTopology(root *document.Value, log *document.Log) *document.Value {
	reference := root.Get("topology")
	if reference == nil || reference.Kind != document.Scalar {
		return root
	}
	content := f.include(reference, log)
	if content == nil {
		return root
	}
	return f.apply(root, override{document.Path{"topology"}, content}, log)
}

func (f *File) include(reference *document.Value, log *document.Log) *document.Value {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known := f.included[reference.Text]; known != nil {
		return known.value
	}
	file := &inclusion{path: document.Beside(filepath.Dir(f.path), reference.Text)}
	f.included[reference.Text] = file
	data, err := []byte(nil), fs.ErrNotExist
	if f.source != nil {
		data, err = f.source.Read(file.path)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		log.Errorf(reference.Place, "topology: there is no file %s (the path is relative to the experiment's folder)", file.path)
	case err != nil:
		log.Errorf(reference.Place, "topology: cannot read %s: %v", file.path, err)
	default:
		if content := document.Parse(file.path, data, log); content != nil && content.Kind == document.Mapping {
			file.value = rebased(anchored(named(withoutTemplates(content), file.path), file.path), filepath.Dir(document.Beside("", reference.Text)))
		} else if content != nil {
			log.Errorf(content.Place, "expected a topology, found %v", content.Kind)
		}
	}
	return file.value
}
