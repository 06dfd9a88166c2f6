// Package trial carries out one run on a network, under either clock: it starts
// the flows and events, and records what happens. The caller moves the clock.
package trial

import (
	"fmt"
	"io"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/pcap"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Output is where a run's findings go.
type Output struct {
	Rows result.Recorder
	// Log takes the protocols' log lines.
	Log io.Writer
	// Capture takes pcapng, if the run asks for it.
	Capture io.Writer
	// Warn tells the user why the run's numbers are in doubt.
	Warn func(message string)
}

// Hosts is what a run needs of a clock's hosts.
type Hosts interface {
	traffic.Hosts
	converge.Mesh
	// Exec starts a command in a host, and does not wait for it.
	Exec(host topology.NodeID, command []string)
}

// Trial is a run under way. It implements network.Observer.
type Trial struct {
	// run has the warm-up that it really had, once traffic is set.
	run     *scenario.Run
	network *network.Network
	hosts   Hosts
	traffic *traffic.Traffic
	out     Output
	// The counters at the end of the warm-up, and of the duration.
	warm, done []reading
	// held has what must be written once the end of the warm-up is known.
	held      []func()
	converged result.Measure
	problems  []string
}

// Start schedules a run on a network whose nodes have not booted yet.
func Start(run *scenario.Run, n *network.Network, hosts Hosts, out Output) *Trial {
	t := &Trial{run: run, network: n, hosts: hosts, out: out, converged: result.Unknown}
	n.Observer = t
	if view := run.Capture; view != nil {
		_, _ = out.Capture.Write(pcap.Header()) // errors are the writer's to keep
		n.Medium.Monitor(func(s *air.Sighting) {
			if view.Shows(s) {
				_, _ = out.Capture.Write(view.Packet(n.Addresses.Dress(s), time.Unix(0, 0)))
			}
		})
	}
	if run.Wait == nil {
		t.schedule()
	}
	if run.Wait != nil || run.Topology.Routing.Daemon != nil && len(run.Topology.Nodes) <= scenario.MostPaired {
		t.watch()
	}
	return t
}

// schedule sets all that counts from the end of the warm-up.
func (t *Trial) schedule() {
	run, n := t.run, t.network
	origin := mesh.Instant(run.Warmup)
	n.Events.At(origin, func() {
		t.warm = t.read()
		t.forgetMisses()
		t.recordNodes()
	})
	n.Events.At(origin.Add(run.Duration), func() { t.done = t.read() })
	n.Medium.SetInMotion(origin)
	t.followMovers()
	for _, e := range run.Events {
		n.Events.At(origin.Add(e.At), func() { t.apply(e) })
	}
	t.trace()
	t.traffic = traffic.Start(run, n.Events, t.hosts, n.Tracer)
	t.Flush()
}

// Flush writes what has been held back. A run that breaks off in its wait needs it, for the log.
func (t *Trial) Flush() {
	for _, write := range t.held {
		write()
	}
	t.held = nil
}

// apply records the events that no node reports.
func (t *Trial) apply(e scenario.Event) {
	sites, at := t.run.Topology.Air.Sites, t.elapsed()
	switch e.Kind {
	case scenario.Link:
		t.out.Rows.Record(result.Change{At: at, Kind: result.LinkChange, Node: sites[e.Node].Name, To: sites[e.Link.Peer].Name})
	case scenario.Move:
		t.out.Rows.Record(result.Change{At: at, Kind: result.Movement, Node: sites[e.Node].Name})
		t.out.Rows.Record(result.Position{At: at, Node: sites[e.Node].Name, X: result.Measure(e.To.X), Y: result.Measure(e.To.Y)})
	case scenario.Exec:
		t.change(e.Node, result.Change{Kind: result.Execution})
		t.hosts.Exec(e.Node, e.Command)
	case scenario.Fail, scenario.Restore, scenario.Tune:
	}
	t.network.Apply(e)
}

// Err returns the first failure to start a flow.
func (t *Trial) Err() error {
	if t.traffic == nil {
		return nil
	}
	return t.traffic.Err()
}

// Problem makes the run unsound, and tells the user.
func (t *Trial) Problem(message string) {
	const mostKept = 10
	if slices.Contains(t.problems, message) || len(t.problems) > mostKept {
		return
	}
	if len(t.problems) == mostKept {
		message = "there are more problems"
	}
	if t.problems = append(t.problems, message); t.out.Warn != nil {
		t.out.Warn(message)
	}
}

// Finish records the totals, once the clock has reached the run's length.
func (t *Trial) Finish(keptUp bool) error {
	if err := t.traffic.Record(t.out.Rows, keptUp); err != nil {
		return err
	}
	delivered := t.traffic.Delivered()
	for id, last := range t.read() {
		t.recordNode(topology.NodeID(id), t.warm[id], t.done[id], last, delivered)
		t.recordMisses(topology.NodeID(id))
	}
	t.out.Rows.Record(result.Run{Problems: t.problems, Converged: t.converged, Warmup: t.run.Warmup})
	return nil
}

func (t *Trial) elapsed() time.Duration { return t.sinceWarmup(t.network.Events.Now()) }

func (t *Trial) sinceWarmup(at mesh.Instant) time.Duration { return at.Sub(mesh.Instant(t.run.Warmup)) }

// stamp calls write with the present time, as soon as it is known from when that counts.
func (t *Trial) stamp(write func(at time.Duration)) {
	if now := t.network.Events.Now(); t.traffic == nil {
		t.held = append(t.held, func() { write(t.sinceWarmup(now)) })
	} else {
		write(t.sinceWarmup(now))
	}
}

func (t *Trial) change(node topology.NodeID, c result.Change) {
	t.stamp(func(at time.Duration) {
		c.At, c.Node = at, t.run.Topology.NameOf(node)
		t.out.Rows.Record(c)
	})
}

// RouteChanged implements network.Observer.
func (t *Trial) RouteChanged(node topology.NodeID, route mesh.Route) {
	names := t.run.Topology
	t.change(node, result.Change{Kind: result.RouteChange, To: names.NameAt(route.To), Via: names.NameAt(route.Via), Channel: route.Channel, Hops: route.Hops, Retuned: route.Retuned})
}

// ChannelChanged implements network.Observer.
func (t *Trial) ChannelChanged(node topology.NodeID, radio int, channel mesh.Channel) {
	t.change(node, result.Change{Kind: result.ChannelChange, Radio: t.run.Topology.Nodes[node].PortName(radio), Channel: channel})
}

// PowerChanged implements network.Observer.
func (t *Trial) PowerChanged(node topology.NodeID, up bool) {
	kind := result.Failure
	if up {
		kind = result.Restoration
	}
	t.change(node, result.Change{Kind: kind})
}

// Delivered implements network.Observer.
func (t *Trial) Delivered(node topology.NodeID, packet mesh.Packet) {
	if t.traffic != nil {
		t.traffic.Observe(node, packet)
	}
}

// Logged implements network.Observer.
func (t *Trial) Logged(node topology.NodeID, line string) {
	t.stamp(func(at time.Duration) {
		_, _ = fmt.Fprintf(t.out.Log, "%.6f %s: %s\n", at.Seconds(), t.run.Topology.NameOf(node), line)
	})
}
