package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/query"
)

// Finding is a claim with its result.
type Finding struct {
	Experiment string
	Claim      query.Claim
	// Estimates has one entry, or one for each place of an ordering.
	Estimates []stats.Estimate
	Verdict   Verdict
	// Seeds counts those that it was judged on.
	Seeds int
	// Notes qualify the verdict.
	Notes []string
	// HangsOn names the assumptions under whose other values the verdict is another.
	HangsOn []string
}

// Unmeasured returns the findings of an experiment that has not been run.
func Unmeasured(name string, claims []query.Claim) []Finding {
	var findings []Finding
	for _, claim := range claims {
		findings = append(findings, Finding{Experiment: name, Claim: claim})
	}
	return findings
}

func (t *tables) judgeAll(claims []query.Claim) (findings []Finding) {
	for _, claim := range claims {
		findings = append(findings, t.judge(claim, t.experiment.AllSeeds()[:t.experiment.SharedSeeds(claim)]))
	}
	return findings
}

// Undecided returns the claims that more seeds would help.
func Undecided(folder Folder) (claims []query.Claim, err error) {
	t := newTables(folder.Path, folder.Experiment)
	for _, f := range t.judgeAll(folder.Experiment.Claims) {
		if f.Verdict == Inconclusive || f.Verdict == NotMeasured || f.Seeds < folder.Experiment.MinSeeds {
			claims = append(claims, f.Claim)
		}
	}
	return claims, t.err
}

// keepTo hides the runs of other seeds, until the function that it returns is called.
func (t *tables) keepTo(seeds []random.Seed) func() {
	if len(seeds) < len(t.seeds) {
		t.only = []query.Condition{{Column: query.SeedKey, Values: make([]string, len(seeds))}}
		for i, seed := range seeds {
			t.only[0].Values[i] = seedLabel(seed)
		}
	}
	return func() { t.only = nil }
}

func (t *tables) quantity(q query.Query, over *query.Query) stats.Quantity {
	quantity := t.sample(q).Quantity(q.Statistic)
	if over != nil {
		return quantity.Over(t.quantity(*over, nil))
	}
	return quantity
}

// evidence is all that a verdict rests on.
type evidence struct {
	shown, compared []stats.Estimate
	stated          test
	direction       *test
}

func (t *tables) weighAmount(c query.Claim) (e evidence) {
	quantity := t.quantity(c.Query, c.Over)
	estimate := quantity.Estimate()
	if c.Over == nil && (c.Query.Statistic.Kind == query.ShareAbove || isShare(c.Query)) {
		estimate.Low, estimate.High = max(estimate.Low, 0), min(estimate.High, 1)
	}
	from, to := window(c)
	e.shown, e.stated = []stats.Estimate{estimate}, lies(estimate, from, to)
	if side := sideOf(c, 1); c.Over != nil && side != 0 {
		e.direction = new(beyond(estimate, 1, side))
	} else if side := sideOf(c, c.AgainstValue); c.Against != nil && side != 0 {
		e.compared = []stats.Estimate{quantity.Minus(t.quantity(*c.Against, nil)).Estimate()}
		e.direction = new(beyond(e.compared[0], 0, side))
	}
	return e
}

// isShare reports whether a query's result can only lie from 0 to 1.
func isShare(q query.Query) bool {
	return q.Column == "delivery_ratio" && q.Scale == 1 && q.Offset == 0 && q.PerRun.Kind != query.Sum && q.Statistic.Kind != query.Sum
}

// weighOrder allows ties between neighbours, but not between the first and the last.
func (t *tables) weighOrder(c query.Claim) (e evidence) {
	var places []stats.Quantity
	for i, place := range c.Order {
		places = append(places, t.quantity(place.Query, place.Over))
		if e.shown = append(e.shown, places[i].Estimate()); i > 0 {
			e.compared = append(e.compared, places[i-1].Minus(places[i]).Estimate())
		}
	}
	e.stated, e.direction = inOrder(e.compared), new(beyond(places[0].Minus(places[len(places)-1]).Estimate(), 0, 1))
	return e
}

func (t *tables) judge(c query.Claim, on []random.Seed) Finding {
	defer t.keepTo(on)()
	weigh := t.weighAmount
	if c.Order != nil {
		weigh = t.weighOrder
	}
	e := weigh(c)
	f, all := Finding{Experiment: t.experiment.Name, Claim: c, Estimates: e.shown, Seeds: len(on)}, slices.Concat(e.shown, e.compared)
	if slices.ContainsFunc(all, func(e stats.Estimate) bool { return !e.Value.Known() }) {
		return f
	}
	verdict, wanted := decide(e.stated, e.direction)
	seeds := slices.MinFunc(all, func(a, b stats.Estimate) int { return a.Seeds - b.Seeds }).Seeds
	note := func(format string, args ...any) { f.Notes = append(f.Notes, fmt.Sprintf(format, args...)) }
	switch needed := max(t.experiment.MinSeeds, min(2, len(on))); {
	case c.Input && e.stated.answer == no:
		note("the result is not what was put in")
	case c.Input:
	case seeds < needed:
		verdict = Inconclusive
		note("it has numbers from %s, and needs %d", phrase.Count(seeds, "seed"), needed)
	case seeds == 1:
		note("one seed: judged on its value, with no interval")
	case verdict == Inconclusive && wanted >= mostSeeds:
		note("the result lies on the edge, so more seeds are unlikely to decide it")
	case verdict == Inconclusive:
		note("about %d seeds would decide it", roundUp(wanted*len(on)/seeds))
	}
	if c.Against != nil && verdict == NotReproduced && e.stated.answer != no && !c.Input {
		note("the value may be as stated, but it lies on the other side of its baseline")
	}
	if dead, waits := t.leftOut(c); dead > 0 && waits && (verdict == Reproduced || verdict == DirectionOnly) {
		verdict = Inconclusive
		note("it would hold but for %s that delivered nothing", phrase.Count(dead, "flow"))
	} else if dead > 0 {
		note("it leaves out %s that delivered nothing", phrase.Count(dead, "flow"))
	}
	if f.Verdict = verdict; c.Input {
		f.Verdict = Input
	}
	return f
}

// roundUp leaves two digits.
func roundUp(n int) int {
	step := 1
	for n/step >= 100 {
		step *= 10
	}
	return (n + step - 1) / step * step
}

// timedBy lists the transports that have each measure of time.
var timedBy = map[string][]scenario.Transport{"delay_ms": {scenario.UDP}, "jitter_ms": {scenario.UDP}, "response_ms": {scenario.Ping, scenario.Web}}

// leftOut counts the dead flows that a claim cannot see, because they have no hops or times. If it is about times,
// it waits: a packet that never arrives is not a quick one.
func (t *tables) leftOut(c query.Claim) (dead int, waits bool) {
	needsArrivals := func(column string) bool { return column == "hops" || timedBy[column] != nil }
	counted := map[[2]string]bool{}
	for _, q := range c.Queries() {
		if q.Table != result.Flows {
			continue
		}
		where := slices.DeleteFunc(slices.Clone(q.Where), func(c query.Condition) bool { return needsArrivals(c.Column) })
		if len(where) == len(q.Where) && !needsArrivals(q.Column) {
			continue
		}
		t.scan(result.Flows, where, func(r *row) {
			if transports := timedBy[q.Column]; r.dead() && (transports == nil || slices.Contains(transports, scenario.Transport(r.text("transport")))) {
				counted[[2]string{strconv.Itoa(r.run), strings.Clone(r.text("flow"))}], waits = true, waits || transports != nil
			}
		})
	}
	return len(counted), waits
}
