package scenario

import (
	"errors"
	"iter"
	"slices"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/query"
)

// Round says how many seeds each point of the sweep has after it.
type Round []int

// slot is a run: a point, and the place of its seed among that point's.
type slot struct{ point, place int }

func (e *Experiment) readCeiling(key document.Reader) {
	switch {
	case !document.Read(key, parseSeedCount, &e.MaxSeeds):
	case e.MaxSeeds*e.Points() > maxRuns:
		key.Errorf("with the sweep it allows more than %d runs; split the experiment", maxRuns)
	case max(e.MaxSeeds, len(e.Seeds)) < e.MinSeeds:
		key.Warnf("no claim can be decided with fewer than the %d of min_seeds", e.MinSeeds)
	}
}

// pinsSeeds reports whether settings name the seeds, and so ask for no others.
func pinsSeeds(settings []override) bool {
	sets := func(key string) bool {
		return slices.ContainsFunc(settings, func(o override) bool { return o.key() == key })
	}
	return sets("seeds") && !sets("max_seeds")
}

// After returns the experiment with the runs that these rounds add. They come after all others, so that none
// changes its number.
func (e *Experiment) After(rounds []Round) (*Experiment, error) {
	grown := *e
	grown.Rounds, grown.added = nil, nil
	for _, round := range rounds {
		if len(round) != e.Points() {
			return nil, errors.New("a round of seeds does not fit the sweep")
		}
		for point, seeds := range round {
			if seeds < grown.SeedCount(point) || seeds > maxRuns-len(grown.added) {
				return nil, errors.New("a round has too few or too many seeds")
			}
			for place := grown.SeedCount(point); place < seeds; place++ {
				grown.added = append(grown.added, slot{point, place})
			}
		}
		grown.Rounds = append(grown.Rounds, round)
	}
	return &grown, nil
}

// NextRound gives more seeds to the points that undecided claims read: MinSeeds at first, and then twice as many, up
// to MaxSeeds. It returns nil if that adds no run.
func (e *Experiment) NextRound(undecided []query.Claim) Round {
	round, grows := make(Round, e.Points()), false
	for point := range round {
		round[point] = e.SeedCount(point)
	}
	for _, c := range undecided {
		wanted := 2 * e.SharedSeeds(c)
		if e.SharedSeeds(c) < e.MinSeeds {
			wanted = e.MinSeeds
		}
		for _, point := range e.PointsOf(c) {
			if wanted = min(wanted, e.MaxSeeds); wanted > round[point] {
				round[point], grows = wanted, true
			}
		}
	}
	if !grows {
		return nil
	}
	return round
}

// SeedCount says how many seeds a point has.
func (e *Experiment) SeedCount(point int) int {
	if len(e.Rounds) == 0 {
		return len(e.Seeds)
	}
	return e.Rounds[len(e.Rounds)-1][point]
}

// AllSeeds returns those that any point has. Each point has the first of them.
func (e *Experiment) AllSeeds() []random.Seed {
	if len(e.Rounds) == 0 {
		return e.Seeds
	}
	seeds := make([]random.Seed, slices.Max(e.Rounds[len(e.Rounds)-1]))
	for place := range seeds {
		seeds[place] = e.seedAt(place)
	}
	return seeds
}

// SharedSeeds counts the seeds that all of a claim's points have.
func (e *Experiment) SharedSeeds(c query.Claim) int {
	shared := len(e.AllSeeds())
	if len(e.Rounds) > 0 {
		for _, point := range e.PointsOf(c) {
			shared = min(shared, e.SeedCount(point))
		}
	}
	return shared
}

// PointsOf lists the points whose runs a claim reads.
func (e *Experiment) PointsOf(c query.Claim) (points []int) {
	for point := range e.Points() {
		if e.Reads(c, e.labelsOf(point)) {
			points = append(points, point)
		}
	}
	return points
}

// ByPoint yields the runs' indexes with those of each point together, as the tables have them.
func (e *Experiment) ByPoint() iter.Seq[int] {
	return func(yield func(int) bool) {
		added := map[int][]int{}
		for i, s := range e.added {
			added[s.point] = append(added[s.point], e.firstRuns()+i)
		}
		for point := range e.Points() {
			for place := range e.SeedCount(point) {
				index := point*len(e.Seeds) + place
				if place >= len(e.Seeds) {
					index = added[point][place-len(e.Seeds)]
				}
				if !yield(index) {
					return
				}
			}
		}
	}
}

func (e *Experiment) firstRuns() int { return e.Points() * len(e.Seeds) }

func (e *Experiment) locate(index int) (point int, seed random.Seed) {
	s := slot{index / len(e.Seeds), index % len(e.Seeds)}
	if index >= e.firstRuns() {
		s = e.added[index-e.firstRuns()]
	}
	return s.point, e.seedAt(s.place)
}

// seedAt counts on from the highest of the file's seeds.
func (e *Experiment) seedAt(place int) random.Seed {
	if place < len(e.Seeds) {
		return e.Seeds[place]
	}
	return slices.Max(e.Seeds) + random.Seed(place-len(e.Seeds)+1)
}
