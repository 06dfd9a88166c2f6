package topology

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Software is what a node runs beside its routing, under the real clock or with a real daemon.
type Software struct {
	// Image is empty for meshlab's own.
	Image string
	// Run holds the commands that start with the node, as lists of arguments.
	Run [][]string
	// Env holds entries of the form NAME=VALUE. Later ones win.
	Env    []string
	Mounts []Mount

	imagePlace, runPlace document.Place
}

// Mount shows a file or folder of the machine inside a node. Lab state stores it.
type Mount struct {
	Source   string `json:"source"`
	Target   string `json:"target"`
	ReadOnly bool   `json:"read_only"`

	place document.Place
}

var (
	softwareKeys = schema.Keys{
		"image":  schema.Text.Is("The container's image, under the runtime docker."),
		"run":    schema.OneOrMore(CommandSchema).Is("Commands that start with the node, under the real clock or with a real daemon."),
		"env":    schema.Named(schema.Name),
		"mounts": schema.OneOrMore(schema.Text).Is("SOURCE:TARGET, or SOURCE:TARGET:ro."),
	}
	envName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

// with replaces the image and the commands, and adds to the environment and the mounts.
func (s Software) with(r document.Reader, folder string) Software {
	if image := r.Key("image"); document.Read(image, units.Text, &s.Image) {
		s.imagePlace = image.Place
	}
	if run := r.Key("run"); run.Present() {
		s.Run, s.runPlace = nil, run.Place
		for _, item := range run.OneOrMore() {
			s.Run = append(s.Run, ReadCommand(item))
		}
	}
	for _, entry := range r.Key("env").Entries() {
		if !envName.MatchString(entry.Name.Text) {
			entry.Name.Errorf("%q is not the name of a variable (use letters, digits and _)", entry.Name.Text)
		}
		var value string
		document.Read(entry.Value, units.Text, &value)
		s.Env = append(slices.Clip(s.Env), entry.Name.Text+"="+value)
	}
	for _, item := range r.Key("mounts").OneOrMore() {
		var m Mount
		if !document.Read(item, parseMount, &m) {
			continue
		}
		if m.place = item.Place; !filepath.IsAbs(m.Source) {
			m.Source, _ = filepath.Abs(filepath.Join(folder, m.Source))
		}
		s.Mounts = append(slices.DeleteFunc(slices.Clone(s.Mounts), func(other Mount) bool { return other.Target == m.Target }), m)
	}
	return s
}

func parseMount(text string) (Mount, error) {
	parts := append(strings.Split(text, ":"), "rw")
	if len(parts) < 3 || len(parts) > 4 || parts[0] == "" || parts[2] != "ro" && parts[2] != "rw" {
		return Mount{}, fmt.Errorf("%q is not a mount (write SOURCE:TARGET, or SOURCE:TARGET:ro)", text)
	}
	if !path.IsAbs(parts[1]) || path.Clean(parts[1]) == "/" {
		return Mount{}, fmt.Errorf("the target %q must be an absolute path below /", parts[1])
	}
	return Mount{Source: parts[0], Target: path.Clean(parts[1]), ReadOnly: parts[2] == "ro"}, nil
}

// SoftwareOf returns a host's. Internet has none.
func (t *Topology) SoftwareOf(id NodeID) Software {
	if id == Internet {
		return Software{}
	}
	return t.Nodes[id].Software
}

// RunsPrograms reports whether any node has a daemon or commands.
func (t *Topology) RunsPrograms() bool {
	return t.Routing.Daemon != nil || slices.ContainsFunc(t.Nodes, func(n Node) bool { return n.Software.Run != nil })
}

func (s *Software) checkMounts(r document.Reader, runtime Runtime) {
	for _, m := range s.Mounts {
		if _, err := os.Stat(m.Source); err != nil {
			r.At(m.place, "").Errorf("cannot mount %s: %v", m.Source, errors.Unwrap(err))
		}
		if _, err := os.Stat(m.Target); err != nil && runtime != Docker {
			r.At(m.place, "").Errorf("a namespace shares the machine's files, so the target %s must exist there; create it, or use --runtime docker", m.Target)
		}
	}
}
