//go:build linux

// Package kernel gives each host Linux's own network stack: a namespace with its devices, addresses and first
// routes. It reads the routes that programs set there. Both clocks share it, and it knows neither.
package kernel

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/batman"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Mesh is the hosts of one network.
type Mesh struct {
	Network *network.Network
	// Sorter is nil unless a run's overhead comes from programs.
	Sorter *Sorter
	// Readdress, if it is set, is told when a program has changed a radio's MAC address.
	Readdress func(first, before, now mesh.MAC) error

	topology *topology.Topology
	flows    []scenario.Flow
	// standing says that the mesh is not made for one run.
	standing bool
	hosts    []*Host // Internet last, if there is a gateway
	// owners has the node of each MAC address that a program has set.
	owners sync.Map
}

// ForLab returns a mesh that stands until it is taken down. Its hosts are not built yet.
func ForLab(n *network.Network) *Mesh {
	m := &Mesh{Network: n, topology: n.Topology, standing: true}
	for _, id := range n.Topology.Hosts() {
		m.hosts = append(m.hosts, &Host{mesh: m, ID: id, Name: n.Topology.NameOf(id), Node: n.Node(id), fixed: map[plan.Hop]bool{}, routed: map[int]bool{}})
	}
	return m
}

// ForRun is like ForLab, for one run with these flows.
func ForRun(n *network.Network, flows []scenario.Flow) *Mesh {
	m := ForLab(n)
	m.standing, m.flows, m.Sorter = false, flows, newSorter(n.Topology, flows)
	return m
}

// Host returns a node, or Internet.
func (m *Mesh) Host(id topology.NodeID) *Host {
	if id == topology.Internet {
		return m.hosts[len(m.topology.Nodes)]
	}
	return m.hosts[id]
}

// ForEach does something for all hosts, on all cores, and returns the first error with its host's name.
func (m *Mesh) ForEach(ctx context.Context, do func(*Host) error) error {
	work, ctx := errgroup.WithContext(ctx)
	work.SetLimit(2 * runtime.GOMAXPROCS(0)) // much of it is waiting for the kernel
	for _, h := range m.hosts {
		work.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return h.Blame(do(h))
		})
	}
	return work.Wait()
}

// Next implements converge.Mesh, from the routes as they were last read.
func (m *Mesh) Next(from topology.NodeID, to converge.Target) converge.Step {
	return m.Host(from).Table[to].Step
}

// mtu is Ethernet's, unless a flow's packets need more to go in one frame.
func (m *Mesh) mtu() int {
	const ethernet, headers, moreInIPv6 = 1500, 28, 20
	mtu := ethernet
	for _, flow := range m.flows {
		needed := flow.Size + headers
		if flow.Transport == scenario.Web || flow.Transport == scenario.TCP {
			needed = ethernet
		}
		if flow.IPv6 {
			needed += moreInIPv6
		}
		mtu = max(mtu, needed)
	}
	return mtu
}

// Bridges reports whether the daemon forwards frames, and has the nodes' addresses on a device of its own.
func (m *Mesh) Bridges() bool {
	return m.topology.Routing.Daemon != nil && m.topology.Routing.Daemon.Preset.Bridges
}

// PortMTU is that of radios and cables.
func (m *Mesh) PortMTU() int {
	if m.Bridges() {
		return m.mtu() + batman.Headroom
	}
	return m.mtu()
}
