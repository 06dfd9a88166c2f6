package survey

import (
	"context"
	"io"
	"slices"
	"sync"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/sim"
)

// load says who is busy.
type load int

const (
	// alone is one node's download.
	alone load = iota
	downloads
	uploads
	loads
)

// series has a figure for each seed.
type series []float64

// estimate is unknown for no series.
func (s series) estimate() stats.Estimate {
	sample := stats.Sample{}
	for seed, value := range s {
		sample[seed] = []float64{value}
	}
	return sample.Estimate(query.Statistic{Kind: query.Mean})
}

// plus adds a multiple of another, seed by seed.
func (s series) plus(factor float64, other series) series {
	sum := slices.Clone(s)
	for seed := range sum {
		sum[seed] += factor * other[seed]
	}
	return sum
}

// figures are those of one topology.
type figures struct {
	// ground is that of the first seed.
	*ground
	seeds int
	// mbps has each node's goodput under each load. A gateway has none.
	mbps [loads][]series
	// ways has each node's, under the first seed.
	ways []way
	cuts cuts
	// air has the rows about radios and links, of the runs in which all were busy, by load and seed.
	air [loads][]airRows
}

// way is how a node gets its downloads. Its gateway is empty if it gets none.
type way struct {
	gateway string
	hops    int
}

// measure takes the loads to measure under.
func (c crew) measure(described *topology.Topology, seeds []random.Seed, wanted ...load) (*figures, error) {
	t := standing(described)
	f := newFigures(newGround(t, seeds[0]), len(seeds))
	var tasks []func(context.Context) error
	for i, seed := range seeds {
		groundOf := sync.OnceValue(func() *ground {
			if i == 0 {
				return f.ground
			}
			g := newGround(t, seed)
			g.medium, g.budget = nil, nil
			return g
		})
		for _, l := range wanted {
			switch {
			case !f.online:
			case l != alone:
				tasks = append(tasks, func(ctx context.Context) error { return f.measureTogether(ctx, groundOf(), i, l) })
			case f.static():
				for id := range f.nodes {
					tasks = append(tasks, func(ctx context.Context) error { return f.measureSolo(ctx, groundOf(), i, id) })
				}
			default:
				tasks = append(tasks, func(ctx context.Context) error { return f.measureInTurn(ctx, groundOf(), i) })
			}
		}
	}
	return f, c.each(tasks)
}

func newFigures(g *ground, seeds int) *figures {
	nodes := g.topology.Nodes
	f := &figures{ground: g, seeds: seeds, ways: make([]way, len(nodes)), cuts: findCuts(g)}
	for l := range loads {
		f.mbps[l], f.air[l] = make([]series, len(nodes)), make([]airRows, seeds)
		for id := range nodes {
			if !nodes[id].Gateway {
				f.mbps[l][id] = make(series, seeds)
			}
		}
	}
	for id, a := range g.access {
		if a != nil && (g.static() || nodes[id].Gateway) {
			f.ways[id] = way{nodes[a.Gateway].Name, len(a.Down)}
		}
	}
	return f
}

// outcome keeps what a survey needs of a run. It implements result.Recorder.
type outcome struct {
	flows  []result.Flow
	paths  []result.Path
	losses []result.Loss
	airRows
}

func (o *outcome) Record(row result.Row) {
	switch r := row.(type) {
	case result.Flow:
		o.flows = append(o.flows, r)
	case result.Path:
		o.paths = append(o.paths, r)
	case result.Loss:
		o.losses = append(o.losses, r)
	default:
		o.take(row)
	}
}

// loadedMisses leaves out those of the links that only pings went over.
func (o *outcome) loadedMisses() []result.Miss {
	loaded := map[[2]string]bool{}
	isLoad := func(flow int) bool { return o.flows[flow-1].Transport == string(scenario.UDP) }
	for _, p := range o.paths {
		for i := 1; i < len(p.Nodes) && isLoad(p.Flow); i++ {
			loaded[[2]string{p.Nodes[i-1], p.Nodes[i]}] = true
		}
	}
	for _, l := range o.losses {
		if isLoad(l.Flow) {
			loaded[[2]string{l.Node, l.NextHop}] = true
		}
	}
	return slices.DeleteFunc(o.misses, func(m result.Miss) bool { return !loaded[[2]string{m.From, m.To}] })
}

func (o *outcome) output() trial.Output { return trial.Output{Rows: o, Log: io.Discard} }

// carryOut notes the goodput of each node's UDP flow.
func (f *figures) carryOut(ctx context.Context, run *scenario.Run, seed int, l load) (*outcome, error) {
	o := &outcome{}
	err := sim.Run(ctx, run, o.output())
	for i, row := range o.flows {
		if flow := &run.Flows[i]; flow.Transport == scenario.UDP && flow.Rate > idle {
			f.mbps[l][max(flow.From, flow.To)][seed] = float64(row.Goodput) // the other end is Internet
		}
	}
	return o, err
}

func (f *figures) measureTogether(ctx context.Context, g *ground, seed int, l load) error {
	o, err := f.carryOut(ctx, g.together(l == uploads), seed, l)
	o.misses = o.loadedMisses()
	f.air[l][seed] = o.airRows
	return err
}

// measureSolo is for planned routes.
func (f *figures) measureSolo(ctx context.Context, g *ground, seed int, id topology.NodeID) error {
	if !g.isClient(id) {
		return nil
	}
	var (
		o      outcome
		routes *plan.Routes
	)
	run := g.inTurn([]topology.NodeID{id})
	run.Topology, run.Flows[0].To, routes = g.solos.Of(g.access[id])
	if err := sim.RunPlanned(ctx, run, routes, o.output()); err != nil {
		return err
	}
	f.mbps[alone][id][seed] = float64(o.flows[0].Goodput)
	return nil
}

// measureInTurn lets one warm-up serve all nodes.
func (f *figures) measureInTurn(ctx context.Context, g *ground, seed int) error {
	ids := slices.DeleteFunc(slices.Collect(g.nodes), func(id topology.NodeID) bool { return !g.isClient(id) })
	if len(ids) == 0 {
		return nil
	}
	o, err := f.carryOut(ctx, g.inTurn(ids), seed, alone)
	if seed == 0 {
		f.noteWays(ids, o.paths)
	}
	return err
}

// noteWays takes the path that most of each download went by.
func (f *figures) noteWays(ids []topology.NodeID, paths []result.Path) {
	most := make([]int64, len(ids))
	for _, p := range paths {
		if i := p.Flow - 1; i < len(ids) && p.Arrived && p.Packets > most[i] {
			most[i], f.ways[ids[i]] = p.Packets, f.wayOf(p.Nodes)
		}
	}
}

// wayOf counts from the last gateway on a path from Internet, as the wire may pass a packet from one to another.
func (f *figures) wayOf(path []string) way {
	for hops := range len(path) {
		name := path[len(path)-1-hops]
		if id, known := f.topology.Named(name); known && f.topology.Nodes[id].Gateway {
			return way{name, hops}
		}
	}
	return way{}
}

// served reports whether a node is no gateway, and has a way to one.
func (f *figures) served(id topology.NodeID) bool { return f.ways[id].hops > 0 }

// total sums some nodes' goodput.
func (f *figures) total(l load, ids []topology.NodeID) series {
	sum := make(series, f.seeds)
	for _, id := range ids {
		sum = sum.plus(1, f.mbps[l][id])
	}
	return sum
}

// clients returns the nodes that are served.
func (f *figures) clients() []topology.NodeID {
	return slices.DeleteFunc(slices.Collect(f.nodes), func(id topology.NodeID) bool { return !f.served(id) })
}

// median is that of some nodes' means.
func (f *figures) median(l load, ids []topology.NodeID) result.Measure {
	var means []float64
	for _, id := range ids {
		means = append(means, float64(f.mbps[l][id].estimate().Value))
	}
	return result.Measure(stats.Of(query.Statistic{Kind: query.Percentile, Parameter: 50}, means))
}
