package report

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/topology"
)

// drawMap draws the first run that meets the plot's conditions.
func (t *tables) drawMap(p query.Plot) *figure.Figure {
	identity := append([]string{query.SeedKey}, t.experiment.Keys...)
	var (
		m     = figure.Mesh{Layout: layoutOf(p, "", "")}
		run   int
		same  []query.Condition
		nodes = map[string]int{}
	)
	t.scan(result.Nodes, p.Query.Where, func(r *row) {
		if run == 0 {
			run = r.run
			for i, class := range r.classes(identity) {
				same = append(same, query.Condition{Column: identity[i], Values: []string{class}})
			}
		}
		if r.run == run {
			name, x, y := r.classes([]string{"node"})[0], r.number("x_m"), r.number("y_m")
			nodes[name] = len(m.Nodes)
			m.Nodes = append(m.Nodes, figure.Node{Name: name, X: float64(x), Y: float64(y), Gateway: r.text("gateway") == "true", Unplaced: !x.Known() || !y.Known()})
		}
	})
	if run == 0 {
		return nil
	}
	t.scan(result.Links, same, func(r *row) {
		from, fromKnown := nodes[r.text("from")]
		to, toKnown := nodes[r.text("to")]
		if fromKnown && toKnown {
			m.Links = append(m.Links, figure.Link{A: from, B: to, Channel: mesh.Channel(r.number("channel")), Frames: float64(r.number("frames"))})
		}
	})
	if described := t.topologyOf(same); described != nil {
		AddSite(&m, described, nodes)
	}
	return figure.Map(m)
}

// AddSite adds the walls to a map, given the indexes of its nodes.
// Where nodes have no positions it adds the listed links too, by which they are arranged.
func AddSite(m *figure.Mesh, t *topology.Topology, nodes map[string]int) {
	for _, w := range t.Air.Walls {
		m.Walls = append(m.Walls, [2]figure.Point{{X: float64(w.From.X), Y: float64(w.From.Y)}, {X: float64(w.To.X), Y: float64(w.To.Y)}})
	}
	if !slices.ContainsFunc(m.Nodes, func(n figure.Node) bool { return n.Unplaced }) {
		return
	}
	join := func(from, to topology.NodeID, channel mesh.Channel) {
		a, aKnown := nodes[t.Air.Sites[from].Name]
		if b, bKnown := nodes[t.Air.Sites[to].Name]; aKnown && bKnown {
			m.Links = append(m.Links, figure.Link{A: a, B: b, Channel: channel})
		}
	}
	for _, l := range t.Air.Links {
		if int(l.From) < len(t.Nodes) && len(t.Nodes[l.From].Channels) > 0 && (l.Delivery == nil || *l.Delivery > 0) {
			join(l.From, l.To, cmp.Or(l.Channel, t.Nodes[l.From].Channels[0]))
		}
	}
	for id, node := range t.Nodes {
		for _, cable := range node.Cables {
			join(topology.NodeID(id), cable.Peer, mesh.Wired)
		}
	}
}

// topologyOf returns that of any run of the same point, as walls and listed links are the same for all seeds.
func (t *tables) topologyOf(run []query.Condition) *topology.Topology {
	e := t.experiment
	point := 0
	for i, key := range e.Keys {
		labels := e.Labels(key)
		point = point*len(labels) + max(0, slices.Index(labels, run[1+i].Values[0]))
	}
	described, err := e.Run(point * len(e.Seeds))
	if err != nil {
		return nil
	}
	return described.Topology
}
