package scenario

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

const (
	defaultDuration = 10 * time.Second
	// LongestRun is the limit of all times.
	LongestRun = 10000 * time.Hour
)

// flowGroup is one entry of `flows:`. With a pattern it stands for many flows.
type flowGroup struct {
	item  document.Reader
	flow  Flow // all but the ends and times
	pairs []pair
	// inTurn makes each flow wait for the last to end, and then for gap.
	// Otherwise they start gap apart.
	inTurn bool
	gap    time.Duration
	// each is the duration of one flow, or zero for as long as there is time.
	start, each time.Duration
}

var flowKeys = patternKeys.With(trafficKeys, schema.Keys{
	"from": schema.Name, "to": schema.Name, "start": schema.Span, "duration": schema.Span, "transport": schema.Words(transports...), "pattern": schema.Words(patterns...),
	"lead": schema.Span.Is("The flow begins this long before its start, unmeasured."),
	"ipv6": schema.Boolean.Is("Under the real clock, or a real daemon. It turns routing.ipv6 on."),
})

// readFlows also settles the run's duration, if the file does not state it.
func (r *Run) readFlows(flows document.Reader) {
	var groups []flowGroup
	count := 0
	for i, item := range flows.List() {
		item = item.In("flow %d", i+1).Only(flowKeys.Names()...)
		g := flowGroup{item: item, flow: r.readTraffic(item)}
		r.readPairs(&g, groups, r.Seed.Named("pattern").Numbered(int64(i)))
		document.Read(item.Key("start"), units.Time, &g.start)
		document.Read(item.Key("duration"), units.Period, &g.each)
		if count += len(g.pairs); count > maxFlows {
			item.Errorf("with it there are more than %d flows, the limit for one run", maxFlows)
			return
		}
		if float64(len(g.pairs))*float64(g.each+g.gap) > float64(LongestRun) {
			item.Errorf("its flows would last more than %v together", LongestRun)
		} else if len(g.pairs) > 0 {
			groups = append(groups, g)
		}
	}
	if r.Duration == 0 {
		for _, g := range groups {
			r.Duration = max(r.Duration, g.wish())
		}
	}
	for _, g := range groups {
		r.schedule(g)
	}
}

// startOf returns when the group's nth flow starts, if each lasts so long.
func (g *flowGroup) startOf(n int, each time.Duration) time.Duration {
	if g.inTurn {
		return g.start + time.Duration(n)*(each+g.gap)
	}
	return g.start + time.Duration(n)*g.gap
}

// wish returns the duration of a run that has room for the group.
func (g *flowGroup) wish() time.Duration {
	each := g.each
	if each == 0 {
		each = defaultDuration
	}
	return g.startOf(len(g.pairs)-1, each) + each
}

func (r *Run) schedule(g flowGroup) {
	each, latest := g.each, g.startOf(len(g.pairs)-1, 0)
	if g.inTurn && each == 0 {
		each = (r.Duration - latest) / time.Duration(len(g.pairs))
	}
	switch start := g.item.Key("start"); {
	case g.start >= r.Duration:
		start.Errorf("%q is not before the end; it counts from the end of the warm-up, and the duration is %v", start.Text, r.Duration)
		return
	case latest+time.Duration(len(g.pairs)) > r.Duration:
		g.item.Key("gap").Errorf("the last of the %d flows would start after the experiment's %v; shorten the gap", len(g.pairs), r.Duration)
		return
	case g.each > 0 && g.wish() > r.Duration:
		g.item.Key("duration").Errorf("the flow would end at %v, after the experiment's %v; shorten it, or lengthen or remove the experiment's duration", g.wish(), r.Duration)
		return
	}
	for n, ends := range g.pairs {
		flow := g.flow
		flow.From, flow.To, flow.Start, flow.Duration = ends.from, ends.to, g.startOf(n, each), each
		if each == 0 {
			flow.Duration = r.Duration - flow.Start
		}
		flow.Rate += mesh.Rate(float64(flow.rateSpread) * r.Seed.Named("rate").Numbered(int64(len(r.Flows))).Uniform())
		r.fitToEnds(g.item, &flow)
		r.Flows = append(r.Flows, flow)
	}
}
