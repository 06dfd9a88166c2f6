// Package daemon says how a real routing daemon is started: with a command, and a configuration file that is filled
// in for each node. A daemon is told what its node can know, and nothing of the topology.
package daemon

import (
	"bytes"
	"errors"
	"math"
	"net/netip"
	"strings"
	"text/template"
	"time"
)

// Folder is where a node has the files that meshlab gives it, and ConfigPath its daemon's configuration.
const (
	Folder     = "/run/meshlab-node"
	ConfigPath = Folder + "/daemon.conf"
)

// Node is all that a daemon is told. Users' templates rely on these names.
type Node struct {
	Name string
	// Number counts from 1.
	Number int
	// Address6 and Internet6 are in use only with IPv6.
	Address, Address6   netip.Addr
	Internet, Internet6 netip.Addr
	IPv6                bool
	// Gateway says that the kernel has a route to Internet, over eth0.
	Gateway bool
	// Radios has the names of the radios' and cables' devices.
	Radios []string
	// Neighbours has, by device, the stations that it hears, as their beacons would tell it.
	Neighbours map[string][]Neighbour
	// Interval is Settings.Interval in seconds.
	Interval float64
}

// Neighbour is a station.
type Neighbour struct{ Address, LinkLocal netip.Addr }

// Settings are what a topology says of its daemon.
type Settings struct {
	// Program is the daemon's name or path.
	Program string
	// Interval is the time between hellos.
	Interval time.Duration
	// Args go on the command line, before the interfaces.
	Args []string
	// Config, unless it is nil, replaces the preset's.
	Config *Config
	// Algorithm is batman-adv's.
	Algorithm string
}

// Preset is a way to run one daemon.
type Preset struct {
	Name string
	// Package is Debian's, if it has one.
	Package  string
	Defaults Settings
	Command  func(Settings, Node) []string
	// Config is nil for a daemon that needs none.
	Config *Config
	// Keys are those of `routing` that it takes.
	Keys []string
	// Beside lists the programs that it also runs, which lie in the folder of the first.
	Beside []string
	// Sockets are the tables under /proc/net, in one of which it shows once it has accepted its settings.
	Sockets []string
	// OnLink says that the daemon needs a route to the mesh's subnet on each radio.
	OnLink bool
	// OwnAddresses says that it tells radios apart by address, so each needs its own.
	OwnAddresses bool
	// Reloads says that its configuration follows Node.Neighbours, and that it reads that again on SIGHUP.
	Reloads bool
	// Bridges says that it forwards frames, not packets, and puts the node's addresses on a device of its own.
	Bridges bool
	// Polls says that its usual program waits only in select or poll, which makes it faster in virtual time.
	Polls bool
	// Scratch is a folder in which it names files after its process id. Runs in virtual time may have the same
	// ids, so each gets its own.
	Scratch string
	// Capabilities are what a container needs beyond those for networks.
	Capabilities []string
}

// Lacking says how to get a preset's program.
func (p Preset) Lacking() string {
	if p.Package == "" {
		return "Debian has no package of it, so build it from its source"
	}
	return "apt install " + p.Package
}

// Config is the template of a configuration file.
type Config struct {
	template *template.Template
	text     string
}

// WantsNeighbours reports whether it needs Node.Neighbours, which takes a survey.
func (c *Config) WantsNeighbours() bool { return strings.Contains(c.text, "Neighbours") }

var functions = template.FuncMap{
	"join":  strings.Join,
	"times": func(a, b float64) float64 { return a * b },
	"ceil":  math.Ceil,
}

// ParseConfig also tries the template, so that a misspelt field shows before a lab is built.
func ParseConfig(name, text string) (*Config, error) {
	parsed, err := template.New(name).Funcs(functions).Parse(text)
	c := &Config{parsed, text}
	for _, on := range []bool{false, true} {
		if err == nil {
			sample := Node{Gateway: on, IPv6: on, Radios: make([]string, 16), Neighbours: map[string][]Neighbour{"": {{}}}}
			_, err = c.Fill(sample)
		}
	}
	if err != nil {
		return nil, errors.New(strings.NewReplacer("template: ", "", " in type daemon.Node", "").Replace(err.Error()))
	}
	return c, nil
}

// Fill returns a node's file.
func (c *Config) Fill(n Node) ([]byte, error) {
	var text bytes.Buffer
	err := c.template.Execute(&text, n)
	return text.Bytes(), err
}
