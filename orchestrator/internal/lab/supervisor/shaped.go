//go:build linux

package supervisor

import (
	"fmt"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/shaper"
	"meshlab/orchestrator/internal/lab/shaper/hub"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/topology"
)

// noNetem is said once, by the command that starts a lab.
const noNetem = "this kernel has no netem, so the medium tc shapes rate and loss, but not delay, other than what a link states"

// buildHub comes before the hosts are built.
func (l *lab) buildHub() (err error) {
	if l.topology.Medium != topology.TC {
		return nil
	}
	if l.hub, err = hub.New(l.topology.Radios(), func(err error) { l.broke(err) }); err == nil {
		l.shaper = shaper.New(l.Network, l.hub, l.seed)
		l.Readdress = func(first, before, now mesh.MAC) error { return l.hub.Readdress(l.shaper.NumberOf(first), before, now) }
		l.Network.Reshape = l.shaper.Follow // the kernel then knows of a change before the order for it returns
	}
	return err
}

// startShaper comes after they are.
func (l *lab) startShaper() (err error) {
	if l.shaper != nil {
		l.broke = func(cause error) { err = cause }
		l.shaper.Start()
	}
	return err
}

// shortcomingOf is empty if the medium does all that it should. The hub is nil on wifi.
func shortcomingOf(h *hub.Hub) string {
	if h != nil && !h.Netem {
		return noNetem
	}
	return ""
}

// shortcoming says what the machine cannot give the lab, or is empty.
func (l *lab) shortcoming() string {
	limit, known := space.NeighbourLimit()
	entries := 0
	if all := len(l.topology.Nodes) * l.topology.Radios(); known && l.topology.Routing.Daemon != nil && all > limit {
		for _, h := range l.routers() {
			entries += len(h.Neighbours())
		}
	}
	if entries <= limit {
		return shortcomingOf(l.hub)
	}
	return strings.TrimPrefix(fmt.Sprintf("%s; the nodes have %d neighbours between them, and share a table of %d ARP entries: %s",
		shortcomingOf(l.hub), entries, limit, space.RaiseNeighbourLimit(4*entries)), "; ")
}

// addPort gives the host the device of a radio or cable. Frames pass through the model unless the hub takes them.
func (h *host) addPort(index int) (*space.Device, error) {
	l, port := h.lab, h.Node.Ports()[index]
	if l.hub == nil || port.Channel() == mesh.Wired {
		return h.AddTAP(index)
	}
	mac := port.MAC()
	return l.hub.Attach(l.shaper.NumberOf(mac), h.Space, hub.Device{Name: h.PortName(index), MAC: mac, MTU: l.PortMTU(), Queue: port.QueueLimit()})
}

// ProbeShaping tries what the medium tc needs, and leaves nothing behind.
func ProbeShaping() (shortcoming string, err error) {
	h, err := hub.New(1, func(error) {})
	if err != nil {
		return "", err
	}
	defer h.Close()
	node, err := space.Create()
	if err != nil {
		return "", err
	}
	defer node.Close()
	_, err = h.Attach(0, node, hub.Device{Name: "probe", MAC: mesh.MAC{2}, MTU: 1500, Queue: 1})
	return shortcomingOf(h), err
}
