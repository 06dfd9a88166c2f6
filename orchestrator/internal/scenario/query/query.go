// Package query reads which numbers an experiment's plots and claims are about. It reads no result.
package query

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

const (
	// SeedKey is the column that every table starts with.
	SeedKey = "seed"
	// RowsColumn is a metric that is 1 in every row, for counting them.
	RowsColumn = "rows"
)

// VariantKey is the column that names a run's variant.
const VariantKey = "variant"

// Sweep is what tells an experiment's runs apart, beside the seed.
type Sweep struct {
	// Keys are VariantKey, if there are variants, and the swept keys as the file spells them.
	Keys   []string
	labels [][]string
	// Narrowed says that a block of the file may have taken values out of the sweep, which claims and plots still name.
	Narrowed bool
}

// AddKey adds a key with its values.
func (sw *Sweep) AddKey(key string, labels []string) {
	sw.Keys, sw.labels = append(sw.Keys, key), append(sw.labels, labels)
}

// Labels returns the values of one of Keys, in the file's order.
func (sw *Sweep) Labels(key string) []string {
	if i := slices.Index(sw.Keys, key); i >= 0 {
		return sw.labels[i]
	}
	return nil
}

// Query picks numbers from a result table, and says how to sum them up.
type Query struct {
	Table  *result.Table
	Column string
	Where  []Condition
	// PerRun, unless its Kind is empty, first turns each run's numbers into one.
	PerRun Statistic
	// Weight, unless it is empty, is the column by which PerRun's mean weighs the rows.
	Weight    string
	Statistic Statistic
	// Scale multiplies every number, to suit Unit, and Offset is then added.
	Scale, Offset float64
	Unit          string
}

// Condition holds for a row whose cell is one of Values or, if there are none,
// a number from Min to Max.
type Condition struct {
	Column   string
	Values   []string
	Min, Max float64
}

// Admits reports whether a cell meets the condition.
func (c Condition) Admits(cell string) bool {
	if c.Values != nil {
		return slices.Contains(c.Values, cell)
	}
	value := float64(result.ParseMeasure(cell))
	return value >= c.Min && value <= c.Max
}

// StatisticKind is a way to turn many numbers into one.
type StatisticKind string

// The kinds of statistic.
const (
	Mean       StatisticKind = "mean"
	Sum        StatisticKind = "sum"
	Percentile StatisticKind = "percentile"
	// ShareAbove is the share of the numbers that exceed a threshold.
	ShareAbove StatisticKind = "share_above"
)

// Statistic is a kind, with its percentile or threshold.
type Statistic struct {
	Kind      StatisticKind
	Parameter float64
}

var namedPercentiles = map[string]float64{"min": 0, "median": 50, "max": 100}

func (s Statistic) String() string {
	switch s.Kind {
	case Percentile:
		for name, percent := range namedPercentiles {
			if percent == s.Parameter {
				return name
			}
		}
		return fmt.Sprintf("p%g", s.Parameter)
	case ShareAbove:
		return fmt.Sprintf("share above %g", s.Parameter)
	default:
		return string(s.Kind)
	}
}

func parseStatistic(text string) (Statistic, error) {
	if percent, named := namedPercentiles[text]; named {
		return Statistic{Percentile, percent}, nil
	}
	if number, ok := strings.CutPrefix(text, "p"); ok {
		if percent, err := units.Number(number); err == nil && percent >= 0 && percent <= 100 {
			return Statistic{Percentile, percent}, nil
		}
	}
	if kind := StatisticKind(text); kind == Mean || kind == Sum {
		return Statistic{Kind: kind}, nil
	}
	return Statistic{}, fmt.Errorf("unknown statistic %q (use mean, median, sum, min, max, or a percentile like p20)", text)
}

var (
	statisticSchema = schema.Either(schema.Words("mean", "median", "sum", "min", "max"), &schema.Schema{Types: schema.Text.Types, Pattern: "^p[0-9.]+$"})
	boundKeys       = schema.Keys{"min": schema.Number, "max": schema.Number}
	queryKeys       = schema.Keys{
		"metric":      schema.Text.Is("A column of flows.csv, or TABLE.COLUMN."),
		"where":       schema.Named(schema.Either(schema.OneOrMore(schema.Name), schema.Object(boundKeys))),
		"per_run":     statisticSchema.Is("First turns each run's rows into one number."),
		"weight":      schema.Text.Is("The column by which per_run: mean weighs the rows."),
		"statistic":   statisticSchema,
		"share_above": schema.Number,
		"scale":       schema.Number,
		"offset":      schema.Number,
		"unit":        schema.Text,
	}
)

// NewQuery returns the query for the mean of a column of flows.csv.
func NewQuery(column string) Query {
	return Query{Table: result.Flows, Column: column, Statistic: Statistic{Kind: Mean}, Scale: 1}
}

// readQuery lays the keys of r over q.
func (sw *Sweep) readQuery(r document.Reader, q Query) Query {
	if metric := r.Key("metric"); metric.Present() {
		before := q.Table
		document.Read(metric, q.withMetric, &q)
		if q.Table != before { // conditions on the other table's columns fall away
			q.Weight = ""
			q.Where = slices.DeleteFunc(slices.Clone(q.Where), func(c Condition) bool { return !slices.Contains(sw.Columns(q.Table), c.Column) })
		}
	}
	document.Read(r.Key("per_run"), parseStatistic, &q.PerRun)
	if weight := r.Key("weight"); document.Read(weight, units.OneOf("column", q.Table.Columns...), &q.Weight) && q.PerRun.Kind != Mean {
		weight.Errorf("it weighs the rows of a run; add per_run: mean")
	}
	document.Read(r.Key("statistic"), parseStatistic, &q.Statistic)
	if above := r.Key("share_above"); document.Read(above, units.Number, &q.Statistic.Parameter) {
		if q.Statistic.Kind = ShareAbove; r.Key("statistic").Present() {
			above.Errorf("it is a statistic itself; remove one of the two")
		}
	}
	document.Read(r.Key("scale"), units.Number, &q.Scale)
	document.Read(r.Key("offset"), units.Number, &q.Offset)
	document.Read(r.Key("unit"), units.Text, &q.Unit)
	for _, entry := range r.Key("where").Entries() {
		q = sw.withCondition(q, entry)
	}
	return q
}

// withMetric reads a column of flows.csv, or TABLE.COLUMN.
func (q Query) withMetric(text string) (Query, error) {
	var known []string
	for _, table := range result.Tables {
		for _, column := range append([]string{RowsColumn}, table.Columns...) {
			name := table.Name + "." + column
			if text == name || table == result.Flows && text == column {
				q.Table, q.Column = table, column
				return q, nil
			}
			known = append(known, strings.TrimPrefix(name, result.Flows.Name+"."))
		}
	}
	return q, fmt.Errorf("unknown metric %q %s", text, document.Suggest(text, known))
}

// Columns returns the header of one of the experiment's result tables.
func (sw *Sweep) Columns(table *result.Table) []string {
	return slices.Concat([]string{SeedKey}, sw.Keys, table.Columns)
}

func (sw *Sweep) parseColumn(table *result.Table) document.Parser[string] {
	return units.OneOf("column", sw.Columns(table)...)
}

// withCondition replaces any condition on the same column.
func (sw *Sweep) withCondition(q Query, entry document.Entry) Query {
	c := Condition{Min: math.Inf(-1), Max: math.Inf(1)}
	if !document.Read(entry.Name, sw.parseColumn(q.Table), &c.Column) {
		return q
	}
	labels := sw.Labels(c.Column)
	if value := entry.Value; value.Kind == document.Mapping {
		value.Only(boundKeys.Names()...)
		document.Read(value.Key("min"), units.Number, &c.Min)
		document.Read(value.Key("max"), units.Number, &c.Max)
	} else if slices.Contains(labels, value.String()) {
		c.Values = []string{value.String()}
	} else {
		for _, item := range value.OneOrMore() {
			c.Values = append(c.Values, item.String())
			if labels != nil && !sw.Narrowed && !slices.Contains(labels, item.String()) {
				item.Warnf("no run has the value %q %s", item.String(), document.Suggest(item.String(), labels))
			}
		}
		if c.Values == nil {
			value.Errorf("expected a value, a list of values, or a range like {min: 2, max: 4}")
		}
	}
	q.Where = append(slices.DeleteFunc(slices.Clone(q.Where), func(other Condition) bool { return other.Column == c.Column }), c)
	return q
}

// readRelated reads a query that differs from base. A key that is not a query's
// own is a condition, so that {variant: a} is enough.
func (sw *Sweep) readRelated(r document.Reader, base Query, except ...string) Query {
	q := sw.readQuery(r, base)
	for _, entry := range r.Entries() {
		if !slices.Contains(queryKeys.Names(), entry.Name.Text) && !slices.Contains(except, entry.Name.Text) {
			q = sw.withCondition(q, entry)
		}
	}
	return q
}
