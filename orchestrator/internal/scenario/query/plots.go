package query

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// PlotKind is a kind of figure.
type PlotKind string

// The kinds.
const (
	CDF   PlotKind = "cdf"
	Bars  PlotKind = "bars"
	Lines PlotKind = "lines"
	// TimeSeries draws total goodput over time.
	TimeSeries PlotKind = "time"
	// Map draws the nodes of one run, and the links that carried its flows.
	Map PlotKind = "map"
	// Claims draws what each claim has measured against what it states.
	Claims PlotKind = "claims"
)

// Plot describes a figure.
type Plot struct {
	// Name is that of its files.
	Name, Title string
	Kind        PlotKind
	Query       Query
	// X is the column along the horizontal axis of Bars and Lines.
	X string
	// By lists the columns whose values tell the series apart.
	By []string
	// Series are those that the plot names, in the order of their styles.
	Series []Series
	// Stated says that the figures which claims state are drawn too.
	Stated bool
	Look   Appearance
}

// Series is known by its values in the columns of Plot.By, with ", " between them. Its Label may be empty.
type Series struct{ Values, Label string }

var (
	plotKinds = []PlotKind{CDF, Bars, Lines, TimeSeries, Map, Claims}
	// PlotKeys are those of an entry of `plots:`.
	PlotKeys = queryKeys.With(appearanceKeys, schema.Keys{
		"name": schema.Name, "title": schema.Text, "kind": schema.Words(plotKinds...), "x": schema.Text, "by": schema.OneOrMore(schema.Text),
		"series": schema.Either(schema.List(schema.Name), schema.Named(schema.Name)).Is("The series in the order of their styles, or each with its label."),
		"stated": schema.Boolean.Is("Whether to draw the figures that claims state."),
	})
	plotOptions = slices.Concat([]string{"x", "by", "series", "stated", "x_range", "x_scale", "y_range", "y_scale"}, queryKeys.Names())
	plotKeys    = map[PlotKind][]string{
		CDF:        {"by", "series", "stated", "x_range", "x_scale", "y_range", "y_scale", "metric", "where", "per_run", "scale", "offset", "unit"},
		Bars:       slices.Concat([]string{"x", "by", "series", "stated", "y_range", "y_scale"}, queryKeys.Names()),
		Lines:      plotOptions,
		TimeSeries: {"by", "series", "x_range", "x_scale", "y_range", "y_scale", "where"},
		Map:        {"x_range", "y_range", "where"},
		Claims:     {"x_range", "x_scale"},
	}
)

// NewPlot returns a plot of goodput, with a series for each point of the sweep
// that x does not tell apart.
func (sw *Sweep) NewPlot(name string, kind PlotKind, x string) Plot {
	p := Plot{Name: name, Kind: kind, Query: NewQuery("goodput_mbps"), X: x, Stated: true}
	switch kind {
	case TimeSeries:
		p.Query.Table = result.Throughputs
	case Map:
		p.Query.Table, p.Query.Column = result.Nodes, RowsColumn
	case CDF, Bars, Lines, Claims:
	}
	p.By = slices.DeleteFunc(sw.Varying(), func(key string) bool { return key == x })
	return p
}

// Varying returns those of Keys that have more than one value.
func (sw *Sweep) Varying() []string {
	return slices.DeleteFunc(slices.Clone(sw.Keys), func(key string) bool { return len(sw.Labels(key)) < 2 })
}

// ReadPlots reads `plots:`.
func (sw *Sweep) ReadPlots(r document.Reader) (plots []Plot) {
	for i, item := range r.List() {
		item = item.In("plot %d", i+1).Only(PlotKeys.Names()...)
		var kind PlotKind
		named := item.Need("kind", "cdf")
		if !document.Read(named, units.OneOf("kind of plot", plotKinds...), &kind) {
			continue
		}
		document.RefuseUnused(item, named, plotOptions, plotKeys[kind], "a plot of the kind "+string(kind))
		p := sw.NewPlot("", kind, item.Key("x").Text)
		name := item.Need("name", "goodput")
		if document.Read(name, units.Name, &p.Name) && slices.ContainsFunc(plots, func(other Plot) bool { return strings.EqualFold(other.Name, p.Name) }) {
			name.Errorf("another plot is called %q; rename one", p.Name)
		}
		p.Query = sw.readQuery(item, p.Query)
		if kind == Bars || kind == Lines {
			document.Read(item.Need("x", "hops"), sw.parseColumn(p.Query.Table), &p.X)
		}
		if item.Key("by").Present() {
			p.By = document.ReadAll(item.Key("by"), sw.parseColumn(p.Query.Table))
		}
		document.Read(item.Key("title"), units.Text, &p.Title)
		document.Read(item.Key("stated"), units.Bool, &p.Stated)
		p.Series, p.Look = sw.readSeries(item.Key("series"), p.By), readAppearance(item)
		plots = append(plots, p)
	}
	return plots
}

func (sw *Sweep) readSeries(r document.Reader, by []string) (series []Series) {
	if r.Kind == document.Mapping {
		for _, entry := range r.Entries() {
			s := Series{Values: entry.Name.Text}
			document.Read(entry.Value, units.Text, &s.Label)
			series = append(series, s)
		}
	} else {
		for _, item := range r.List() {
			series = append(series, Series{Values: item.String()})
		}
	}
	// Some may be those of other experiments, but not all.
	labels := sw.Labels(strings.Join(by, ", "))
	if series != nil && labels != nil && !slices.ContainsFunc(series, func(s Series) bool { return slices.Contains(labels, s.Values) }) {
		r.Warnf("no run has the value %q %s", series[0].Values, document.Suggest(series[0].Values, labels))
	}
	return series
}
