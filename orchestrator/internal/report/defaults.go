package report

import (
	"cmp"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/scenario/query"
)

// defaultPlots returns the plots that need no asking, but for those whose names
// the experiment has taken.
func (t *tables) defaultPlots(flows, runs int) []query.Plot {
	const manyValues, fewFlows = 8, 8
	e := t.experiment
	var plots []query.Plot
	add := func(name, title string, kind query.PlotKind, x, column string) *query.Plot {
		p := e.NewPlot(name, kind, x)
		p.Title, p.Query.Column = title, cmp.Or(column, p.Query.Column)
		plots = append(plots, p)
		return &plots[len(plots)-1]
	}
	x, kind := t.defaultAxis()
	few := flows <= fewFlows*runs
	if x != "" {
		add("goodput", "Goodput of a flow", kind, x, "")
		add("delivery", "Share of packets delivered", kind, x, "delivery_ratio")
		add("delay", "One-way delay", kind, x, "delay_ms")
	} else if few {
		add("goodput", "Goodput of each flow", query.Bars, "flow", "")
	}
	if !few || flows/e.Points() >= manyValues {
		add("goodput-cdf", "Distribution of goodput", query.CDF, "", "")
	}
	if course := add("throughput", "Goodput over time, averaged over seeds", query.TimeSeries, "", ""); x == "" && few {
		course.By = []string{"flow"}
	}
	add("map", "Links that carried data in the first run", query.Map, "", "")
	return slices.DeleteFunc(plots, func(p query.Plot) bool {
		return slices.ContainsFunc(e.Plots, func(own query.Plot) bool { return strings.EqualFold(own.Name, p.Name) })
	})
}

// defaultAxis prefers the swept quantity with the most values.
func (t *tables) defaultAxis() (x string, kind query.PlotKind) {
	e := t.experiment
	kind = query.Bars
	for _, key := range e.Varying() {
		labels := e.Labels(key)
		_, _, numeric := magnitudes(labels)
		if numeric = numeric && len(labels) > 2 && key != query.VariantKey; numeric && kind == query.Bars {
			x, kind = key, query.Lines
		} else if numeric == (kind == query.Lines) && len(labels) > len(e.Labels(x)) {
			x = key
		}
	}
	return x, kind
}
