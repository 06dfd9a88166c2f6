// Package topology reads what a mesh is made of: its nodes, radios, air and routing. It knows nothing of
// experiments, and starts nothing.
package topology

import (
	"fmt"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
)

// NodeID is an index into Topology.Nodes, or Internet. A node's site in the air
// has the same number.
type NodeID = propagation.SiteID

const (
	// Internet is the host on the gateways' wired network.
	Internet NodeID = -1
	// InternetName is how files and labs call it.
	InternetName = "internet"

	// DefaultChannel is that of a node that names none.
	DefaultChannel mesh.Channel = 36
	// DefaultPower is that of a radio that names none, in dBm.
	DefaultPower = 16
	// MaxNodes is the number of addresses in 10.0.0.0/16.
	MaxNodes  = 254 * 255
	maxRadios = 16
	// maxAddressed ports of a node can have a RadioAddress.
	maxAddressed = 31
)

// Topology is a checked topology file.
type Topology struct {
	Name    string
	Nodes   []Node
	Air     air.Config
	Routing Routing
	Runtime Runtime
	Medium  Medium

	// sites finds nodes and interferers by name.
	sites map[string]propagation.SiteID
	// online says that there is a gateway. Each mention of Internet asks.
	online bool
}

// Node is one mesh node.
type Node struct {
	Name string
	// Channels has an entry for each radio: where it is tuned at first.
	Channels []mesh.Channel
	Cables   []Cable
	Gateway  bool
	// Radio is for all that Radios has no entry for.
	Radio    air.Settings
	Radios   []air.Settings
	Software Software
	// Place is where the file names the node.
	Place document.Place
	// Placed reports whether the node has a position.
	Placed bool
}

// NameOf returns the name of a node or of Internet.
func (t *Topology) NameOf(id NodeID) string {
	if id == Internet {
		return InternetName
	}
	return t.Nodes[id].Name
}

// Named returns the node with a name.
func (t *Topology) Named(name string) (NodeID, bool) {
	id, known := t.sites[name]
	return id, known && int(id) < len(t.Nodes)
}

// Gateways returns the nodes on the wired network.
func (t *Topology) Gateways() []NodeID {
	var gateways []NodeID
	for id := range t.Nodes {
		if t.Nodes[id].Gateway {
			gateways = append(gateways, NodeID(id))
		}
	}
	return gateways
}

// Hosts returns every node and, if there is a gateway, Internet.
func (t *Topology) Hosts() []NodeID {
	hosts := make([]NodeID, len(t.Nodes), len(t.Nodes)+1)
	for id := range hosts {
		hosts[id] = NodeID(id)
	}
	if t.online {
		hosts = append(hosts, Internet)
	}
	return hosts
}

// HasMotion reports whether any node moves by itself.
func (t *Topology) HasMotion() bool {
	return slices.ContainsFunc(t.Air.Sites, func(s propagation.Site) bool { return s.Motion != nil })
}

// SharedChannel returns the lowest channel that two nodes both start on.
func (t *Topology) SharedChannel(a, b NodeID) (lowest mesh.Channel, ok bool) {
	for _, channel := range t.Nodes[a].Channels {
		if t.Nodes[b].RadioOn(channel) >= 0 && (!ok || channel < lowest) {
			lowest, ok = channel, true
		}
	}
	return lowest, ok
}

// WithChannels returns a copy in which the radios start on other channels.
func (t *Topology) WithChannels(channels func(id NodeID, own []mesh.Channel) []mesh.Channel) *Topology {
	changed := *t
	changed.Nodes = slices.Clone(t.Nodes)
	for id := range changed.Nodes {
		changed.Nodes[id].Channels = channels(NodeID(id), t.Nodes[id].Channels)
	}
	return &changed
}

// SettingsOf returns those of one of the node's radios.
func (n *Node) SettingsOf(radio int) air.Settings {
	if radio < len(n.Radios) {
		return n.Radios[radio]
	}
	return n.Radio
}

// RadioOn returns the node's first radio that starts on a channel, or -1.
func (n *Node) RadioOn(channel mesh.Channel) int {
	for i, own := range n.Channels {
		if own == channel {
			return i
		}
	}
	return -1
}

// FindSite reads the name of a node or an interferer.
func (t *Topology) FindSite(name string) (propagation.SiteID, error) {
	if id, known := t.sites[name]; known {
		return id, nil
	}
	if name == InternetName {
		return 0, fmt.Errorf("%q has no radio; name a node here", name)
	}
	var names []string
	for _, site := range t.Air.Sites {
		names = append(names, site.Name)
	}
	if t.online {
		names = append(names, InternetName)
	}
	return 0, fmt.Errorf("unknown node %q %s", name, document.Suggest(name, names))
}

// FindNode reads the name of a node.
func (t *Topology) FindNode(name string) (NodeID, error) {
	id, err := t.FindSite(name)
	if err == nil && int(id) >= len(t.Nodes) {
		return 0, fmt.Errorf("%q is an interferer; name a node here", name)
	}
	return id, err
}

// FindHost reads the name of a node or of Internet.
func (t *Topology) FindHost(name string) (NodeID, error) {
	if name != InternetName {
		return t.FindNode(name)
	}
	if !t.online {
		return 0, fmt.Errorf("%q lies behind the gateways, and there is none (give a node gateway: true)", name)
	}
	return Internet, nil
}
