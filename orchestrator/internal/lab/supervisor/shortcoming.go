//go:build linux

package supervisor

import (
	"fmt"
	"strings"

	"meshlab/orchestrator/internal/lab/shaper/hub"
	"meshlab/orchestrator/internal/linux/space"
)

// noNetem is said once, by the command that starts a lab.
const noNetem = "this kernel has no netem, so the medium tc shapes rate and loss, but not delay, other than what a link states"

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
