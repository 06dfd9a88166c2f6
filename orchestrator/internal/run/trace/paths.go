package trace

import (
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// paths has all the ways that a flow's packets have taken, as a tree. A packet's whole past is the index of one step.
type paths struct {
	steps     []step
	stretches []stretch
	// lastStretch is the one that a packet has arrived by last.
	lastStretch int32
}

// The roots are the flow's two ends.
const (
	outward, homeward int32 = 0, 1
	none              int32 = -1
)

// step is a node, as it was reached over a channel from its parent.
type step struct {
	node    topology.NodeID
	address mesh.Address
	channel mesh.Channel
	// The steps that follow it are child and the siblings of that.
	parent, child, sibling int32
	depth                  int32
	// stretch is the latest of the path that ends here.
	stretch int32
}

// stretch is a time in which packets arrived by one path.
type stretch struct {
	step       int32
	start, end mesh.Instant
	packets    int64
}

func newStep(node topology.NodeID) step {
	return step{node: node, address: topology.Address(node), parent: none, child: none, sibling: none, stretch: none}
}

func newPaths(f *scenario.Flow) paths { return paths{steps: []step{newStep(f.From), newStep(f.To)}} }

// stepOn returns the step that a packet takes from a neighbour to a node.
func (ps *paths) stepOn(at int32, from mesh.Address, node topology.NodeID, channel mesh.Channel) int32 {
	if ps.steps[at].address != from {
		at = ps.rejoin(at, from)
	}
	for i := ps.steps[at].child; i != none; i = ps.steps[i].sibling {
		if s := &ps.steps[i]; s.node == node && s.channel == channel {
			return i
		}
	}
	s, index := newStep(node), int32(len(ps.steps))
	s.channel, s.parent, s.sibling, s.depth = channel, at, ps.steps[at].child, ps.steps[at].depth+1
	ps.steps[at].child = index
	ps.steps = append(ps.steps, s)
	return index
}

// rejoin finds the sender of another copy of a packet, which is behind or ahead of the one that has been followed.
func (ps *paths) rejoin(at int32, from mesh.Address) int32 {
	for i := at; i != none; i = ps.steps[i].parent {
		if ps.steps[i].address == from {
			return i
		}
	}
	for i := len(ps.steps) - 1; i >= 0; i-- {
		if ps.steps[i].address == from {
			return int32(i)
		}
	}
	return at
}

// notePath counts a packet's way as far as a host. A path that comes back into use after a pause begins a new stretch.
func (ps *paths) notePath(at int32, end topology.NodeID, now mesh.Instant, pause time.Duration) {
	for at != none && ps.steps[at].node != end {
		at = ps.steps[at].parent
	}
	if at == none || ps.steps[at].parent == none {
		return
	}
	s := &ps.steps[at]
	if s.stretch == none || s.stretch != ps.lastStretch && now.Sub(ps.stretches[s.stretch].end) > pause {
		s.stretch, ps.stretches = int32(len(ps.stretches)), append(ps.stretches, stretch{step: at, start: now})
	}
	ps.lastStretch = s.stretch
	ps.stretches[s.stretch].end = now
	ps.stretches[s.stretch].packets++
}

func (f *Flow) recordPaths(recorder result.Recorder) {
	if f.tracer.blind() {
		return
	}
	origin := mesh.Instant(f.tracer.run.Warmup)
	for _, s := range f.stretches {
		recorder.Record(f.pathTo(f.steps[s.step], result.Path{Start: s.start.Sub(origin), End: s.end.Sub(origin), Packets: s.packets, Arrived: true}))
	}
	if f.stretches == nil && f.ring != nil {
		furthest := slices.MaxFunc(f.steps, func(a, b step) int { return cmp.Compare(a.depth, b.depth) })
		recorder.Record(f.pathTo(furthest, result.Path{Start: f.Start, End: f.Start + f.Duration}))
	}
}

func (f *Flow) pathTo(s step, row result.Path) result.Path {
	row.Flow, row.Nodes, row.Channels = f.number, make([]string, s.depth+1), make([]mesh.Channel, s.depth)
	for ; s.parent != none; s = f.steps[s.parent] {
		row.Nodes[s.depth], row.Channels[s.depth-1] = f.tracer.run.Topology.NameOf(s.node), s.channel
	}
	row.Nodes[0] = f.tracer.run.Topology.NameOf(s.node)
	return row
}
