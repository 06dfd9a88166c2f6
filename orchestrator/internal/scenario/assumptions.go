package scenario

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// Assumption is something that an experiment takes for granted, with another value that it could have had.
type Assumption struct {
	Name, Reason string
	// FirstResult is set for a choice that was made after seeing an outcome.
	FirstResult string

	otherwise []override
}

// Otherwise returns the other values, as --set would take them.
func (a Assumption) Otherwise() string {
	settings := make([]string, len(a.otherwise))
	for i, o := range a.otherwise {
		settings[i] = o.key() + "=" + o.value.String()
	}
	return strings.Join(settings, "; ")
}

var (
	assumptionKeys = schema.Keys{
		"reason":       schema.Text.Is("What is assumed or chosen, and why."),
		"otherwise":    overridesSchema.Is("Dotted keys with other plausible values."),
		"first_result": schema.Text.Is("For a choice that was made after seeing an outcome: what that outcome was."),
	}
	assumptionsSchema = schema.Named(schema.Object(assumptionKeys, "reason", "otherwise")).Is("By name. --assumptions reruns the claims under each one's other values.")
)

// readAssumptions takes those of the topology, whose keys start there, and then the experiment's own.
func (e *Experiment) readAssumptions(r document.Reader, log *document.Log) {
	e.readAssumptionsAt(r.Key("topology").Key("assumptions"), document.Path{"topology"})
	e.readAssumptionsAt(r.Key("assumptions"), nil)
	if log.Err() != nil {
		return
	}
	for _, a := range e.Assumptions {
		other := e.File.assuming(a, log).outline(log)
		other.resolve(0, other.Seeds[0], log)
	}
}

func (e *Experiment) readAssumptionsAt(r document.Reader, prefix document.Path) {
	for _, entry := range r.Entries() {
		a := readAssumption(entry)
		for i := range a.otherwise {
			a.otherwise[i].path = slices.Concat(prefix, a.otherwise[i].path)
		}
		if slices.ContainsFunc(e.Assumptions, func(other Assumption) bool { return strings.EqualFold(other.Name, a.Name) }) {
			entry.Name.Errorf("another assumption is called %q; rename one", a.Name)
		}
		e.Assumptions = append(e.Assumptions, a)
	}
}

func readAssumption(entry document.Entry) (a Assumption) {
	item := entry.Value.In("assumption %q", entry.Name.Text).Only(assumptionKeys.Names()...)
	document.Read(entry.Name, units.Name, &a.Name)
	document.Read(item.Need("reason", "The paper does not say"), units.Text, &a.Reason)
	document.Read(item.Key("first_result"), units.Text, &a.FirstResult)
	otherwise := item.Need("otherwise", "{topology.radio.rts: true}")
	if a.otherwise = readOverrides(otherwise); otherwise.Present() && len(otherwise.Fields) == 0 && otherwise.Kind != document.Scalar && otherwise.Kind != document.List {
		otherwise.Errorf("it changes nothing; give a key and its other value, like {topology.radio.rts: true}")
	}
	return a
}

// Assuming returns the experiment with an assumption's other values. It has no assumptions of its own.
func (e *Experiment) Assuming(a Assumption) (*Experiment, error) {
	var log document.Log
	other := e.File.assuming(a, &log).Experiment(&log)
	return other, log.Err()
}

func (f *File) assuming(a Assumption, log *document.Log) *File {
	other := *f
	other.root, other.settings = withoutAssumptions(f.root), slices.Clip(f.settings)
	for _, o := range a.otherwise {
		if other.set(o, log); !slices.Contains(reportKeys, o.path[0]) {
			other.settings = append(other.settings, o)
		}
	}
	other.root = withoutAssumptions(other.inlineTopology(other.root, log))
	return &other
}

func withoutAssumptions(root *document.Value) *document.Value {
	changed := root.Without("assumptions")
	for i, field := range changed.Fields {
		if field.Key == "topology" {
			changed.Fields[i].Value = field.Value.Without("assumptions")
		}
	}
	return changed
}

func siteSchema() *schema.Schema {
	return schema.Object(topology.Keys().With(schema.Keys{"assumptions": assumptionsSchema, "events": eventsSchema.Is("What happens in every run on this topology.")}))
}
