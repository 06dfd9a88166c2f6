//go:build linux

package supervisor

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/shaper"
	"meshlab/orchestrator/internal/lab/shaper/hub"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/topology"
)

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
