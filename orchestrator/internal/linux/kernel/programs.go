//go:build linux

package kernel

import (
	"fmt"
	"slices"

	"meshlab/orchestrator/internal/linux/batman"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Software returns what the host runs beside its routing.
func (h *Host) Software() topology.Software { return h.mesh.topology.SoftwareOf(h.ID) }

// Daemon is nil for a host that runs none.
func (h *Host) Daemon() *topology.Daemon {
	if h.ID == topology.Internet {
		return nil
	}
	return h.mesh.topology.Routing.Daemon
}

// asNode returns what the host's programs may know of it, but for its neighbours.
func (h *Host) asNode() daemon.Node {
	t := h.mesh.topology
	n := daemon.Node{
		Name: h.Name, Number: int(h.ID) + 1, IPv6: t.Routing.IPv6, Gateway: h.ID != topology.Internet && t.Nodes[h.ID].Gateway,
		Address: topology.IP(h.ID, false), Address6: topology.Address6(h.ID), Internet: topology.IP(topology.Internet, false), Internet6: topology.Address6(topology.Internet),
	}
	for i := range h.Node.Ports() {
		n.Radios = append(n.Radios, h.PortName(i))
	}
	if d := h.Daemon(); d != nil {
		n.Interval = d.Settings.Interval.Seconds()
	}
	return n
}

// Neighbours returns the links on which the node can expect an answer.
func (h *Host) Neighbours() []plan.Link {
	return slices.DeleteFunc(plan.SurveyNode(h.mesh.topology, h.mesh.Network.Medium, h.ID), func(l plan.Link) bool { return !l.Noticed() })
}

// Furnishing returns what the host's programs find around them.
func (h *Host) Furnishing() furnish.Node {
	env := append(furnish.Variables(h.asNode(), h.Daemon() != nil && h.Daemon().Config() != nil), h.Software().Env...)
	return furnish.Node{Name: h.Name, Address: topology.Address(h.ID).String(), Env: env, Mounts: h.Software().Mounts}
}

// DaemonCommand returns what a host with a daemon runs, and how messages call that.
func (h *Host) DaemonCommand() (name string, command []string) {
	d := h.Daemon()
	if command = d.Preset.Command(d.Settings, h.asNode()); d.Preset.Name == daemon.Any {
		return program.Nickname(command), command
	}
	return d.Preset.Name, command
}

// CheckDaemon finds a preset's missing daemon before anything is built.
func CheckDaemon(t *topology.Topology) error {
	d := t.Routing.Daemon
	switch {
	case d == nil || d.Preset.Name == daemon.Any:
		return nil
	case d.Preset.Name == daemon.BatmanAdv:
		return batman.Available()
	case slices.ContainsFunc(t.Nodes, func(n topology.Node) bool { return n.Software.Image != "" || n.Software.Mounts != nil }):
		return nil
	}
	for _, name := range d.Preset.Programs(d.Settings) {
		if _, err := program.Find(name); err != nil {
			return fmt.Errorf("the protocol %s needs the program %s: %s", d.Preset.Name, name, d.Preset.Lacking())
		}
	}
	return nil
}
