package trial

import (
	"fmt"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/run/traffic"
)

// watch notes when the mesh has converged, and ends the warm-up of a run that waits for that.
// Without a wait it sends nothing, so it learns only what routes tell.
func (t *Trial) watch() {
	events, wait := t.network.Events, t.run.Wait
	options := converge.Options{IPv6: t.run.HasKernels() && t.run.Topology.Routing.IPv6, Silent: wait == nil}
	if wait != nil && wait.FlowsOnly {
		options.Only = []converge.Pair{}
		for _, f := range t.run.Flows {
			options.Only = append(options.Only, converge.Pair{From: f.From, To: converge.Target{Host: f.To, IPv6: f.IPv6}})
		}
	}
	var (
		w     *converge.Watch
		timer *event.Timer
	)
	timer = events.At(0, func() {
		if w == nil { // the nodes have booted by now
			w = converge.New(t.network, t.hosts, options)
		}
		switch now := events.Now(); {
		case w.Check():
			t.converged = result.Measure(now.Sub(0).Seconds())
		case wait != nil && now >= mesh.Instant(wait.Timeout):
			t.Problem(fmt.Sprintf("the wait ran out after %v, with %s", wait.Timeout, w.Missing()))
		default:
			timer.After(converge.Tick)
			return
		}
		if w.Close(); wait != nil {
			settled := *t.run
			settled.Warmup = max(settled.Warmup, events.Now().Sub(0)+traffic.Lead(t.run))
			t.run = &settled
			t.schedule()
		}
	})
}

// Horizon returns how far the clock is to go before the next call, and whether that is the run's end.
func (t *Trial) Horizon() (until mesh.Instant, final bool) {
	if t.traffic == nil {
		return t.network.Events.Now().Add(converge.Tick), false
	}
	return mesh.Instant(t.run.Length()), true
}
