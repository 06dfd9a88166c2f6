package importer

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario"
)

// maxWaypoints fit into a topology's YAML.
const maxWaypoints = 300_000

// event is a change after the start.
type event struct {
	at time.Duration
	// keys returns the others, once the nodes have their names and places.
	keys func() string
	// to is where a node moves, or nil.
	to *position
}

type waypoint struct {
	time time.Duration
	position
}

func inSeconds(s float64) time.Duration { return time.Duration(s * 1e9).Round(time.Microsecond) }

func always() bool { return true }

// changeLink adds an event. Whether it is for one direction alone may depend on entries that are yet to come.
func (n *network) changeLink(at time.Duration, e ends, q quality, oneWay func() bool) {
	n.events = append(n.events, event{at: at, keys: func() string {
		keys := fmt.Sprintf("link: [%s, %s]", quoted(e.from.name), quoted(e.to.name))
		if q.pathLoss != nil {
			keys += ", path_loss: " + decimal(*q.pathLoss, 1) + "dB"
		}
		if q.delivery != nil {
			keys += ", delivery: " + percent(*q.delivery)
		}
		if oneWay() {
			keys += ", one_way: true"
		}
		return keys
	}})
}

// stay switches a node off while it is not there.
func (n *network) stay(m *node, s mobility.Stay) {
	switches := func(at time.Duration, kind string) {
		n.events = append(n.events, event{at: at, keys: func() string { return kind + ": " + quoted(m.name) }})
	}
	if s.From > 0 {
		switches(0, "fail")
		switches(s.From, "restore")
	}
	if s.Until > s.From {
		switches(s.Until, "fail")
	}
	if s.From > 0 || s.Until > s.From {
		n.tally("vehicle", "Switched off %s before they enter and after they leave, by the topology's events. In a warm-up they are parked where they enter.")
	}
}

// settleTracks starts each node at its first waypoint.
func (n *network) settleTracks() error {
	// epoch is where a time cannot be one since the start, and so is a date.
	const epoch = 1e8 * time.Second
	var first, last []time.Duration
	waypoints := 0
	for _, m := range n.nodes {
		if m.track != nil {
			slices.SortStableFunc(m.track, func(a, b waypoint) int { return cmp.Compare(a.time, b.time) })
			first, last, waypoints = append(first, m.track[0].time), append(last, m.track[len(m.track)-1].time), waypoints+len(m.track)
		}
	}
	if first == nil {
		return nil
	}
	var origin time.Duration
	if start := slices.Min(first); start > epoch || start < 0 {
		origin = start
		n.note("Counted the times from the earliest.")
	}
	switch {
	case waypoints > maxWaypoints:
		return n.errorAt(0, "it has %d waypoints, and a topology holds %d; thin them out, or convert them to ns-2 movements", waypoints, maxWaypoints)
	case slices.Max(last)-origin > scenario.LongestRun:
		return n.errorAt(0, "its times span more than %v; if they are not in seconds, say so with --columns, as in \"time (ms)\"", scenario.LongestRun)
	case n.events == nil && (slices.Min(first) != slices.Max(first) || slices.Min(last) != slices.Max(last)):
		n.note("Nodes are parked at their first position before it, and at their last one after it, with their radios on.")
	}
	for _, m := range n.nodes {
		for i := range m.track {
			m.track[i].time -= origin
		}
		if m.track != nil {
			m.update(m.track[0].position)
		}
		if len(m.track) == 1 {
			m.track = nil
		}
	}
	if !n.listsLinks && n.propagation == "" {
		n.useNS2Ranges()
	}
	return nil
}

func (n *network) useNS2Ranges() {
	n.propagation = "model: range, range: 250m, interference_range: 550m"
	n.note("Assumed ns-2's usual ranges: 250 m to receive, and 550 m to interfere.")
}

func (n *network) settleEvents() error {
	if len(n.events) > scenario.MaxEvents {
		return n.errorAt(0, "it gives %d events, and a run has up to %d; import a shorter stretch", len(n.events), scenario.MaxEvents)
	}
	slices.SortStableFunc(n.events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	if n.events != nil {
		n.note("The topology has %s, up to %s. They happen in every run on it, counted from the end of the warm-up.", phrase.Count(len(n.events), "timed event"), seconds(n.events[len(n.events)-1].at))
	}
	return nil
}
