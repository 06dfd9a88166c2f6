// Package software takes the fingerprint of what an experiment's nodes run, so that results are never taken for
// those of another build. It starts nothing.
package software

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Record has the fingerprints by the names that the experiment uses. It is part of a manifest.
type Record map[string]Mark

// Mark is the fingerprint of an image, a file or a folder.
type Mark struct {
	// Programs covers what can be executed or is mounted read-only, and Data all else, which a run may write.
	Programs string `json:"programs,omitempty"`
	Data     string `json:"data,omitempty"`
}

// Changes names what differs in a later record.
func (r Record) Changes(later Record) []string {
	all := Record{}
	maps.Copy(all, r)
	maps.Copy(all, later)
	maps.DeleteFunc(all, func(name string, _ Mark) bool { return r[name] == later[name] })
	return slices.Sorted(maps.Keys(all))
}

// Rebuilt names the programs that both records have, and that differ.
func (r Record) Rebuilt(other Record) []string {
	return slices.DeleteFunc(r.Changes(other), func(name string) bool {
		return r[name].Programs == other[name].Programs || r[name].Programs == "" || other[name].Programs == ""
	})
}

// After returns the record with the data that its runs have left.
func (r Record) After(now Record) Record {
	after := Record{}
	for _, name := range slices.Concat(slices.Collect(maps.Keys(r)), slices.Collect(maps.Keys(now))) {
		if mark := (Mark{r[name].Programs, now[name].Data}); mark != (Mark{}) {
			after[name] = mark
		}
	}
	return after
}

// Survey returns nil for an experiment without programs. A folder for which skip is true is no part of a mount.
func Survey(e *scenario.Experiment, skip func(folder string) bool) Record {
	if !e.HasKernels {
		return nil
	}
	s := surveyor{found: Record{}, tried: map[string]bool{}, skip: skip}
	for point := range e.Points() {
		if run, err := e.Run(point * len(e.Seeds)); err == nil && run.HasKernels() {
			s.addRun(run)
		}
	}
	return s.found
}

type surveyor struct {
	found Record
	tried map[string]bool
	skip  func(string) bool
}

func (s *surveyor) first(key string) bool {
	defer func() { s.tried[key] = true }()
	return !s.tried[key]
}

func (s *surveyor) note(name string, mark Mark) {
	if mark != (Mark{}) {
		s.found[name] = mark
	}
}

func (s *surveyor) addRun(run *scenario.Run) {
	t := run.Topology
	var everywhere []string
	if d := t.Routing.Daemon; d != nil {
		if everywhere = append(d.Preset.Programs(d.Settings), d.Settings.Args...); d.Preset.Name == daemon.BatmanAdv {
			s.note("the module batman-adv", Mark{Programs: moduleVersion()})
		}
	}
	for _, node := range t.Nodes {
		own := node.Software
		if own.Image != "" && s.first("image "+own.Image) {
			s.note("the image "+own.Image, Mark{Programs: imageID(own.Image)})
		}
		for _, m := range own.Mounts {
			if s.first("mount " + m.Source) {
				s.note(m.Source, s.markOf(m.Source, m.ReadOnly))
			}
		}
		s.addCommand(own, slices.Concat(everywhere, slices.Concat(own.Run...), own.Env))
	}
	for _, flow := range run.Flows {
		s.addCommand(t.SoftwareOf(flow.From), flow.Client)
		s.addCommand(t.SoftwareOf(flow.To), flow.Server)
	}
	for _, event := range run.Events {
		if event.Kind == scenario.Exec {
			s.addCommand(t.SoftwareOf(event.Node), event.Command)
		}
	}
}

// addCommand takes every word that names one of the machine's files or programs, since a shell may run any of them.
func (s *surveyor) addCommand(node topology.Software, command []string) {
	if node.Image != "" || !s.first(strings.Join(slices.Concat(node.Env, command), "\x00")) {
		return
	}
	variable := func(name string) string {
		for _, entry := range slices.Backward(node.Env) {
			if value, is := strings.CutPrefix(entry, name+"="); is {
				return value
			}
		}
		return os.Getenv(name)
	}
	for _, word := range words(os.Expand(strings.Join(command, " "), variable)) {
		if path, err := program.FindIn(program.Extended(variable("PATH")), word); err == nil && word != "sh" && word != "meshlab" {
			s.addProgram(word, path)
		} else if isFile(word) && s.first("file "+word) {
			s.note(word, s.markOf(word, false))
		}
	}
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\n;|&()<>\"'`=,", r) })
}

// addProgram also takes the programs that a script names by their paths, and the libraries that are not the system's.
func (s *surveyor) addProgram(name, path string) {
	if !isFile(path) || !s.first("program "+path) {
		return
	}
	if _, taken := s.found[name]; taken { // another node finds another by this name
		name = path
	}
	s.note(name, s.markOf(path, true))
	if text, isScript := readScript(path); isScript {
		_, body, _ := strings.Cut(text, "\n")
		for _, word := range words(body) {
			if _, err := program.FindIn("", word); err == nil {
				s.addProgram(word, word)
			}
		}
		return
	}
	libraries, _ := program.Libraries(path)
	for _, library := range libraries {
		if !strings.HasPrefix(library, "/lib") && !strings.HasPrefix(library, "/usr/lib") && s.first("file "+library) {
			s.note(library, s.markOf(library, true))
		}
	}
}

// isFile leaves out /run, of which a node has its own.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !madeUp(path) && !strings.HasPrefix(filepath.Clean(path), "/run/")
}
