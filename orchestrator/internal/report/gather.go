package report

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
)

// groups keeps a value for each combination of classes, in the order of first
// appearance. It takes no more than limit of them.
type groups[T any] struct {
	by      []string
	limit   int
	list    []*group[T]
	index   map[string]*group[T]
	refused bool
}

type group[T any] struct {
	classes []string
	value   T
}

// of returns nil for a row beyond the limit.
func (gs *groups[T]) of(r *row) *T {
	classes := r.classes(gs.by)
	key := strings.Join(classes, "\x00")
	g := gs.index[key]
	if g == nil {
		if gs.refused = len(gs.list) == gs.limit; gs.refused {
			return nil
		}
		if gs.index == nil {
			gs.index = map[string]*group[T]{}
		}
		g = &group[T]{classes: classes}
		gs.index[key], gs.list = g, append(gs.list, g)
	}
	return &g.value
}

// collector gathers a sample for one query.
type collector struct {
	sample stats.Sample
	// pending holds the numbers of the run being read, for Query.PerRun, each times its weight.
	pending   []float64
	weights   float64
	run, seed int
}

func (c *collector) add(q *query.Query, run, seed int, value, weight result.Measure) {
	if run != c.run {
		c.flush(q)
		c.run, c.seed = run, seed
	}
	if value.Known() && weight > 0 {
		c.pending, c.weights = append(c.pending, (float64(value)*q.Scale+q.Offset)*float64(weight)), c.weights+float64(weight)
	}
}

func (c *collector) flush(q *query.Query) {
	if len(c.pending) == 0 {
		return
	}
	if q.PerRun.Kind != "" {
		meanWeight := c.weights / float64(len(c.pending))
		c.pending = append(c.pending[:0], stats.Of(q.PerRun, c.pending)/meanWeight)
	}
	c.keep(c.seed, c.pending...)
	c.pending, c.weights = c.pending[:0], 0
}

func (c *collector) keep(seed int, values ...float64) {
	if c.sample == nil {
		c.sample = stats.Sample{}
	}
	c.sample[seed] = append(c.sample[seed], values...)
}

func (t *tables) seedOf(r *row) int { return t.seeds[r.text(query.SeedKey)] }

// gather returns a query's numbers, for each combination of values in some columns.
func (t *tables) gather(q query.Query, by []string, limit int) *groups[collector] {
	gs := &groups[collector]{by: by, limit: limit}
	padded := q.PerRun.Kind == query.Sum && !slices.ContainsFunc(by, func(column string) bool { return !t.ofRun(column) })
	runs := map[*collector]map[int]int{}
	if padded { // a run with no rows has a sum too
		t.scanRuns(q.Where, func(r *row) {
			if c := gs.of(r); c != nil {
				if runs[c] == nil {
					runs[c] = map[int]int{}
				}
				runs[c][t.seedOf(r)]++
			}
		})
	}
	t.scan(q.Table, q.Where, func(r *row) {
		if c := gs.of(r); c != nil {
			weight := result.Measure(1)
			if q.Weight != "" && q.PerRun.Kind == query.Mean {
				weight = r.number(q.Weight)
			}
			c.add(&q, r.run, t.seedOf(r), r.number(q.Column), weight)
		}
	})
	for _, g := range gs.list {
		c := &g.value
		c.flush(&q)
		for seed, count := range runs[c] {
			c.keep(seed, make([]float64, max(0, count-len(c.sample[seed])))...)
		}
	}
	return gs
}

// sample returns all of a query's numbers.
func (t *tables) sample(q query.Query) stats.Sample {
	for _, g := range t.gather(q, nil, 1).list {
		return g.value.sample
	}
	return nil
}
