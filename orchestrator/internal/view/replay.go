package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/scene"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// replay is the Source for a result folder. It keeps one run in memory.
type replay struct {
	folder  *campaign.Folder
	outline Outline
	*recording
	stage *stage
	// interval is the run's.
	interval time.Duration
	// applied counts the changes that the stage has had.
	applied int
	// events has the run's changes of links and places by time, and played counts those that the stage has had.
	events []scenario.Event
	played int
}

// OfResults returns the Source for a folder, with a run chosen. Zero stands for the first that is stored.
func OfResults(folder *campaign.Folder, run int) (Source, error) {
	const mostListed = 2000
	r := &replay{folder: folder}
	for index := range folder.Experiment.Runs() {
		if (len(r.outline.Runs) < mostListed || index+1 == run) && folder.Has(index) {
			r.outline.Runs = append(r.outline.Runs, Choice{index + 1, folder.Describe(index)})
		}
	}
	if r.outline.Runs == nil {
		return nil, campaign.Refusal(folder.Path + ` holds no runs; repeat them with "meshlab run" on its ` + campaign.ManifestFile)
	}
	return r, r.load(cmp.Or(run, r.outline.Runs[0].Run))
}

// load takes zero for the present run.
func (r *replay) load(number int) error {
	if number == 0 || number == r.outline.Run {
		return nil
	}
	if number < 0 || number > r.folder.Experiment.Runs() || !r.folder.Has(number-1) {
		return campaign.Refusal(fmt.Sprintf("%s has no run %d; its experiment has %d", r.folder.Path, number, r.folder.Experiment.Runs()))
	}
	run, err := r.folder.Experiment.Run(number - 1)
	if err != nil {
		return err
	}
	recorded, err := record(r.folder, number-1, run.Topology)
	if err != nil {
		return err
	}
	r.recording, r.stage, r.applied = recorded, newStage(run.Topology, run.Seed, run.Flows), 0
	r.events, r.played = slices.DeleteFunc(run.Events, func(e scenario.Event) bool { return e.Kind != scenario.Link && e.Kind != scenario.Move }), 0
	slices.SortStableFunc(r.events, func(a, b scenario.Event) int { return cmp.Compare(a.At, b.At) })
	r.interval, r.outline = run.Interval, Outline{
		Mode: Replay, Run: number, Runs: r.outline.Runs, Start: -max(run.Warmup, r.warmup).Seconds(), End: run.Duration.Seconds(), Late: r.late, Throughput: r.throughput(run), Flows: r.flows,
	}
	for _, c := range r.changes {
		if c.Kind != result.RouteChange && c.Kind != result.ChannelChange {
			r.outline.Events = append(r.outline.Events, Event{c.At.Seconds(), strings.TrimSpace(fmt.Sprint(c.Kind, " ", c.Node, " ", c.To))})
		}
	}
	return nil
}

func (r *replay) Outline(run int) (Outline, error) {
	err := r.load(run)
	return r.outline, err
}

func (r *replay) Picture(q Question) (Picture, error) {
	if err := r.load(q.Run); err != nil {
		return Picture{}, err
	}
	r.seek(q.Time)
	b := r.stage.build(q.Selected, r.counts)
	if id, known := r.topology.Named(q.Selected); known {
		b.Detail.Overhead = r.overhead[id]
		for _, drop := range r.drops[id] {
			b.AddDrop(id, drop)
		}
	}
	// A radio's airtime is only known for the whole run, so it goes with the channel that it ended on.
	b.Time, b.Airtime = q.Time.Seconds(), r.airtime
	if r.topology.Routing.Config == nil && !slices.ContainsFunc(r.changes, func(c change) bool { return c.Kind == result.RouteChange }) {
		b.Traffic = r.traffic
	}
	return Picture{Scene: b.Scene, Flow: r.course(q.Flow, r.interval)}, nil
}

func (*replay) Obey(Order) error { return errNoLab }

func (r *replay) seek(to time.Duration) {
	if r.applied > 0 && r.changes[r.applied-1].At > to {
		for id := range topology.NodeID(len(r.stage.nodes)) {
			r.stage.reboot(id)
		}
		r.applied = 0
	}
	for ; r.applied < len(r.changes) && r.changes[r.applied].At <= to; r.applied++ {
		r.apply(r.changes[r.applied])
	}
	r.seekEvents(to)
	for id, path := range r.paths {
		r.stage.medium.Move(id, path.Follow(path[0].At)(to))
	}
}

func (r *replay) seekEvents(to time.Duration) {
	if r.played > 0 && r.events[r.played-1].At > to {
		for _, e := range r.events[:r.played] {
			e.To, e.Link = r.topology.Air.Sites[e.Node].At, scenario.LinkChange{Peer: e.Link.Peer}
			r.stage.network.Apply(e)
		}
		r.played = 0
	}
	for ; r.played < len(r.events) && r.events[r.played].At <= to; r.played++ {
		r.stage.network.Apply(r.events[r.played])
	}
}

func (r *replay) apply(c change) {
	node, described := &r.stage.nodes[c.node], &r.topology.Nodes[c.node]
	switch c.Kind {
	case result.Failure:
		*node = staged{failed: true}
	case result.Restoration:
		r.stage.reboot(c.node)
	case result.ChannelChange:
		for i := range described.Channels {
			if described.PortName(i) == c.Radio {
				r.stage.tune(c.node, i, c.Channel)
			}
		}
	case result.RouteChange:
		if node.routes == nil {
			node.routes = map[string]scene.Route{}
		}
		if node.routes[c.To] = (scene.Route{To: c.To, Via: c.Via, Channel: c.Channel, Hops: c.Hops}); c.Via == "" {
			delete(node.routes, c.To)
		}
	}
}
