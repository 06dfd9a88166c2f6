package plan

import (
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// offline holds the protocols whose papers compute part of them before the
// nodes start. Each returns a copy of the topology with that part filled in.
var offline = map[string]func(*topology.Topology, random.Seed, []scenario.Flow) *topology.Topology{
	"roma-common":          assignBesideCommon,
	"hyacinth-per-gateway": assignPerGateway,
	topology.Central:       assignCentrally,
}

// ChoosesChannels reports whether a topology's protocol has its channels planned before the nodes start.
func ChoosesChannels(t *topology.Topology) bool { return offline[t.Routing.Protocol] != nil }

// NewNetwork returns a topology's network, after any planning that its protocol needs.
func NewNetwork(t *topology.Topology, seed random.Seed, flows []scenario.Flow) *network.Network {
	if prepare := offline[t.Routing.Protocol]; prepare != nil {
		t = prepare(t, seed, flows)
	}
	return network.New(&event.Queue{}, t, seed)
}

// surveyed returns the budget of a topology with every radio on its first channel.
func surveyed(t *topology.Topology, seed random.Seed) Budget {
	return Survey(t, network.New(&event.Queue{}, t, seed).Medium)
}
