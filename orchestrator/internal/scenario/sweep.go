package scenario

import (
	"slices"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

const maxRuns = 1_000_000

// Experiment is a checked experiment file: every point of its sweep, with every seed.
type Experiment struct {
	Name        string
	Description string
	query.Sweep
	// Seeds are those that every point has. Rounds add others, up to MaxSeeds.
	Seeds    []random.Seed
	Rounds   []Round
	MaxSeeds int
	// RealTime reports whether any run uses the real clock.
	RealTime bool
	// HasKernels is true if it is of any run. Those need privileges, and their results depend on programs.
	HasKernels bool
	Plots      []query.Plot
	Claims     []query.Claim
	// MinSeeds is how many seeds must have numbers for a claim to be judged.
	MinSeeds    int
	Assumptions []Assumption

	File  *File
	axes  [][]choice
	added []slot
}

// choice is one variant, or one value of a swept key.
type choice struct {
	label     string
	overrides []override
}

// campaignKeys are the same for all of an experiment's runs.
var campaignKeys = schema.Keys{
	"name":        schema.Name,
	"description": schema.Remark,
	"seeds":       schema.OneOrMore(schema.Integer).Is("A count, or a list."),
	"sweep":       schema.Named(schema.List(schema.Anything)).Is("A list of values for each dotted key."),
	"variants":    schema.Named(overridesSchema).Is("Several dotted keys together, under a name."),
	"set":         overridesSchema.Is("Dotted keys to change."),
	"quick":       overridesSchema.Is("Applied by --quick, and by reproduce without --full."),
	"real":        schema.Object(realKeys).Is("Applied by reproduce --clock real, which runs only the experiments that have it."),
	"plots":       schema.List(schema.Object(query.PlotKeys, "name", "kind")),
	"claims":      schema.List(schema.Object(query.ClaimKeys, "name")),
	"min_seeds":   schema.Integer.Is("With fewer seeds, claims are inconclusive."),
	"max_seeds":   schema.Integer.Is("The points that an inconclusive claim reads get more seeds, up to this many."),
	"assumptions": assumptionsSchema,
	"data":        schema.Text.Is("Says where to get a topology that does not come with the experiment."),
}

// Experiment interprets an experiment file and checks every point of its
// sweep. The result is of use only if log has no errors.
func (f *File) Experiment(log *document.Log) *Experiment {
	r := document.NewReader(f.root, log)
	if !f.IsExperiment() {
		r.Errorf(`this is a topology, not an experiment; write a file with "topology: %s" and "flows"`, f.path)
		return &Experiment{File: f}
	}
	e := f.outline(log)
	runs := len(e.Seeds)
	for _, axis := range e.axes {
		if runs *= len(axis); runs > maxRuns {
			r.Key("sweep").Errorf("with the seeds it makes more than %d runs; split the experiment", maxRuns)
			return e
		}
	}
	for point := range e.Points() {
		run := e.resolve(point, e.Seeds[0], log)
		e.RealTime, e.HasKernels = e.RealTime || run.Clock == Real, e.HasKernels || run.Topology != nil && run.HasKernels()
	}
	e.Plots, e.Claims = e.ReadPlots(r.Key("plots")), e.ReadClaims(r.Key("claims"))
	document.Read(r.Key("min_seeds"), parseSeedCount, &e.MinSeeds)
	e.readCeiling(r.Key("max_seeds"))
	e.readAssumptions(r, log)
	return e
}

// outline reads which runs there are.
func (f *File) outline(log *document.Log) *Experiment {
	r := document.NewReader(f.root, log)
	e := &Experiment{Name: f.name(log), Seeds: readSeeds(r.Key("seeds")), MinSeeds: 1, File: f}
	e.Narrowed, e.Description = f.realQuick, units.ReadRemark(r.Key("description"))
	if axis := readVariants(r.Key("variants")); axis != nil {
		e.addAxis(query.VariantKey, axis)
	}
	for _, entry := range r.Key("sweep").Entries() {
		if axis := readAxis(entry); axis != nil {
			e.addAxis(entry.Name.Text, axis)
		}
	}
	return e
}

func (e *Experiment) addAxis(key string, axis []choice) {
	labels := make([]string, len(axis))
	for i, c := range axis {
		labels[i] = c.label
	}
	e.AddKey(key, labels)
	e.axes = append(e.axes, axis)
}

// Points counts the combinations of variant and swept values.
func (e *Experiment) Points() int {
	points := 1
	for _, axis := range e.axes {
		points *= len(axis)
	}
	return points
}

// Runs counts the runs. Seeds change fastest among them, then the last of Keys; those of Rounds follow.
func (e *Experiment) Runs() int { return e.firstRuns() + len(e.added) }

// Identify returns a run's seed, and its label for each of Keys.
func (e *Experiment) Identify(index int) (random.Seed, []string) {
	point, seed := e.locate(index)
	return seed, e.labelsOf(point)
}

// Run returns one run. It may be called from several goroutines.
func (e *Experiment) Run(index int) (*Run, error) {
	var log document.Log
	point, seed := e.locate(index)
	run := e.resolve(point, seed, &log)
	return run, log.Err()
}

func (e *Experiment) labelsOf(point int) []string {
	labels := make([]string, len(e.axes))
	for i, c := range e.choices(point) {
		labels[i] = c.label
	}
	return labels
}

func (e *Experiment) choices(point int) []choice {
	chosen := make([]choice, len(e.axes))
	for i, axis := range slices.Backward(e.axes) {
		chosen[i] = axis[point%len(axis)]
		point /= len(axis)
	}
	return chosen
}

func (e *Experiment) resolve(point int, seed random.Seed, log *document.Log) *Run {
	var overrides []override
	for _, c := range e.choices(point) {
		overrides = append(overrides, c.overrides...)
	}
	if overrides != nil {
		overrides = append(overrides, e.File.settings...)
	}
	// A whole block goes in before the keys inside it.
	slices.SortStableFunc(overrides, func(a, b override) int { return len(a.path) - len(b.path) })
	root := e.File.root
	for _, o := range overrides {
		if campaignKeys[o.path[0]] == nil {
			root = e.File.apply(root, o, log)
		}
	}
	return readRun(document.NewReader(e.File.inlineTopology(root, log), log), e.Name, e.File.files, seed)
}

func variable(key document.Reader, path document.Path) bool {
	if campaignKeys[path[0]] != nil {
		key.Errorf("%q is the same for all runs and cannot vary", path[0])
		return false
	}
	return true
}

func readVariants(r document.Reader) []choice {
	var axis []choice
	for _, entry := range r.Entries() {
		variant, changes := choice{}, entry.Value.In("variant %q", entry.Name.Text)
		document.Read(entry.Name, units.Name, &variant.label)
		variant.overrides = slices.DeleteFunc(readOverrides(changes), func(o override) bool { return !variable(changes, o.path) })
		axis = append(axis, variant)
	}
	return axis
}

func readAxis(entry document.Entry) []choice {
	var path document.Path
	if !document.Read(entry.Name, document.ParsePath, &path) || !variable(entry.Name, path) {
		return nil
	}
	if len(entry.Value.Items) == 0 {
		entry.Value.Errorf("expected a list of values to sweep over, like [1Mbps, 2Mbps]")
		return nil
	}
	var axis []choice
	seen := map[string]bool{}
	for _, item := range entry.Value.List() {
		label := item.String()
		if seen[label] {
			item.Errorf("%q is listed twice; remove one", label)
		}
		seen[label] = true
		axis = append(axis, choice{label, []override{{path, item.Value}}})
	}
	return axis
}

var (
	parseSeedCount = units.Within(units.Int, "1", "1000000")
	parseSeed      = units.Within(units.Int, "0", "2147483647")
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
