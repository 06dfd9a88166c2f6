package topology

import (
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Runtime says what a lab's nodes are.
type Runtime string

// The runtimes.
const (
	Netns  Runtime = "netns"
	Docker Runtime = "docker"
)

// Medium says what joins a lab's radios.
type Medium string

// The media.
const (
	WiFi Medium = "wifi"
	TC   Medium = "tc"
)

var (
	runtimes = []Runtime{Netns, Docker}
	media    = []Medium{WiFi, TC}
)

// LabKeys say what a lab is made of. An experiment may override its topology's.
var LabKeys = schema.Keys{"runtime": schema.Words(runtimes...), "medium": schema.Words(media...)}

// ReadLabKeys reads LabKeys.
func (t *Topology) ReadLabKeys(r document.Reader) {
	document.Read(r.Key("runtime"), units.OneOf("runtime", runtimes...), &t.Runtime)
	document.Read(r.Key("medium"), units.OneOf("medium", media...), &t.Medium)
}

// maxShapedRadios bounds the kernel's table of links, which has a cell for every pair.
const maxShapedRadios = 2048

// NoCapture is the complaint about a capture on TC.
const NoCapture = "the medium tc has no 802.11 frames to capture; run tcpdump inside a node, or use --medium wifi"

// Radios counts those of all nodes.
func (t *Topology) Radios() (count int) {
	for _, node := range t.Nodes {
		count += len(node.Channels)
	}
	return count
}

// CheckVirtualTime reports what the topology asks for and virtual time cannot give.
func (t *Topology) CheckVirtualTime(r document.Reader) {
	d := t.Routing.Daemon
	if d != nil && d.Preset.Bridges {
		r.At(d.place, "").Errorf("%s runs in the kernel, on timers that virtual time cannot reach; use --clock real", t.Routing.Protocol)
	}
	for _, node := range t.Nodes {
		switch s := &node.Software; {
		case d == nil && s.Run != nil:
			r.At(s.runPlace, "").Warnf("commands do not run in virtual time, unless a real daemon routes; use --clock real")
		case d != nil && s.Image != "":
			r.At(s.imagePlace, "").Errorf("an image needs containers, which run in real time; use --clock real --runtime docker, or remove it")
		case d != nil:
			s.checkMounts(r, Netns)
		}
	}
}

// CheckRealTime reports what the topology asks for and a lab cannot give.
func (t *Topology) CheckRealTime(r document.Reader) {
	if t.Medium == TC && t.Radios() > maxShapedRadios {
		r.Errorf("the medium tc takes up to %d radios, and there are %d", maxShapedRadios, t.Radios())
	}
	for _, node := range t.Nodes {
		s := &node.Software
		if s.Image != "" && t.Runtime != Docker {
			r.At(s.imagePlace, "").Errorf("an image needs containers; use --runtime docker, or remove it")
		}
		s.checkMounts(r, t.Runtime)
	}
}
