//go:build linux

package kernel

import (
	"context"
	"math/bits"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// plannedRoute is a fixed route to the addresses that share so many bits with one.
type plannedRoute struct {
	to   mesh.Address
	bits int
	hop  plan.Hop
	// exists is false for hosts that cannot be reached, which no wider route may cover.
	exists bool
}

// mostUnmerged nodes each have a route to every other. In a larger lab those would be most of the work of starting it.
const mostUnmerged = 256

// bare is true of a standing lab with no routing. That is left to ARP, like a bare radio.
func (m *Mesh) bare() bool { return m.topology.Routing.Protocol == topology.NoRouting && m.standing }

// PlanRoutes works out the fixed routes, if there are any, and may do so while the hosts are built. They lead only
// to the ends of a run's flows, unless all are asked for.
func (m *Mesh) PlanRoutes(ctx context.Context, all bool) error {
	if protocol := m.topology.Routing.Protocol; protocol != topology.Static && protocol != topology.NoRouting {
		return nil
	}
	routes, destinations := plan.NewRoutes(m.topology, m.Network.Medium), m.findDestinations(all)
	nodes := m.hosts[:len(m.topology.Nodes)]
	for _, to := range destinations {
		if gateway, ok := routes.Gateway(to); ok {
			m.Network.Claim(gateway, to)
		}
		for _, h := range nodes {
			if hop, ok := routes.Next(h.ID, to); to != h.ID && (!m.bare() || ok && (hop.Wired() || hop.Radio != 0)) {
				h.planned = append(h.planned, plannedRoute{topology.Address(to), 32, hop, ok})
			}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	for _, h := range nodes {
		if len(destinations) > mostUnmerged && len(destinations) >= len(nodes) && !m.bare() {
			h.planned = merge(nil, h.planned, plannedRoute{})
		}
		h.planned = slices.DeleteFunc(h.planned, func(r plannedRoute) bool { return !r.exists })
	}
	return nil
}

// merge appends few routes that do as some to single hosts do. It takes one for every other host, in the order of
// their addresses, and the route that covers them all so far.
func merge(merged, routes []plannedRoute, cover plannedRoute) []plannedRoute {
	if !slices.ContainsFunc(routes, func(r plannedRoute) bool { return r.exists != cover.exists || r.exists && r.hop != cover.hop }) {
		return merged
	}
	shared := bits.LeadingZeros32(uint32(routes[0].to ^ routes[len(routes)-1].to))
	if shared >= 16 && !slices.ContainsFunc(routes, func(r plannedRoute) bool { return !r.exists }) {
		counts, common := map[plan.Hop]int{}, routes[0].hop
		for _, r := range routes {
			if counts[r.hop]++; counts[r.hop] > counts[common] {
				common = r.hop
			}
		}
		if !cover.exists || counts[common] > counts[cover.hop]+1 || counts[cover.hop] == 0 {
			cover = plannedRoute{routes[0].to, shared, common, true}
			merged = append(merged, cover)
		}
	}
	if len(routes) == 1 {
		return merged
	}
	half := slices.IndexFunc(routes, func(r plannedRoute) bool { return r.to>>(31-shared)&1 != 0 })
	return merge(merge(merged, routes[:half], cover), routes[half:], cover)
}

// findDestinations returns the hosts that need routes to them.
func (m *Mesh) findDestinations(all bool) []topology.NodeID {
	if m.standing || all && m.topology.Routing.Protocol == topology.Static {
		return m.topology.Hosts()
	}
	var ends []topology.NodeID
	for _, flow := range m.flows {
		ends = append(ends, flow.From, flow.To)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}
