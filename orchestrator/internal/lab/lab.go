//go:build linux

// Package lab runs a network in real time, with a network namespace for each
// host. A lab is sealed: its namespaces hold only its own devices, whose far
// ends are the model, and it changes nothing in the machine's own network.
package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"meshlab/orchestrator/internal/event"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/network"
	"meshlab/orchestrator/internal/random"
	"meshlab/orchestrator/internal/scenario"
)

// lab is the supervisor's side of a lab.
type lab struct {
	record   *state.Record
	topology *scenario.Topology
	network  *network.Network
	loop     *pace.Loop
	hosts    map[scenario.NodeID]*host
	// flows is what a temporary lab is to carry.
	flows []scenario.Flow
	// broke is told of a node that has stopped working.
	broke func(error)
	// children counts the processes that have not been waited for.
	children sync.WaitGroup
	// buffer holds the frame that is being read or written.
	buffer [1 << 16]byte
}

// build makes a lab whose nodes have not booted. It leaves nothing behind if it fails.
func build(ctx context.Context, record *state.Record, t *scenario.Topology, seed random.Seed, flows []scenario.Flow) (*lab, error) {
	l := &lab{record: record, topology: t, network: network.New(&event.Queue{}, t, seed), hosts: map[scenario.NodeID]*host{}, flows: flows}
	if err := l.assemble(ctx); err != nil {
		return nil, errors.Join(err, l.close())
	}
	return l, nil
}

func (l *lab) assemble(ctx context.Context) (err error) {
	if l.loop, err = pace.New(l.network.Events); err != nil {
		return err
	}
	if err := writeNameFiles(l.record, l.topology); err != nil {
		return err
	}
	for _, id := range l.topology.Hosts() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		h := &host{lab: l, id: id, name: l.topology.NameOf(id), node: l.network.Node(id)}
		l.hosts[id] = h
		if err := h.build(); err != nil {
			return fmt.Errorf("node %q: %w", h.name, err)
		}
	}
	return l.installRoutes(ctx)
}

// boot starts the nodes, and then tells other processes that they can be used.
func (l *lab) boot() error {
	for _, id := range l.topology.Hosts() {
		h := l.hosts[id]
		if h.runsAgent() {
			h.node.Boot(h, h.startAgent)
		} else {
			h.node.Boot(h, network.Uplink)
		}
		l.record.Nodes = append(l.record.Nodes, state.Node{Name: h.name, Address: scenario.Address(id).String(), Namespace: h.space.Descriptor()})
	}
	return l.record.Save()
}

// complaint says how the machine fell behind the real clock, or is empty.
func (l *lab) complaint() string {
	var complaints []string
	if late := l.loop.Lateness().Complaint(); late != "" {
		complaints = append(complaints, late)
	}
	if dropped := l.overflow(); dropped > 0 {
		complaints = append(complaints, fmt.Sprintf("%d frames were dropped before the model could read them", dropped))
	}
	return strings.Join(complaints, ", and ")
}

func (l *lab) overflow() (dropped uint64) {
	for _, h := range l.hosts {
		for _, device := range h.devices() {
			dropped += h.space.Overflow(device)
		}
	}
	return dropped
}

func (l *lab) close() error {
	for _, h := range l.hosts {
		h.close()
	}
	if l.loop != nil {
		l.loop.Close()
	}
	err := clearAway(l.record)
	if err == nil {
		l.children.Wait()
	}
	return err
}

// self returns the command line that runs one of this program's own commands.
func self(args ...string) []string { return append([]string{os.Args[0]}, args...) }

// selfPath leads to this program even after its file has been replaced.
const selfPath = "/proc/self/exe"
