package trace

import (
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// tally counts the losses of the packets that are no longer kept.
type tally struct {
	entries []entry
	index   map[reason]int
	// last is the entry that was added to last. Most losses are like the one before.
	last int
}

// reason is what losses have in common that are counted together.
type reason struct {
	// interval is the start of one.
	interval   mesh.Instant
	node, next topology.NodeID
	cause      cause
}

type entry struct {
	reason
	packets int64
}

// blind reports whether frames pass from kernel to kernel, and not through the network.
func (t *Tracer) blind() bool {
	return t.run.Clock == scenario.Real && t.run.Topology.Medium == topology.TC && t.run.Topology.Routing.Config == nil
}

// settle counts a packet that has not arrived as lost where it was last seen, or at a failed node that it was on its way to.
func (f *Flow) settle(p *packet) {
	switch next := topology.NodeID(p.next) + nobody; {
	case p.state == arrived:
	case p.cause == cause(air.NodeDown) && next != nobody:
		f.countOne(p.since, next, nobody, p.cause)
	default:
		f.countOne(p.since, f.steps[p.step].node, next, p.cause)
	}
}

// Overflowed takes the place of Sent for a datagram that would find its queue for a neighbour full, and is not made.
func (f *Flow) Overflowed(next topology.NodeID) {
	if now := f.tracer.events.Now(); now >= f.begin {
		f.countOne(now, f.From, next, cause(air.QueueFull))
	}
}

func (f *Flow) countOne(at mesh.Instant, node, next topology.NodeID, why cause) {
	if f.entries != nil {
		if e := &f.entries[f.last]; e.node == node && e.next == next && e.cause == why && at >= e.interval && at.Sub(e.interval) < f.tracer.run.Interval {
			e.packets++
			return
		}
	}
	f.count(reason{at, node, next, why}, 1)
}

// count takes any instant of the reason's interval.
func (f *Flow) count(r reason, packets int64) {
	run := f.tracer.run
	r.interval = mesh.Instant(run.Warmup + r.interval.Sub(mesh.Instant(run.Warmup)).Truncate(run.Interval))
	var known bool
	if f.last, known = f.index[r]; !known {
		if f.index == nil {
			f.index = map[reason]int{}
		}
		f.last, f.index[r], f.entries = len(f.entries), len(f.entries), append(f.entries, entry{reason: r})
	}
	f.entries[f.last].packets += packets
}

// balance makes the losses agree with what the flow's programs have counted. A tool counts by rules of its own, and a
// second copy of a packet may arrive after the first has been settled.
func (f *Flow) balance(missing int64) {
	for _, e := range f.entries {
		missing -= e.packets
	}
	if missing > 0 {
		f.count(reason{f.begin, f.From, nobody, unseen}, missing)
	}
	for i := len(f.entries) - 1; i >= 0 && missing < 0; i-- {
		taken := min(-missing, f.entries[i].packets)
		f.entries[i].packets, missing = f.entries[i].packets-taken, missing+taken
	}
}

// Record writes the flow's losses and paths, given its own row.
func (f *Flow) Record(recorder result.Recorder, row result.Flow) {
	for p := range f.kept {
		f.settle(p)
	}
	sent := f.opened
	if f.Transport == scenario.UDP || f.Transport == scenario.Ping {
		sent = row.Sent
		f.balance(max(0, row.Sent-row.Received))
	}
	entries := slices.DeleteFunc(f.entries, func(e entry) bool { return e.packets == 0 })
	for i := range entries {
		if entries[i].cause == notForwarded && f.tracer.blind() {
			entries[i].cause = unseen
		}
	}
	f.recordTotals(recorder, slices.Clone(entries), sent)
	f.recordSeries(recorder, entries)
	f.recordPaths(recorder)
}

// merged sorts entries, and adds up those that the order does not tell apart. The first of them lends the rest of its reason.
func merged(entries []entry, order func(a, b entry) int) []entry {
	slices.SortStableFunc(entries, order)
	sums := entries[:0]
	for _, e := range entries {
		if last := len(sums) - 1; last >= 0 && order(sums[last], e) == 0 {
			sums[last].packets += e.packets
		} else {
			sums = append(sums, e)
		}
	}
	return sums
}

func byNodeAndCause(a, b entry) int {
	return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.cause, b.cause))
}

func mostFirst(a, b entry) int { return cmp.Compare(b.packets, a.packets) }

func (f *Flow) recordTotals(recorder result.Recorder, entries []entry, sent int64) {
	entries = merged(entries, func(a, b entry) int { return cmp.Or(byNodeAndCause(a, b), cmp.Compare(a.next, b.next)) })
	slices.SortStableFunc(entries, mostFirst)
	entries = merged(entries, byNodeAndCause)
	slices.SortStableFunc(entries, mostFirst)
	t := f.tracer
	for _, e := range entries {
		row := result.Loss{Flow: f.number, Node: t.run.Topology.NameOf(e.node), Cause: t.causes[e.cause], Packets: e.packets, Share: result.Ratio(e.packets, sent)}
		if e.next != nobody {
			row.NextHop = t.run.Topology.NameOf(e.next)
		}
		recorder.Record(row)
	}
}

func (f *Flow) recordSeries(recorder result.Recorder, entries []entry) {
	t := f.tracer
	for _, e := range merged(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.interval, b.interval), byNodeAndCause(a, b)) }) {
		recorder.Record(result.TimedLoss{Flow: f.number, At: time.Duration(e.interval) - t.run.Warmup, Node: t.run.Topology.NameOf(e.node), Cause: t.causes[e.cause], Packets: e.packets})
	}
}
