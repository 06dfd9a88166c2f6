//go:build linux

package kernel

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/scenario/topology"
)

// ReportRoutes tells the observer what has changed since the last call in this life of the node.
func (h *Host) ReportRoutes() {
	if !h.Node.Up() {
		return
	}
	for _, id := range h.mesh.topology.Hosts() {
		now := mesh.Route{To: topology.Address(id)}
		if r, ok := h.Table.To(id); ok && !r.own && r.Via != converge.Unknown {
			if now.Via = topology.Address(r.Via); r.Port >= 0 {
				now.Channel = h.Node.Ports()[r.Port].Channel()
			}
		}
		if before := h.reported[id]; before.Via != now.Via || before.Channel != now.Channel {
			h.reported[id] = now
			h.mesh.Network.Observer.RouteChanged(h.ID, now)
		}
	}
}

// Reboot makes all routes new to the observer.
func (h *Host) Reboot() { h.reported = map[topology.NodeID]mesh.Route{} }

// RoutePause returns the least time between two readings of a node's routes. Each takes longer in a larger mesh,
// and more nodes want one.
func (m *Mesh) RoutePause() time.Duration {
	nodes := time.Duration(len(m.topology.Nodes))
	pause := max(5*time.Millisecond, nodes*nodes*10*time.Microsecond)
	if m.Bridges() { // batman-adv tells of no change
		pause = max(100*time.Millisecond, nodes*5*time.Millisecond, pause)
	}
	return pause
}
