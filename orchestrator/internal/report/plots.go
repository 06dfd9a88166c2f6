package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/units"
)

// maxPoints bounds the bars or markers of one plot.
const maxPoints = 2000

// plotter draws the plots of one report.
type plotter struct {
	*tables
	findings []Finding
	wardrobe *wardrobe
}

// draw returns nil if there is nothing to show, or too much.
func (t plotter) draw(p query.Plot) *figure.Figure {
	switch p.Kind {
	case query.CDF:
		return t.drawCDF(p, t.distributions(p))
	case query.TimeSeries:
		return t.drawTime(p, t.courses(p))
	case query.Map:
		return t.drawMap(p)
	case query.Claims:
		return drawClaims(p, t.findings)
	default:
		return t.drawAlong(p, t.estimates(p))
	}
}

// layoutOf takes the titles that the axes have unless the plot gives others.
func layoutOf(p query.Plot, x, y string) figure.Layout {
	axis := func(given query.Axis, title string) figure.Axis {
		a := figure.Axis{Title: cmp.Or(given.Label, title), Scale: figure.Scale(given.Scale)}
		if given.Range != nil {
			a.Range = &figure.Range{Low: given.Range[0], High: given.Range[1]}
		}
		return a
	}
	look := p.Look
	return figure.Layout{Title: cmp.Or(p.Title, p.Name), X: axis(look.X, x), Y: axis(look.Y, y), Width: look.Width, Height: look.Height, DotsPerInch: look.DotsPerInch}
}

// limitsOf returns what a query's numbers can be, before any statistic of them all.
func limitsOf(q query.Query) *figure.Range {
	low, high := 0.0, math.Inf(1)
	switch {
	case q.PerRun.Kind == query.Sum && q.Offset != 0 || slices.Contains([]string{"time_s", "x_m", "y_m"}, q.Column):
		return nil
	case q.PerRun.Kind != query.Sum && (q.Column == "delivery_ratio" || strings.HasSuffix(q.Column, "_share")):
		high = 1
	}
	if low, high = low*q.Scale+q.Offset, high*q.Scale+q.Offset; math.IsNaN(high) {
		return nil
	}
	return &figure.Range{Low: min(low, high), High: max(low, high)}
}

// statisticLimits returns what a query's result can be.
func statisticLimits(q query.Query) *figure.Range {
	switch q.Statistic.Kind {
	case query.ShareAbove:
		return &figure.Range{High: 1}
	case query.Sum:
		q.PerRun.Kind = query.Sum
	case query.Mean, query.Percentile:
	}
	return limitsOf(q)
}

// curve is the points of one series, which has some classes in the columns of Plot.By.
type curve struct {
	classes []string
	points  []figure.Point
}

func (t *tables) distributions(p query.Plot) (curves []curve) {
	gs := t.gather(p.Query, p.By, figure.MaxSeries)
	for _, g := range gs.list {
		if values := g.value.sample.All(); values != nil && !gs.refused {
			curves = append(curves, curve{g.classes, figure.Cumulative(values)})
		}
	}
	return curves
}

func (t plotter) drawCDF(p query.Plot, curves []curve) *figure.Figure {
	if curves == nil {
		return nil
	}
	of := p.Query.Table.Name
	if p.Query.PerRun.Kind != "" {
		of = "runs"
	}
	layout := layoutOf(p, withUnit(valueTitle(p.Query), unitOf(p.Query)), "Cumulative share of "+of)
	layout.X.Limits = limitsOf(p.Query)
	return figure.CDF(layout, t.wardrobe.dress(p, curves, func(classes []string) []figure.Stated { return t.statedOnCDF(p, classes) }))
}

// estimate is a bar or a marker. Its classes are that in Plot.X, and those in Plot.By.
type estimate struct {
	classes []string
	stats.Estimate
}

func (t *tables) estimates(p query.Plot) (all []estimate) {
	gs := t.gather(p.Query, append([]string{p.X}, p.By...), maxPoints)
	for _, g := range gs.list {
		if g.value.sample != nil && g.classes[0] != "" && !gs.refused {
			all = append(all, estimate{g.classes, g.value.sample.Estimate(p.Query.Statistic)})
		}
	}
	return all
}

// drawAlong draws bars or lines.
func (t plotter) drawAlong(p query.Plot, estimates []estimate) *figure.Figure {
	var classes []string
	for _, e := range estimates {
		if !slices.Contains(classes, e.classes[0]) {
			classes = append(classes, e.classes[0])
		}
	}
	places, unit, numeric := magnitudes(classes)
	if !t.ofRun(p.X) {
		slices.SortFunc(classes, naturally)
	}
	words, ownUnit := keyTitle(p.X)
	if p.Kind == query.Bars || !numeric {
		unit = ""
		for i, class := range classes {
			places[class] = float64(i)
		}
	}
	var curves []curve
	for _, e := range estimates {
		i := slices.IndexFunc(curves, func(c curve) bool { return slices.Equal(c.classes, e.classes[1:]) })
		if i < 0 {
			i, curves = len(curves), append(curves, curve{classes: e.classes[1:]})
		}
		curves[i].points = append(curves[i].points, point(places[e.classes[0]], e.Estimate))
	}
	if curves == nil || len(curves) > figure.MaxSeries {
		return nil
	}
	series := t.wardrobe.dress(p, curves, func(own []string) (stated []figure.Stated) {
		for _, class := range classes {
			stated = append(stated, t.statedAt(p, places[class], append([]string{class}, own...))...)
		}
		return stated
	})
	layout := layoutOf(p, withUnit(words, cmp.Or(unit, ownUnit)), statisticTitle(p.Query))
	layout.Y.Limits = statisticLimits(p.Query)
	switch {
	case p.Kind == query.Bars:
		return figure.Bars(layout, classes, series)
	case numeric:
		return figure.Lines(layout, nil, series)
	default:
		return figure.Lines(layout, classes, series)
	}
}

func point(x float64, e stats.Estimate) figure.Point {
	return figure.Point{X: x, Y: float64(e.Value), Low: float64(e.Low), High: float64(e.High)}
}

// magnitudes reads labels as numbers, if they all are and have one unit.
func magnitudes(labels []string) (values map[string]float64, unit string, ok bool) {
	values, ok = map[string]float64{}, true
	for i, label := range labels {
		value, own, numeric := units.Magnitude(label)
		values[label], ok, unit = value, ok && numeric && (i == 0 || own == unit), own
	}
	return values, unit, ok
}

// course sums goodput over time, as its changes at each microsecond.
type course struct {
	changes   map[int64]float64
	runs, run int
}

func (t *tables) courses(p query.Plot) (curves []curve) {
	gs := &groups[course]{by: p.By, limit: figure.MaxSeries}
	t.scan(result.Throughputs, p.Query.Where, func(r *row) {
		c := gs.of(r)
		if c == nil {
			return
		}
		if c.changes == nil {
			c.changes = map[int64]float64{}
		}
		if c.run != r.run {
			c.run, c.runs = r.run, c.runs+1
		}
		start, goodput := float64(r.number("time_s")), float64(r.number("goodput_mbps"))
		c.changes[int64(math.Round(start*1e6))] += goodput
		c.changes[int64(math.Round((start+float64(r.number("interval_s")))*1e6))] -= goodput
	})
	if gs.refused {
		return nil
	}
	for _, g := range gs.list {
		c, sum := curve{classes: g.classes}, 0.0
		for _, at := range slices.Sorted(maps.Keys(g.value.changes)) {
			const rounding = 1e-9 // what is left of a sum whose parts have all been taken out again
			if sum += g.value.changes[at]; sum < rounding {
				sum = 0
			}
			c.points = append(c.points, figure.Point{X: float64(at) / 1e6, Y: sum / float64(g.value.runs)})
		}
		curves = append(curves, c)
	}
	return curves
}

func (t plotter) drawTime(p query.Plot, curves []curve) *figure.Figure {
	if curves == nil {
		return nil
	}
	y := "Total goodput (Mbit/s)"
	if slices.Contains(p.By, "flow") {
		y = "Goodput (Mbit/s)"
	}
	return figure.Steps(layoutOf(p, "Time after the warm-up (s)", y), t.wardrobe.dress(p, curves, func([]string) []figure.Stated { return nil }))
}
