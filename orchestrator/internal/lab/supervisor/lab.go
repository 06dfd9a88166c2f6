//go:build linux

// Package supervisor is the process that keeps a lab: it builds a network namespace or a container for each host,
// and joins them to the model in real time. A lab is sealed: its hosts have only its own devices, and it changes
// nothing in the machine's network. The package knows nothing of the commands that reach it.
package supervisor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"meshlab/nodeimage/agent"
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/lab/shaper"
	"meshlab/orchestrator/internal/lab/shaper/hub"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// blueprint is what a lab is built from.
type blueprint struct {
	record   *state.Record
	topology *topology.Topology
	seed     random.Seed
	// image is the id of the node image, under Docker.
	image string
	// flows is what a temporary lab is to carry.
	flows []scenario.Flow
	// allRoutes says that it needs static routes between other hosts too.
	allRoutes bool
}

// lab is the supervisor's side of a lab. Once it runs, its network belongs to
// the loop's goroutine, and others reach it through call.
type lab struct {
	blueprint
	*kernel.Mesh
	// plain says that the frames pass through the model, and that radios have one queue each.
	plain  bool
	turns  agent.Pace
	loop   *pace.Loop
	hosts  map[topology.NodeID]*host
	engine *container.Engine // nil without containers
	// These are nil unless the medium is tc.
	hub    *hub.Hub
	shaper *shaper.Shaper
	// broke is told of a node that has stopped working, fault of a command that has failed, and warn of lesser trouble.
	broke       func(error)
	fault, warn func(string)

	// life ends when the lab is closed.
	life context.Context
	end  func()
	// open is held by those who use the namespaces beside the loop.
	open sync.RWMutex
	// children counts the processes that have not been waited for.
	children sync.WaitGroup
	// starting counts the services that are not running yet, and spawning
	// has a place for each that is being started.
	starting atomic.Int32
	spawning chan struct{}

	// buffer holds the frame that is being read or written.
	buffer [1 << 16]byte
}

// build makes a lab whose nodes have not booted. It leaves nothing behind if it fails.
func (b blueprint) build(ctx context.Context) (*lab, error) {
	n := plan.NewNetwork(b.topology, b.seed, b.flows)
	l := &lab{blueprint: b, hosts: map[topology.NodeID]*host{}, spawning: make(chan struct{}, container.Parallel)}
	if l.topology = n.Topology; b.record.Temporary {
		l.Mesh = kernel.ForRun(n, b.flows)
	} else {
		l.Mesh = kernel.ForLab(n)
	}
	l.plain = l.topology.Medium != topology.TC && !l.topology.HasQoS()
	l.life, l.end = context.WithCancel(context.Background())
	for _, id := range l.topology.Hosts() {
		l.hosts[id] = &host{Host: l.Host(id), lab: l}
	}
	if err := l.assemble(ctx); err != nil {
		return nil, errors.Join(err, l.close())
	}
	return l, nil
}

// ordered returns the hosts in the order of the topology.
func (l *lab) ordered() (hosts []*host) {
	for _, id := range l.topology.Hosts() {
		hosts = append(hosts, l.hosts[id])
	}
	return hosts
}

func (l *lab) assemble(ctx context.Context) (err error) {
	if l.loop, err = pace.New(l.Network.Events); err != nil {
		return err
	}
	if err := errors.Join(kernel.CheckDaemon(l.topology), l.record.Furnishing().WriteNames(l.topology)); err != nil {
		return err
	}
	if err := errors.Join(l.makeFolders(), l.buildHub()); err != nil {
		return err
	}
	if l.topology.Runtime == topology.Docker {
		if err := l.startContainers(ctx, l.image); err != nil {
			return err
		}
	}
	planned := make(chan error, 1)
	go func() { planned <- l.PlanRoutes(ctx, l.allRoutes) }()
	if err := cmp.Or(l.buildHosts(ctx), <-planned); err != nil {
		return err
	}
	if l.topology.Routing.IPv6 {
		err = l.AwaitAddresses(ctx)
	}
	return errors.Join(err, l.startShaper(), l.InstallRoutes(ctx), l.followPorts(), l.serveControl())
}

func (l *lab) buildHosts(ctx context.Context) (err error) {
	if l.hub == nil { // the hub takes its radios in order
		err = l.ForEach(ctx, func(h *kernel.Host) error { return l.hosts[h.ID].build() })
	}
	for _, h := range l.ordered() {
		if err = cmp.Or(err, context.Cause(ctx)); err == nil && l.hub != nil {
			err = h.Blame(h.build())
		}
		if err == nil {
			err = h.Blame(h.attach())
		}
	}
	return err
}

func (l *lab) makeFolders() error {
	self, err := os.Executable()
	if l.topology.Runtime == topology.Docker {
		self = container.Program
	}
	for _, h := range l.hosts {
		err = cmp.Or(err, l.record.Furnishing().MakeFolder(h.Furnishing(), self))
	}
	return err
}

// whileOpen runs f unless the lab has been closed, and keeps it open meanwhile.
func (l *lab) whileOpen(f func()) bool {
	l.open.RLock()
	defer l.open.RUnlock()
	if l.life.Err() != nil {
		return false
	}
	f()
	return true
}

// boot starts the nodes. Their services start in the background.
func (l *lab) boot() {
	collectSeldom()
	l.markAirtime()
	for _, h := range l.ordered() {
		h.discardFrames()
		h.Node.Boot(h, h.start)
	}
}

// awaitServices runs the lab until its services have started and its daemons listen. One that cannot work
// ends before that, however slowly the machine starts it, or in the trial that follows.
func (l *lab) awaitServices(ctx context.Context) error {
	const step, trial, patience = 10 * time.Millisecond, 200 * time.Millisecond, 20 * time.Second
	for l.starting.Load() > 0 {
		if err := l.runFor(ctx, step); err != nil {
			return err
		}
	}
	d := l.topology.Routing.Daemon
	if d == nil {
		return nil
	}
	deadline := time.Now().Add(patience)
	if d.Preset.Name == daemon.Any { // it may need no socket
		deadline = time.Now().Add(patience / 10)
	}
	for _, h := range l.ordered() {
		for h.ID != topology.Internet && !h.listens() {
			if time.Now().After(deadline) {
				l.warn(fmt.Sprintf("node %q: its daemon has opened no socket yet", h.Name))
				break
			}
			if err := l.runFor(ctx, step); err != nil {
				return err
			}
		}
	}
	return l.runFor(ctx, l.loop.Behind()+trial)
}

func (l *lab) runFor(ctx context.Context, span time.Duration) error {
	return l.loop.Run(ctx, l.Network.Events.Now().Add(span))
}

// publish tells other processes that the nodes can be used.
func (l *lab) publish() error {
	for _, h := range l.ordered() {
		l.record.Nodes = append(l.record.Nodes, h.describe())
	}
	return l.record.Save()
}

// call runs f on the loop's goroutine, and reports whether the lab was still there for it.
func (l *lab) call(f func()) bool {
	done := make(chan struct{})
	l.loop.Post(func() {
		f()
		close(done)
	})
	select {
	case <-done:
		return true
	case <-l.life.Done():
		return false
	}
}

// start is the host's network.Starter.
func (h *host) start(node *network.Instance) mesh.Protocol {
	h.problems = nil
	h.Reboot()
	if h.lab.record.Temporary && h.Table != nil {
		h.ReportRoutes()
	}
	node.AtEnd(h.startServices())
	if h.RunsAgent() {
		return h.startAgent(node)
	}
	return network.Uplink(node)
}

func (l *lab) close() error {
	l.open.Lock() // whoever comes later sees that the lab has ended, and must not wait: it may be among the children
	l.end()
	l.open.Unlock()
	for range cap(l.spawning) { // nothing may start once the lab has been swept
		l.spawning <- struct{}{}
	}
	for range cap(l.spawning) {
		<-l.spawning
	}
	for _, h := range l.hosts {
		h.close()
	}
	if l.hub != nil {
		l.hub.Close()
	}
	if l.loop != nil {
		l.loop.Close()
	}
	err := ClearAway(l.record)
	if err == nil {
		l.children.Wait()
	}
	if l.engine != nil {
		l.engine.Close()
	}
	return err
}

// ClearAway removes what a supervisor leaves. The record goes last, so that a failure can be tried again.
func ClearAway(record *state.Record) error {
	if err := errors.Join(removeContainers(record), record.Label.Evict()); err != nil {
		return err
	}
	return record.Remove()
}
