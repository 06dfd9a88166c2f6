package scenario

import (
	"slices"

	"meshlab/orchestrator/internal/document"
	"meshlab/orchestrator/internal/random"
)

const maxRuns = 1_000_000

// Experiment is a checked experiment file: every point of its sweep, with every seed.
type Experiment struct {
	Name string
	// Keys are the swept keys, as the file spells them.
	Keys  []string
	Seeds []random.Seed
	// RealTime reports whether any run uses the real clock.
	RealTime bool

	file *File
	axes [][]override
}

// Experiment interprets an experiment file and checks every point of its
// sweep. The result is of use only if log has no errors.
func (f *File) Experiment(log *document.Log) *Experiment {
	r := document.NewReader(f.root, log)
	e := &Experiment{Name: f.name(log), Seeds: readSeeds(r.Key("seeds")), file: f}
	if !f.IsExperiment() {
		r.Errorf(`this is a topology, not an experiment; write a file with "topology: %s" and "flows"`, f.path)
		return e
	}
	runs := len(e.Seeds)
	for _, entry := range r.Key("sweep").Entries() {
		if axis := readAxis(entry); axis != nil {
			e.Keys, e.axes = append(e.Keys, entry.Name.Text), append(e.axes, axis)
			runs = min(runs*len(axis), maxRuns+1)
		}
	}
	if runs > maxRuns {
		r.Key("sweep").Errorf("with the seeds it makes more than %d runs; split the experiment", maxRuns)
		return e
	}
	for point := range e.Points() {
		e.RealTime = e.resolve(point*len(e.Seeds), log).Clock == Real || e.RealTime
	}
	return e
}

// Points counts the combinations of swept values.
func (e *Experiment) Points() int {
	points := 1
	for _, axis := range e.axes {
		points *= len(axis)
	}
	return points
}

// Runs counts the runs.
func (e *Experiment) Runs() int { return e.Points() * len(e.Seeds) }

// Run returns one run. Seeds change fastest, then the last key of the sweep.
// It may be called from several goroutines.
func (e *Experiment) Run(index int) (*Run, error) {
	var log document.Log
	run := e.resolve(index, &log)
	return run, log.Err()
}

func (e *Experiment) resolve(index int, log *document.Log) *Run {
	chosen, labels := make([]override, len(e.axes)), make([]string, len(e.axes))
	point := index / len(e.Seeds)
	for i, axis := range slices.Backward(e.axes) {
		chosen[i] = axis[point%len(axis)]
		labels[i] = chosen[i].value.String()
		point /= len(axis)
	}
	// A whole block goes in before the keys inside it.
	slices.SortStableFunc(chosen, func(a, b override) int { return len(a.path) - len(b.path) })
	root := e.file.root
	for _, o := range chosen {
		root = e.file.apply(root, o, log)
	}
	root = e.file.inlineTopology(root, log)
	run := readRun(document.NewReader(root, log), e.file.topologyName(root), e.Seeds[index%len(e.Seeds)])
	run.Labels = labels
	return run
}

func readAxis(entry document.Entry) []override {
	path, err := document.ParsePath(entry.Name.Text)
	switch {
	case err != nil:
		entry.Name.Errorf("%v", err)
		return nil
	case slices.Contains([]string{"name", "seeds", "sweep"}, path[0]):
		entry.Name.Errorf("%q is the same for all runs and cannot be swept", path[0])
		return nil
	case len(entry.Value.Items) == 0:
		entry.Value.Errorf("expected a list of values to sweep over, like [1Mbps, 2Mbps]")
		return nil
	}
	var axis []override
	seen := map[string]bool{}
	for _, item := range entry.Value.List() {
		if seen[item.String()] {
			item.Errorf("%q is listed twice; remove one", item.String())
		}
		seen[item.String()] = true
		axis = append(axis, override{path, item.Value})
	}
	return axis
}

var (
	parseSeedCount = within(parseInt, "1", "1000000")
	parseSeed      = within(parseInt, "0", "2147483647")
)

func readSeeds(r document.Reader) []random.Seed {
	var seeds []random.Seed
	if r.Kind != document.List {
		count := 1
		document.Read(r, parseSeedCount, &count)
		for seed := range random.Seed(count) {
			seeds = append(seeds, seed+1)
		}
		return seeds
	}
	seen := map[int]bool{}
	for _, seed := range document.ReadAll(r, parseSeed) {
		if seen[seed] {
			r.Errorf("%d is listed twice; remove one", seed)
		}
		seen[seed] = true
		seeds = append(seeds, random.Seed(seed))
	}
	if len(r.Items) == 0 {
		r.Errorf("the list is empty; give a count like 5, or seeds like [1, 2]")
	}
	if seeds == nil {
		return []random.Seed{1}
	}
	return seeds
}
