package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/scenario/query"
)

// statement is a value or a range that a claim gives for a query, or for its baseline.
type statement struct {
	query     query.Query
	low, high float64
	source    string
}

// statements returns those about the very numbers of a plot's series or point, which has some classes in some columns.
// Their statistics may differ from the plot's.
func (t *tables) statements(p query.Plot, columns, classes []string) (found []statement) {
	if !p.Stated {
		return nil
	}
	want := slices.DeleteFunc(slices.Clone(p.Query.Where), func(c query.Condition) bool { return slices.Contains(columns, c.Column) })
	for i, column := range columns {
		want = append(want, query.Condition{Column: column, Values: classes[i : i+1]})
	}
	consider := func(s statement) {
		q, own := s.query, p.Query
		repeats := func(other statement) bool {
			return other.low == s.low && other.high == s.high && other.query.Statistic == q.Statistic
		}
		if q.Table == own.Table && q.Column == own.Column && q.PerRun == own.PerRun && q.Weight == own.Weight && q.Scale == own.Scale && q.Offset == own.Offset &&
			t.implies(q.Where, want) && t.implies(want, q.Where) && !slices.ContainsFunc(found, repeats) {
			found = append(found, s)
		}
	}
	for _, c := range t.experiment.Claims {
		if c.Over == nil && c.Order == nil && !math.IsInf(c.Max-c.Min, 0) {
			consider(statement{c.Query, c.Min, c.Max, c.Source})
		}
	}
	for _, c := range t.experiment.Claims {
		if c.Against != nil {
			consider(statement{*c.Against, c.AgainstValue, c.AgainstValue, c.Source})
		}
	}
	return found
}

// implies reports whether each of some conditions is among the given ones, or holds for all runs.
func (t *tables) implies(given, conditions []query.Condition) bool {
	for _, c := range conditions {
		if c.Values != nil && sameValues(c.Values, t.experiment.Labels(c.Column)) {
			continue
		}
		if !slices.ContainsFunc(given, func(g query.Condition) bool {
			return g.Column == c.Column && sameValues(g.Values, c.Values) && (c.Values != nil || g.Min == c.Min && g.Max == c.Max)
		}) {
			return false
		}
	}
	return true
}

// sameValues is asked about all of a sweep's values for each of them, so it sorts only if it must.
func sameValues(a, b []string) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// statedAt returns the figures for one bar or marker.
func (t *tables) statedAt(p query.Plot, x float64, classes []string) (stated []figure.Stated) {
	for _, s := range t.statements(p, append([]string{p.X}, p.By...), classes) {
		if s.query.Statistic == p.Query.Statistic {
			stated = append(stated, figure.Stated{Point: figure.Point{X: x, Y: s.low, Low: s.low, High: s.high}, Source: s.source})
		}
	}
	return stated
}

// statedOnCDF returns the percentiles, and the shares above a threshold, as points of a curve.
func (t *tables) statedOnCDF(p query.Plot, classes []string) (stated []figure.Stated) {
	for _, s := range t.statements(p, p.By, classes) {
		for _, value := range slices.Compact([]float64{s.low, s.high}) {
			switch statistic := s.query.Statistic; statistic.Kind {
			case query.Percentile:
				stated = append(stated, figure.Stated{Point: figure.Point{X: value, Y: statistic.Parameter / 100}, Source: s.source})
			case query.ShareAbove:
				stated = append(stated, figure.Stated{Point: figure.Point{X: statistic.Parameter, Y: 1 - value}, Source: s.source})
			case query.Mean, query.Sum:
			}
		}
	}
	return stated
}

// nameSources leaves the sources unnamed if there are more than markers can tell apart.
func nameSources(series []figure.Series) {
	sources := map[string]bool{}
	for _, s := range series {
		for _, stated := range s.Stated {
			sources[stated.Source] = true
		}
	}
	for _, s := range series {
		for i := range s.Stated {
			if len(sources) > figure.MaxSources {
				s.Stated[i].Source = ""
			}
		}
	}
}

// drawClaims has a row for each claim of a figure that was measured. Unless all are of one kind, each is drawn as a
// multiple of what it states, which must then be above zero.
func drawClaims(p query.Plot, findings []Finding) *figure.Figure {
	findings = slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool {
		return f.Claim.Order != nil || len(f.Estimates) != 1 || math.IsNaN(float64(f.Estimates[0].Value-f.Estimates[0].Value))
	})
	if len(findings) == 0 {
		return nil
	}
	layout := layoutOf(p, "Multiple of the stated figure", "")
	layout.X.Limits = &figure.Range{High: math.Inf(1)}
	alike := !slices.ContainsFunc(findings, func(f Finding) bool { return claimTitle(f.Claim) != claimTitle(findings[0].Claim) })
	if first := findings[0].Claim; alike {
		if layout.X.Title = cmp.Or(p.Look.X.Label, claimTitle(first)); first.Over == nil {
			layout.X.Limits = statisticLimits(first.Query)
		}
	}
	var rows []figure.Compared
	for _, f := range findings {
		c, unit := f.Claim, 1.0
		if !alike {
			unit = figureOf(c)
		}
		stated := strings.ReplaceAll(f.Stated(), " ", "\u00a0") // it stays on one line with its unit
		if c.Input {
			stated += ", an input"
		}
		if m := point(0, f.Estimates[0]); unit > 0 {
			rows = append(rows, figure.Compared{
				Name: c.Name + " (" + stated + ")", Stated: figure.Range{Low: c.Min / unit, High: c.Max / unit},
				Measured: figure.Point{Y: m.Y / unit, Low: m.Low / unit, High: m.High / unit},
			})
			if m.Y < 0 {
				layout.X.Limits = nil
			}
		}
	}
	if rows == nil {
		return nil
	}
	return figure.Comparison(layout, rows)
}

func claimTitle(c query.Claim) string {
	if c.Over != nil {
		return "Ratio"
	}
	return statisticTitle(c.Query)
}

// figureOf returns a claim's value, its bound, or the middle of its range.
func figureOf(c query.Claim) float64 {
	switch {
	case math.IsInf(c.Min, 0):
		return c.Max
	case math.IsInf(c.Max, 0):
		return c.Min
	}
	return (c.Min + c.Max) / 2
}
