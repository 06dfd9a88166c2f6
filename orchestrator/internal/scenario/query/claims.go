package query

import (
	"math"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Claim is a statement about an experiment's results: a value, a range or an ordering.
type Claim struct {
	Name, Source string
	// Cause explains a miss that has been looked into.
	Cause string
	// Input says that the experiment was given the figure, or fitted to it.
	Input bool
	Query Query
	// Over makes the claim one about a ratio.
	Over *Query

	// Min and Max are equal for a value, and infinite where a range is open.
	Min, Max float64
	// Within is how far from a value a result may lie, as a share of it.
	Within float64
	// Percent says that they were written as percentages.
	Percent bool
	// Against is a baseline, whose stated value gives a value its direction.
	Against      *Query
	AgainstValue float64

	// Order, if it is set, lists queries from the highest result to the lowest.
	Order []Ranked
}

// Ranked is one place of an ordering.
type Ranked struct {
	Name  string
	Query Query
	Over  *Query
}

// Queries returns all that a claim asks.
func (c Claim) Queries() []*Query {
	queries := []*Query{&c.Query, c.Over, c.Against}
	if c.Order != nil {
		queries = nil
	}
	for _, place := range c.Order {
		queries = append(queries, &place.Query, place.Over)
	}
	return slices.DeleteFunc(queries, func(q *Query) bool { return q == nil })
}

// Reads reports whether a claim picks numbers from the runs with these values of Keys.
func (sw *Sweep) Reads(c Claim, labels []string) bool {
	return slices.ContainsFunc(c.Queries(), func(q *Query) bool {
		return !slices.ContainsFunc(q.Where, func(c Condition) bool {
			key := slices.Index(sw.Keys, c.Column)
			return key >= 0 && !c.Admits(labels[key])
		})
	})
}

// Covers reports whether the sweep has all the values that a claim names.
func (sw *Sweep) Covers(c Claim) bool {
	for _, q := range c.Queries() {
		for _, condition := range q.Where {
			labels := sw.Labels(condition.Column)
			if labels != nil && slices.ContainsFunc(condition.Values, func(value string) bool { return !slices.Contains(labels, value) }) {
				return false
			}
		}
	}
	return true
}

var expectationKeys = []string{"value", "range", "at_least", "at_most", "order"}

var related = schema.Named(schema.Anything).Is("The claim's choice of numbers, with some conditions or keys changed.")

// ClaimKeys are those of an entry of `claims:`.
var ClaimKeys = queryKeys.With(schema.Keys{
	"name": schema.Text, "source": schema.Text, "cause": schema.Text.Is("Shown when the claim is missed."),
	"input":  schema.Boolean.Is("The experiment was given this figure or fitted to it, so the claim is shown and not counted."),
	"within": schema.Share, "value": schema.Share, "range": schema.List(schema.Share), "at_least": schema.Share, "at_most": schema.Share,
	"order": schema.List(related), "over": related, "against": related,
})

// ReadClaims reads `claims:`.
func (sw *Sweep) ReadClaims(r document.Reader) (claims []Claim) {
	for i, item := range r.List() {
		item = item.In("claim %d", i+1).Only(ClaimKeys.Names()...)
		c := Claim{Query: sw.readQuery(item, NewQuery("goodput_mbps")), Min: math.Inf(-1), Max: math.Inf(1), Within: 0.2}
		document.Read(item.Key("within"), units.Share, &c.Within)
		document.Read(item.Need("name", "Median goodput"), units.Text, &c.Name)
		document.Read(item.Key("source"), units.Text, &c.Source)
		document.Read(item.Key("cause"), units.Text, &c.Cause)
		document.Read(item.Key("input"), units.Bool, &c.Input)
		c.Over = sw.readOver(item, c.Query)

		stated := slices.DeleteFunc(slices.Clone(expectationKeys), func(key string) bool { return !item.Key(key).Present() })
		if len(stated) != 1 && item.Kind == document.Mapping {
			item.Errorf("a claim states exactly one of %s", strings.Join(expectationKeys, ", "))
		}
		c.readBounds(item)
		sw.readOrder(item, &c)
		if against := item.Key("against"); against.Present() {
			baseline := sw.readRelated(against, c.Query, "value")
			c.Against = &baseline
			document.Read(against.Need("value", "7"), c.parseAmount, &c.AgainstValue)
			if c.Over != nil || c.Order != nil {
				against.Errorf("a ratio or an ordering has its own direction; remove it")
			}
		}
		claims = append(claims, c)
	}
	return claims
}

func (sw *Sweep) readOver(item document.Reader, base Query) *Query {
	if !item.Key("over").Present() {
		return nil
	}
	over := sw.readRelated(item.Key("over"), base)
	return &over
}

func (c *Claim) parseAmount(text string) (float64, error) {
	c.Percent = c.Percent || strings.HasSuffix(text, "%")
	return parseAmount(text)
}

func (c *Claim) readBounds(item document.Reader) {
	if document.Read(item.Key("value"), c.parseAmount, &c.Min) {
		c.Max = c.Min
	}
	document.Read(item.Key("at_least"), c.parseAmount, &c.Min)
	document.Read(item.Key("at_most"), c.parseAmount, &c.Max)
	if ends := readRange(item.Key("range"), c.parseAmount, "[6, 7]"); ends != nil {
		c.Min, c.Max = ends[0], ends[1]
	}
}

func (sw *Sweep) readOrder(claim document.Reader, c *Claim) {
	r := claim.Key("order")
	if r.Present() && len(r.Items) < 2 {
		r.Errorf("expected a list of two or more, the highest first, like [{variant: a}, {variant: b}]")
		return
	}
	for _, item := range r.List() {
		place := Ranked{Query: sw.readRelated(item, c.Query)}
		place.Over = sw.readOver(claim, place.Query)
		var words []string
		for _, field := range item.Fields {
			words = append(words, field.Value.String())
		}
		place.Name = strings.Join(words, " ")
		c.Order = append(c.Order, place)
	}
}
