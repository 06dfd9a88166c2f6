package scenario

import (
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Search says at which delivery to look for the load.
type Search struct {
	Delivery, Within float64
	Steps            int
}

var searchKeys = schema.Keys{"delivery": schema.Share, "within": schema.Share, "steps": schema.Integer}

var parseLoad = units.Within(units.Number, "0.0001", "10000")

// readIntensity reads `load` and `search`, once the flows are known.
func (r *Run) readIntensity(keys document.Reader) {
	load := 1.0
	document.Read(keys.Key("load"), parseLoad, &load)
	r.Load = 1
	*r = *r.AtLoad(load)
	key := keys.Key("search")
	if !key.Present() {
		return
	}
	r.Search = &Search{Within: 0.01, Steps: 8}
	document.Read(key.Only(searchKeys.Names()...).Need("delivery", "80%"), units.Within(units.Share, "1%", "99.9%"), &r.Search.Delivery)
	document.Read(key.Key("within"), units.Share, &r.Search.Within)
	document.Read(key.Key("steps"), units.Within(units.Int, "2", "30"), &r.Search.Steps)
	if len(r.Flows) > 0 && !slices.ContainsFunc(r.Flows, func(f Flow) bool { return f.Transport == UDP || f.Transport == Web }) || !keys.Key("flows").Present() {
		key.Errorf("it varies the load of udp and web flows, and there is none")
	}
}

// AtLoad returns a copy in which UDP flows and web requests have so many times the rates that the file states.
func (r *Run) AtLoad(load float64) *Run {
	scaled, factor := *r, load/r.Load
	scaled.Load, scaled.Flows = load, slices.Clone(r.Flows)
	for i := range scaled.Flows {
		switch f := &scaled.Flows[i]; f.Transport {
		case UDP:
			f.Rate = mesh.Rate(max(1, min(math.Round(float64(f.Rate)*factor), 100e9)))
		case Web:
			f.Interval = time.Duration(max(1e5, min(float64(f.Interval)/factor, float64(LongestRun))))
		case TCP, Ping, Commands:
		}
	}
	return &scaled
}

// readRate takes one rate, or a range from which each of a pattern's flows draws its own.
func readRate(key document.Reader, flow *Flow) {
	if key.Kind != document.List {
		document.Read(key, units.Rate, &flow.Rate)
		return
	}
	switch ends := document.ReadAll(key, units.Within(units.AnyRate, "0bps", "100Gbps")); {
	case len(ends) != len(key.Items):
	case len(ends) != 2 || ends[0] >= ends[1]:
		key.Errorf("expected one rate, or the lowest and the highest, like [0Mbps, 3Mbps]")
	default:
		flow.Rate, flow.rateSpread = ends[0], ends[1]-ends[0]
	}
}
