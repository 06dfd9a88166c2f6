package survey

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

const (
	// payload fills a packet of 1500 bytes.
	payload = 1472
	// surplus is how much more a source offers than its first hop can carry.
	surplus = 1.25
	// settling is the warm-up of a protocol that finds its own routes.
	settling = 2 * time.Minute
	// When all nodes are busy, the lead fills the queues and lets rate control settle.
	busyLead, busyDuration = 2 * time.Second, 4 * time.Second
)

// offer returns a rate that saturates a way. More than a cable carries would change nothing beyond it.
func (g *ground) offer(id topology.NodeID, way func(*plan.Access) []plan.Link) mesh.Rate {
	if g.access[id] == nil {
		return g.fastest(id)
	}
	var least mesh.Rate
	for i, l := range way(g.access[id]) {
		if i == 0 || l.Goodput < least {
			least = l.Goodput
		}
		if l.Channel != mesh.Wired {
			break
		}
	}
	if !g.static() { // it may take another way
		least *= 2
	}
	return max(mesh.Rate(surplus*float64(least)), 100*mesh.Kbps)
}

// fastest returns the best bit rate of a node's radios.
func (g *ground) fastest(id topology.NodeID) (rate mesh.Rate) {
	node := &g.topology.Nodes[id]
	for i, channel := range node.Channels {
		settings := node.SettingsOf(i)
		if settings.Rate > 0 {
			rate = max(rate, settings.Rate)
		} else if standard := settings.StandardOn(channel); standard.QoS() {
			format := settings.FormatOn(channel)
			rate = max(rate, format.Mode(settings.MCS).Rate)
		} else {
			rate = max(rate, standard.Modes[len(standard.Modes)-1].Rate)
		}
	}
	return rate
}

func down(a *plan.Access) []plan.Link { return a.Down }
func up(a *plan.Access) []plan.Link   { return a.Up }

func udp(from, to topology.NodeID, rate mesh.Rate) scenario.Flow {
	return scenario.Flow{From: from, To: to, Transport: scenario.UDP, Tool: scenario.BuiltIn, Rate: rate, Size: payload}
}

// run lets the flows' leads fall into the warm-up.
func (g *ground) run(flows []scenario.Flow) *scenario.Run {
	run := &scenario.Run{Seed: g.seed, Topology: g.topology, Clock: scenario.Virtual, Load: 1, Flows: flows}
	for _, f := range flows {
		run.Warmup, run.Duration = max(run.Warmup, f.Lead-f.Start), max(run.Duration, f.Start+f.Duration)
	}
	if run.Interval = run.Duration; g.topology.Routing.Config == nil {
		return run
	}
	// The wire learns a node's gateway from its packets, as a download begins with a request.
	run.Warmup += settling
	for _, f := range flows {
		if f.From == topology.Internet && f.Rate > idle {
			f.From, f.To, f.Transport, f.Size, f.Interval, f.Lead = f.To, f.From, scenario.Ping, 56, time.Second, f.Lead+request
			run.Flows = append(run.Flows, f)
		}
	}
	return run
}

// request is how long before a download its node begins to ask for it.
const request = 2 * time.Second

// download returns the flow that measures a node alone, and how long its queues take to run empty.
func (g *ground) download(id topology.NodeID) (f scenario.Flow, drain time.Duration) {
	const (
		packets           = 2000
		shortest, longest = time.Second, 10 * time.Second
	)
	f = udp(topology.Internet, id, g.offer(id, down))
	perPacket, delay, byRadio := f.Rate.Time(payload), time.Duration(0), true
	if a := g.access[id]; a != nil {
		perPacket, byRadio = 0, !g.static()
		for _, l := range a.Down {
			perPacket, delay, byRadio = perPacket+l.Goodput.Time(payload), delay+l.ETT, byRadio || l.Channel != mesh.Wired
		}
	}
	// Rate control needs a second to settle. Cables have none, and may be fast enough for that to take long.
	if f.Duration = min(packets*perPacket, longest); byRadio {
		f.Duration = max(f.Duration, shortest)
	}
	f.Lead = f.Duration + delay
	return f, min(2*time.Duration(g.topology.Nodes[id].Radio.Queue)*perPacket, longest) + delay
}

// inTurn returns the run in which some nodes download one after another.
func (g *ground) inTurn(ids []topology.NodeID) *scenario.Run {
	var (
		flows []scenario.Flow
		free  time.Duration
	)
	for i, id := range ids {
		f, drain := g.download(id)
		if i > 0 {
			f.Start = free + request + f.Lead
		}
		flows, free = append(flows, f), f.Start+f.Duration+drain
	}
	return g.run(flows)
}

// idle is a rate at which next to no packet is ever due.
const idle mesh.Rate = 1

// together returns the run in which all nodes are busy. Every node has a flow, if an idle one, so that a change leaves
// the others' numbers, and with them their random draws, alone. The arrivals are Poisson's: of flows in step, the same
// would always get the free place in a queue.
func (g *ground) together(upward bool) *scenario.Run {
	rates := g.sharedRates(upward)
	var flows []scenario.Flow
	for id := range g.nodes {
		f := udp(topology.Internet, id, rates[id])
		if upward && f.Rate > idle {
			f.From, f.To = f.To, f.From
		}
		f.Poisson, f.Lead, f.Duration = true, busyLead, busyDuration
		flows = append(flows, f)
	}
	return g.run(flows)
}

// sharedRates offers the same to all nodes whose ways begin at one port of a gateway, and together more than that port
// carries. Downloads wait in one queue there, so once that overflows, more would change nothing but the time that the
// run takes. More uploads would only let each relay's own packets crowd out those of the nodes behind it.
func (g *ground) sharedRates(upward bool) []mesh.Rate {
	type port struct {
		gateway topology.NodeID
		index   int
	}
	type demand struct{ nodes, most, capacity mesh.Rate }
	way, plenty := down, 2.0
	if upward {
		way, plenty = up, surplus
	} else if !g.static() { // it may share the nodes out otherwise
		plenty *= 2
	}
	portOf := func(a *plan.Access) port { return port{a.Gateway, a.Down[0].Radio} }
	demands := map[port]demand{}
	for id := range g.nodes {
		if a := g.access[id]; a != nil && g.isClient(id) {
			d := demands[portOf(a)]
			demands[portOf(a)] = demand{d.nodes + 1, max(d.most, g.offer(id, way)), max(d.capacity, a.Down[0].Goodput)}
		}
	}
	rates := make([]mesh.Rate, len(g.access))
	for id := range g.nodes {
		switch a := g.access[id]; {
		case !g.isClient(id):
			rates[id] = idle
		case a == nil:
			rates[id] = g.fastest(id)
		default:
			d := demands[portOf(a)]
			rates[id] = max(min(d.most, mesh.Rate(plenty*float64(d.capacity/d.nodes))), mesh.Kbps)
		}
	}
	return rates
}
