//go:build linux

// Package daemons runs a mesh of real routing daemons in virtual time. Each host has Linux's network stack, which
// forwards by the routes that its programs set. What the kernel would do by its own clock or chance is done here, or
// kept from the air. The flows' sockets are not the kernel's, and the package does not know what they are.
package daemons

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/sim/guest"
)

// Mesh is the hosts of one run.
type Mesh struct {
	*kernel.Mesh
	run      *scenario.Run
	topology *topology.Topology
	events   *event.Queue
	world    *guest.World
	// inside is the nodes' files as their programs see them, and outside as meshlab does.
	inside, outside furnish.Lab
	hosts           map[topology.NodeID]*host
	Trouble
	// named has what programs have done that cannot be repeated.
	named map[string]bool
	// buffer holds the frame that is being read or written.
	buffer [1 << 16]byte
}

// Trouble is told of what goes wrong.
type Trouble struct {
	// Fail must end the context that the mesh was built with.
	Fail func(error)
	// Problem makes the run unsound.
	Problem, Warn func(string)
}

// Build returns hosts that have not booted. It leaves nothing behind if it fails.
func Build(ctx context.Context, run *scenario.Run, n *network.Network, trouble Trouble) (*Mesh, error) {
	if err := kernel.CheckDaemon(n.Topology); err != nil {
		return nil, err
	}
	world, err := guest.New(ctx, trouble.Fail, n.Events, run.Seed.Named("programs"))
	if err != nil {
		return nil, fmt.Errorf(`daemons cannot run in virtual time here: %w; see "meshlab doctor"`, err)
	}
	const root = "/run/lab"
	m := &Mesh{
		Mesh: kernel.ForRun(n, run.Flows), run: run, topology: n.Topology, events: n.Events, world: world, Trouble: trouble, hosts: map[topology.NodeID]*host{}, named: map[string]bool{},
		inside: furnish.Lab{Name: n.Topology.Name, Root: root}, outside: furnish.Lab{Name: n.Topology.Name, Root: world.Path(root)},
	}
	if err := m.assemble(ctx); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

func (m *Mesh) assemble(ctx context.Context) error {
	self, err := os.Executable()
	if err := cmp.Or(err, os.Mkdir(m.outside.Root, 0o755), m.outside.WriteNames(m.topology)); err != nil {
		return err
	}
	for _, id := range m.topology.Hosts() {
		m.hosts[id] = m.newHost(id)
	}
	if err := m.ForEach(ctx, func(h *kernel.Host) error {
		return cmp.Or(m.outside.MakeFolder(h.Furnishing(), self), m.hosts[h.ID].build())
	}); err != nil {
		return err
	}
	if err := errors.Join(m.AwaitAddresses(ctx), m.InstallRoutes(ctx)); err != nil {
		return err
	}
	for _, id := range m.topology.Hosts() {
		if err := m.hosts[id].follow(); err != nil {
			return m.hosts[id].Blame(err)
		}
	}
	return nil
}

// Boot starts a host. arrive takes the packets of flows that are addressed to it, and the function returned sends theirs.
func (m *Mesh) Boot(id topology.NodeID, arrive func(mesh.Packet)) (send func(mesh.Packet)) {
	h := m.hosts[id]
	h.arrive = arrive
	h.Node.Boot(h, h.start)
	return h.sendFlow
}

// Close ends the programs, and lets go of the namespaces.
func (m *Mesh) Close() {
	m.world.Close()
	for _, h := range m.hosts {
		h.close()
	}
}
