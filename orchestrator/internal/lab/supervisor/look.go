//go:build linux

package supervisor

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/scene"
	"meshlab/orchestrator/internal/scenario/topology"
)

// mostListedInFull nodes have all their kernel routes read for a scene. In a larger lab that would disturb it.
const mostListedInFull = 32

// look holds the loop up for one node at a time.
func (l *lab) look(selected string) (*scene.Scene, error) {
	b := scene.NewBuilder(l.topology, l.Network.Medium, selected)
	for id := range topology.NodeID(len(l.topology.Nodes)) {
		var status control.NodeStatus
		h := l.hosts[id]
		if !l.call(func() { status = h.enterScene(b) }) {
			return nil, errClosing
		}
		switch {
		case h.RunsAgent() || status.Failed:
		case b.Selected(id) || len(l.topology.Nodes) <= mostListedInFull:
			status.Routes = h.kernelRoutes(status.Radios)
		default:
			outward, _ := h.Space.Links.RouteGet(mesh.Internet.IP().AsSlice())
			status.Routes = h.listRoutes(h.Resolve(outward), status.Radios)
		}
		var routes []scene.Route
		for _, r := range status.Routes {
			routes = append(routes, scene.Route{To: r.To, Via: r.Via, Channel: r.Channel, Hops: r.Hops})
		}
		b.AddRoutes(id, routes)
	}
	var lateness pace.Lateness
	answered := l.call(func() {
		b.AddInterferers()
		b.Time, lateness = time.Duration(l.Network.Events.Now()).Seconds(), l.loop.Lateness()
	})
	if !answered {
		return nil, errClosing
	}
	b.Emulator = &scene.Emulator{Complaint: complaint(lateness, l.overflow()), LateP99: milliseconds(lateness.Percentile(0.99)), Fixed: l.record.Temporary}
	return &b.Scene, nil
}

func (h *host) enterScene(b *scene.Builder) control.NodeStatus {
	status := h.status()
	b.AddNode(h.ID, status.Failed)
	for cause, count := range status.Drops {
		b.AddDrop(h.ID, scene.NewDrop("", result.Routing, string(cause), count))
	}
	for _, r := range status.Radios {
		b.AddRadio(h.ID, scene.Radio{Name: r.Name, Channel: r.Channel, Counts: &scene.Counts{Busy: r.Busy, Sent: r.Sent, Retries: r.Retries}})
		for stage, counts := range map[result.Stage]map[string]int64{result.Sending: r.Dropped, result.Receiving: r.Missed} {
			for cause, count := range counts {
				b.AddDrop(h.ID, scene.NewDrop(r.Name, stage, cause, count))
			}
		}
	}
	for _, use := range h.Node.LinkUses() {
		to, _ := h.lab.topology.NodeAt(topology.AddressOf(use.To))
		b.Traffic = append(b.Traffic, scene.Traffic{Hop: scene.Hop{From: h.ID, To: to, Channel: use.Channel}, Frames: use.Frames, Bytes: use.Bytes})
	}
	return status
}
