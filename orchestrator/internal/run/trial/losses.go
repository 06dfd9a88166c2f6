package trial

import (
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/run/trace"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario/topology"
)

// trace has the network follow the flows' packets.
func (t *Trial) trace() {
	t.network.Tracer = trace.New(t.run, t.network.Events, traffic.FirstPort)
	if routing := t.run.Topology.Routing; routing.Config == nil && (routing.Daemon == nil || !routing.Daemon.Preset.Bridges) {
		t.network.Tracer.Routed = func(node, to topology.NodeID, ipv6 bool) bool {
			return node == topology.Internet || t.hosts.Next(node, converge.Target{Host: to, IPv6: ipv6}) != converge.Step{}
		}
	}
}

func (t *Trial) forgetMisses() {
	for id := range topology.NodeID(len(t.run.Topology.Nodes)) {
		for _, radio := range t.network.Medium.Radios(id) {
			radio.ForgetMisses()
		}
	}
}

func (t *Trial) recordMisses(id topology.NodeID) {
	sites := t.run.Topology.Air.Sites
	for _, radio := range t.network.Medium.Radios(id) {
		for _, m := range radio.Misses() {
			row := result.Miss{From: sites[id].Name, To: sites[m.To].Name, Channel: m.Channel, Cause: m.Cause.String(), Frames: m.Frames, Hidden: m.Hidden}
			if m.With != air.NoSite {
				row.With = sites[m.With].Name
			}
			t.out.Rows.Record(row)
		}
	}
}
