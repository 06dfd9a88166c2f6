//go:build linux

package kernel

import (
	"errors"
	"fmt"
	"net"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/topology"
)

// FollowPorts keeps a node in the mesh when a program has changed a device's MAC address, or set it down and up.
// The kernel drops the device's routes or neighbours then, and no program in the node would put meshlab's back.
func (h *Host) FollowPorts() (err error) {
	links, _ := h.Space.Links.LinkList()
	for _, link := range links {
		attributes := link.Attrs()
		if port := h.portOf(attributes.Index); port >= 0 && len(attributes.HardwareAddr) == len(mesh.MAC{}) {
			if cause := h.refit(port, mesh.MAC(attributes.HardwareAddr), attributes.Flags&net.FlagUp != 0); cause != nil {
				err = errors.Join(err, fmt.Errorf("node %q: cannot follow a change of %s: %w", h.Name, h.PortName(port), cause))
			}
		}
	}
	return err
}

// refit cannot tell from a device that is up whether it has just been down, so it looks for what that takes away.
func (h *Host) refit(port int, mac mesh.MAC, up bool) (err error) {
	m, first := h.mesh, topology.MAC(h.ID, port)
	before := m.Network.Addresses.Shown(first)
	if mac != before {
		m.Network.Addresses.Change(first, mac)
		m.owners.Store(mac, h.ID)
		if m.Readdress != nil && h.Node.Ports()[port].Channel() != mesh.Wired {
			err = m.Readdress(first, before, mac)
		}
		for _, other := range m.hosts {
			for hop := range other.fixed {
				if hop.Next == h.ID && hop.NextRadio == port {
					err = errors.Join(err, other.fixNeighbour(hop))
				}
			}
		}
	}
	if up && (mac != before || !h.hasOwnRoutes(port)) {
		err = errors.Join(err, h.addOwnRoutes(port))
	}
	return err
}
