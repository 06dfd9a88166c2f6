package report

import (
	"cmp"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/query"
)

// wardrobe gives a series one style and one label in all plots of a report, whichever others each of them shows.
type wardrobe struct {
	experiment *scenario.Experiment
	// known has the series in the order of their styles, for each choice of columns that tells series apart.
	known map[string][]query.Series
}

func valuesOf(classes []string) string { return strings.Join(classes, ", ") }

// first returns the series that plots name, and then those of the sweep in its order, if they are few.
func (w *wardrobe) first(by []string) (series []query.Series) {
	add := func(s query.Series) {
		if i := slices.IndexFunc(series, func(other query.Series) bool { return other.Values == s.Values }); i < 0 {
			series = append(series, s)
		} else {
			series[i].Label = cmp.Or(series[i].Label, s.Label)
		}
	}
	for _, p := range w.experiment.Plots {
		if slices.Equal(p.By, by) {
			for _, s := range p.Series {
				add(s)
			}
		}
	}
	points := [][]string{nil}
	for _, key := range by {
		var longer [][]string
		for _, classes := range points {
			for _, label := range w.experiment.Labels(key) {
				longer = append(longer, append(slices.Clip(classes), label))
			}
		}
		if points = longer; len(points) > figure.MaxSeries {
			return series
		}
	}
	for _, classes := range points {
		add(query.Series{Values: valuesOf(classes)})
	}
	return series
}

// dress returns a plot's series in the order of their styles. Only a report with more series than there are styles may
// have to give one another style in some plot.
func (w *wardrobe) dress(p query.Plot, curves []curve, stated func(classes []string) []figure.Stated) (series []figure.Series) {
	columns := valuesOf(p.By)
	if w.known[columns] == nil {
		w.known[columns] = w.first(p.By)
	}
	for _, c := range curves {
		same := func(s query.Series) bool { return s.Values == valuesOf(c.classes) }
		if !slices.ContainsFunc(w.known[columns], same) {
			w.known[columns] = append(w.known[columns], query.Series{Values: valuesOf(c.classes)})
		}
		style := slices.IndexFunc(w.known[columns], same)
		label := w.known[columns][style].Label
		if own := slices.IndexFunc(p.Series, same); own >= 0 {
			label = cmp.Or(p.Series[own].Label, label)
		}
		series = append(series, figure.Series{Name: cmp.Or(label, seriesName(p.By, c.classes)), Style: style, Points: c.points, Stated: stated(c.classes)})
	}
	slices.SortFunc(series, func(a, b figure.Series) int { return a.Style - b.Style })
	var worn [figure.MaxSeries]bool
	for i := range series {
		style := series[i].Style % len(worn)
		for worn[style] {
			style = (style + 1) % len(worn)
		}
		series[i].Style, worn[style] = style, true
	}
	nameSources(series)
	return series
}
