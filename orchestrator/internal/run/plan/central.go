package plan

import (
	"cmp"
	"math"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// central is the baseline of the Hyacinth paper that knows the whole topology and all flows (section III-E). Every
// node takes the fewest hops to a gateway, and links take channels greedily, the heaviest first. A link is known by its lower node.
type central struct {
	topology   *topology.Topology
	neighbours graph
	// disturbed lists, for each node, itself and those that sense it.
	disturbed graph
	demand    []mesh.Rate
}

// assignment is a forest with a channel for each link.
type assignment struct {
	parents  forest
	channels []mesh.Channel
	// radios has the channels that each node uses.
	radios [][]mesh.Channel
}

func assignCentrally(t *topology.Topology, seed random.Seed, flows []scenario.Flow) *topology.Topology {
	c := central{topology: t, demand: demands(t, flows)}
	c.neighbours, c.disturbed = oneChannel(t, seed, t.Routing.Channels[0])
	for id := range topology.NodeID(len(t.Nodes)) {
		c.disturbed[id] = append(c.disturbed[id], id)
	}
	chosen := c.assign(c.neighbours.nearestGateways(t.Gateways()))

	planned := t.WithChannels(func(id topology.NodeID, own []mesh.Channel) []mesh.Channel {
		return append(slices.Clone(chosen.radios[id]), own[len(chosen.radios[id]):]...)
	})
	planned.Routing = topology.Routing{Protocol: topology.Static, Paths: []topology.Path{}}
	for id := range topology.NodeID(len(t.Nodes)) {
		if path := (topology.Path{Nodes: chosen.parents.upward(id), Place: t.Nodes[id].Place}); len(path.Nodes) > 1 {
			for _, lower := range path.Nodes[:len(path.Nodes)-1] {
				path.Channels = append(path.Channels, chosen.channels[lower])
			}
			planned.Routing.Paths = append(planned.Routing.Paths, path)
		}
	}
	return planned
}

// demands returns each node's traffic. A flow that has no rate counts as 1 Mbit/s, and a node without flows as a trickle.
func demands(t *topology.Topology, flows []scenario.Flow) []mesh.Rate {
	demand := slices.Repeat([]mesh.Rate{mesh.Kbps}, len(t.Nodes))
	for _, f := range flows {
		for _, id := range []topology.NodeID{f.From, f.To} {
			if id != topology.Internet {
				demand[id] += cmp.Or(f.Rate, mesh.Mbps)
			}
		}
	}
	return demand
}

// assign visits the links by falling load. A link is heavier than all below it, so its lower node still has every radio free.
func (c *central) assign(parents forest) assignment {
	n := len(parents)
	a := assignment{parents: parents, channels: make([]mesh.Channel, n), radios: make([][]mesh.Channel, n)}
	load, links := make([]mesh.Rate, n), []topology.NodeID(nil)
	for id := range topology.NodeID(n) {
		path := parents.upward(id)
		for _, lower := range path[:len(path)-1] {
			load[lower] += c.demand[id]
		}
		if len(path) > 1 {
			links = append(links, id)
		}
	}
	slices.SortStableFunc(links, func(x, y topology.NodeID) int { return cmp.Compare(load[y], load[x]) })

	// felt has, for each node, the links so far that disturb it.
	felt, counted := make(graph, n), slices.Repeat(forest{topology.Internet}, n)
	for _, link := range links {
		ends := []topology.NodeID{link, parents[link]}
		var shared [math.MaxUint8 + 1]mesh.Rate
		for _, other := range slices.Concat(felt[link], felt[parents[link]]) {
			if counted[other] != link {
				counted[other] = link
				shared[a.channels[other]] += load[other]
			}
		}
		options := c.topology.Routing.Channels
		if upper := parents[link]; len(a.radios[upper]) == len(c.topology.Nodes[upper].Channels) {
			options = a.radios[upper]
		}
		channel := slices.MinFunc(options, func(x, y mesh.Channel) int { return cmp.Compare(shared[x], shared[y]) })
		a.channels[link] = channel
		for _, end := range ends {
			if !slices.Contains(a.radios[end], channel) {
				a.radios[end] = append(a.radios[end], channel)
			}
			for _, id := range c.disturbed[end] {
				felt[id] = append(felt[id], link)
			}
		}
	}
	return a
}
