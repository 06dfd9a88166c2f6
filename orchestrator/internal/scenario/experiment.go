package scenario

import (
	"cmp"
	"time"

	"meshlab/orchestrator/internal/air/pcap"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// Clock says which time a run uses.
type Clock string

// The clocks.
const (
	Virtual Clock = "virtual"
	Real    Clock = "real"
)

// Run is one point of a sweep with one seed: all that a driver needs.
type Run struct {
	Seed     random.Seed
	Topology *topology.Topology
	Clock    Clock
	// A run has three parts. Flows and events count from the end of Warmup,
	// and Drain lets the packets under way arrive.
	Warmup, Duration, Drain time.Duration
	// FastWarmup lets the model run ahead of the real clock until the first flow is near.
	FastWarmup bool
	// Wait is nil unless the warm-up is to last until there are paths. Warmup is then the least that it lasts.
	Wait *Wait
	// Interval is the step of the throughput and the positions over time.
	Interval time.Duration
	Flows    []Flow
	Events   []Event
	// Load is the factor that has been applied to the rates of the flows.
	Load float64
	// Search is nil unless the load is to be searched for.
	Search *Search
	// Capture is nil unless the run's frames are to be kept.
	Capture *pcap.View
}

// Length returns the time from the start of the warm-up to the end of the drain.
func (r *Run) Length() time.Duration { return r.Warmup + r.Duration + r.Drain }

// HasKernels reports whether the hosts have Linux's network stack, and can run programs.
func (r *Run) HasKernels() bool { return r.Clock == Real || r.Topology.Routing.Daemon != nil }

// experimentKeys leaves the form of `topology` to ExperimentSchema.
var experimentKeys = campaignKeys.With(topology.LabKeys, schema.Keys{
	"topology":    schema.Anything,
	"clock":       schema.Words(Virtual, Real),
	"warmup":      schema.Span.Is("Routing runs; flows have not started. All other times count from its end."),
	"fast_warmup": schema.Boolean.Is("Under the real clock, the warm-up goes as fast as the built-in protocol answers."),
	"wait":        waitSchema,
	"duration":    schema.Span,
	"drain":       schema.Span.Is("Time at the end for packets under way to arrive."),
	"interval":    schema.Span.Is("The step of throughput.csv and positions.csv."),
	"capture":     schema.Name.Is("true, or a node's name: keep the frames as pcapng."),
	"load":        schema.Number.Is("A factor for the rates of all udp and web flows."),
	"search":      schema.Object(searchKeys, "delivery").Is("Varies the load until this share arrives."),
	"flows":       schema.List(schema.Object(flowKeys)),
	"events":      eventsSchema,
})

// TopologySchema describes a topology file, for editors.
func TopologySchema() *schema.Schema {
	return schema.File("meshlab topology", siteSchema(), topology.Definitions)
}

// ExperimentSchema describes an experiment file, for editors.
func ExperimentSchema() *schema.Schema {
	site := schema.Either(schema.Text, siteSchema()).Is("A file, relative to this one, or a topology.")
	return schema.File("meshlab experiment", schema.Object(experimentKeys.With(schema.Keys{"topology": site})), topology.Definitions)
}

// readRun interprets an experiment that has its sweep applied and its topology in place.
func readRun(r document.Reader, topologyName string, files *topology.Attachments, seed random.Seed) *Run {
	r.Only(experimentKeys.Names()...)
	run := &Run{Seed: seed, Clock: Virtual, Drain: time.Second}
	document.Read(r.Key("clock"), units.OneOf("clock", Virtual, Real), &run.Clock)
	document.Read(r.Key("warmup"), units.Time, &run.Warmup)
	document.Read(r.Key("drain"), units.Time, &run.Drain)
	if duration := r.Key("duration"); duration.Present() && !document.Read(duration, units.Period, &run.Duration) {
		run.Duration = 1 << 60 // so that no flow is blamed for it
	}
	// Without nodes, every name in a flow would be reported too.
	if data, given := r.Key("data"), r.Key("topology"); data.Present() && given.Kind != document.Scalar && !given.Key("nodes").Present() && !given.Key("layout").Present() {
		data.Errorf("the topology does not come with this experiment; name it with --set topology=FILE. %s", data.Text)
		return run
	}
	site := r.Need("topology", "office.yaml")
	if !site.Present() || site.Kind == document.Scalar {
		return run
	}
	if run.Topology = topology.Read(site.In(""), topologyName, files, seed); len(run.Topology.Nodes) == 0 {
		return run
	}
	if run.Topology.ReadLabKeys(r); run.Clock == Real {
		run.Topology.CheckRealTime(r)
	} else {
		run.Topology.CheckVirtualTime(r)
	}
	run.readCapture(r.Key("capture"))
	run.readWait(r.Key("wait"))
	document.Read(r.Key("fast_warmup"), units.Bool, &run.FastWarmup)
	run.checkFastWarmup(r.Key("fast_warmup"))
	run.readFlows(r.Key("flows"))
	run.Duration = cmp.Or(run.Duration, defaultDuration)
	run.readIntensity(r)
	run.readInterval(r.Key("interval"))
	run.readSiteEvents(site.Key("events"))
	for i, item := range r.Key("events").List() {
		run.readEvent(item.In("event %d", i+1))
	}
	return run
}

// readCapture reads true, false, or the name of the node whose view it is.
func (r *Run) readCapture(key document.Reader) {
	var node topology.NodeID
	_, isNode := r.Topology.Named(key.Text)
	if on, err := units.Bool(key.Text); err == nil && !isNode {
		if on {
			r.Capture = &pcap.View{}
		}
	} else if document.Read(key, r.Topology.FindNode, &node) {
		r.Capture = &pcap.View{Node: &node}
	}
	if r.Capture != nil && r.Clock == Real && r.Topology.Medium == topology.TC {
		key.Errorf("%s", topology.NoCapture)
	}
}

// readInterval defaults to a round step that gives the longest flow 10 to 200 points.
func (r *Run) readInterval(key document.Reader) {
	const maxPoints = 10_000_000
	var longest time.Duration
	for _, flow := range r.Flows {
		longest = max(longest, flow.Duration)
	}
	longest = cmp.Or(longest, r.Duration)
	r.Interval = time.Second
	for longest/r.Interval > 200 {
		r.Interval *= 10
	}
	for longest/r.Interval < 10 && r.Interval > time.Millisecond {
		r.Interval /= 10
	}
	if !document.Read(key, units.Period, &r.Interval) {
		return
	}
	points := 0
	for _, flow := range r.Flows {
		points += int(flow.Duration / r.Interval)
	}
	if points > maxPoints {
		key.Errorf("%q gives a run %d points of throughput, and the limit is %d; lengthen it", key.Text, points, maxPoints)
	}
}
