package view

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/scene"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

var errNoLab = errors.New(`only a lab that is up can be changed; start one with "meshlab up"`)

// stage is a network that never runs. A replay sets it up as it was at some instant.
type stage struct {
	topology *topology.Topology
	network  *network.Network
	medium   *air.Medium
	// planned is nil under a protocol that finds its own routes.
	planned *plan.Routes
	nodes   []staged
	// drawn has the links of the last scene, which most steps of a replay leave alone. It is as of the medium's epoch.
	drawn map[*air.Radio][]scene.Link
	epoch uint64
	// lastLinks counts that scene's, so that the next has room for its own at once.
	lastLinks int
}

type staged struct {
	failed bool
	routes map[string]scene.Route
}

func newStage(t *topology.Topology, seed random.Seed, flows []scenario.Flow) *stage {
	n := plan.NewNetwork(t, seed, flows)
	s := &stage{topology: n.Topology, network: n, medium: n.Medium, nodes: make([]staged, len(t.Nodes))}
	if s.topology.Routing.Protocol == topology.Static {
		s.planned = plan.NewRoutes(s.topology, s.medium)
	}
	return s
}

// reboot puts a node as it is when it has just started.
func (s *stage) reboot(id topology.NodeID) {
	s.nodes[id] = staged{}
	for i, channel := range s.topology.Nodes[id].Channels {
		s.tune(id, i, channel)
	}
}

func (s *stage) tune(id topology.NodeID, index int, channel mesh.Channel) {
	if radio := s.medium.Radios(id)[index]; radio.Channel() != channel {
		radio.PowerOff()
		radio.PowerOn(channel)
		s.drawn = nil
	}
}

func (s *stage) channelOf(id topology.NodeID, port int) mesh.Channel {
	if radios := s.medium.Radios(id); port < len(radios) {
		return radios[port].Channel()
	}
	return mesh.Wired
}

func (s *stage) routesOf(id topology.NodeID, destinations []topology.NodeID) (routes []scene.Route) {
	if s.planned == nil {
		return slices.SortedFunc(maps.Values(s.nodes[id].routes), func(a, b scene.Route) int { return cmp.Compare(a.To, b.To) })
	}
	for _, to := range destinations {
		if hop, ok := s.planned.Next(id, to); ok && !s.nodes[id].failed {
			route := scene.Route{To: s.topology.NameOf(to), Via: s.topology.NameOf(hop.Next)}
			if !hop.Wired() {
				route.Channel = s.channelOf(id, hop.Radio)
			}
			routes = append(routes, route)
		}
	}
	return routes
}

// portKey names a radio or a cable's end.
type portKey struct {
	node topology.NodeID
	name string
}

func (s *stage) build(selected string, counts map[portKey]*scene.Counts) *scene.Builder {
	const mostDestinations = 300
	b, destinations := scene.NewBuilder(s.topology, s.medium, selected), s.topology.Hosts()
	if s.drawn == nil || s.epoch != s.medium.Epoch() {
		s.drawn, s.epoch = map[*air.Radio][]scene.Link{}, s.medium.Epoch()
	}
	b.Drawn, b.Links = s.drawn, make([]scene.Link, 0, s.lastLinks)
	if len(destinations) > mostDestinations { // each takes a search, so only the Internet is left
		destinations = destinations[len(s.nodes):]
	}
	for id := range topology.NodeID(len(s.nodes)) {
		b.AddNode(id, s.nodes[id].failed)
		for port := range s.topology.Nodes[id].Ports() {
			name := s.topology.Nodes[id].PortName(port)
			b.AddRadio(id, scene.Radio{Name: name, Channel: s.channelOf(id, port), Counts: counts[portKey{id, name}]})
		}
		b.AddRoutes(id, s.routesOf(id, destinations))
	}
	b.AddInterferers()
	s.lastLinks = len(b.Links)
	return b
}

// OfTopology returns the Source for a topology that has not been started.
func OfTopology(t *topology.Topology, seed random.Seed) Source { return newStage(t, seed, nil) }

func (*stage) Outline(int) (Outline, error) { return Outline{Mode: Still}, nil }

func (s *stage) Picture(q Question) (Picture, error) {
	return Picture{Scene: s.build(q.Selected, nil).Scene}, nil
}

func (*stage) Obey(Order) error { return errNoLab }
