package query

import (
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Appearance is how a plot looks, whatever its numbers are.
type Appearance struct {
	X, Y Axis
	// Width and Height are in points. They and DotsPerInch are zero unless they are given.
	Width, Height float64
	DotsPerInch   int
}

// Axis has what is given for one.
type Axis struct {
	Label string
	// Range is nil, or has the two ends.
	Range []float64
	// Scale is "linear", "log" or empty.
	Scale string
}

const logScale = "log"

var (
	scales         = []string{"linear", logScale}
	appearanceKeys = schema.Keys{
		"x_label": schema.Text, "y_label": schema.Text,
		"x_range": schema.List(schema.Share), "y_range": schema.List(schema.Share),
		"x_scale": schema.Words(scales...), "y_scale": schema.Words(scales...),
		"size": schema.List(schema.Quantity("8.5cm", "3.3in")).Is("The width and the height of the whole figure."),
		"dpi":  schema.Integer.Is("The resolution of the PNG."),
	}
	parsePrinted = units.Within(func(text string) (float64, error) {
		return units.Quantity(text, "a length on paper", "8.5cm, 85mm, 3.3in or 240pt", map[string]float64{"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 7.2 / 2.54})
	}, "3cm", "50cm")
)

func readAppearance(item document.Reader) (a Appearance) {
	const mostDots = 200e6
	a.X, a.Y = readAxis(item, "x"), readAxis(item, "y")
	if r := item.Key("size"); r.Present() {
		if len(r.Items) != 2 {
			r.Errorf("expected a width and a height, like [8.5cm, 6cm]")
		} else if lengths := document.ReadAll(r, parsePrinted); len(lengths) == 2 {
			a.Width, a.Height = lengths[0], lengths[1]
		}
	}
	if r := item.Key("dpi"); document.Read(r, units.Within(units.Int, "50", "1200"), &a.DotsPerInch) {
		if dots := a.Width * a.Height * float64(a.DotsPerInch*a.DotsPerInch) / (72 * 72); dots > mostDots {
			r.Errorf("at this size it makes %.0f million dots, and the most is %.0f; lower it, or print the PDF", dots/1e6, mostDots/1e6)
		}
	}
	return a
}

func readAxis(item document.Reader, name string) (a Axis) {
	document.Read(item.Key(name+"_label"), units.Text, &a.Label)
	document.Read(item.Key(name+"_scale"), units.OneOf("scale", scales...), &a.Scale)
	r := item.Key(name + "_range")
	if a.Range = readRange(r, parseAmount, "[0, 10]"); a.Range != nil && a.Scale == logScale && a.Range[0] <= 0 {
		r.Errorf("a log scale cannot reach %g; start above 0, like [0.1, 10]", a.Range[0])
	}
	return a
}

func parseAmount(text string) (float64, error) {
	return units.Quantity(text, "a number in the metric's unit", "4.2 or 85%", map[string]float64{"": 1, "%": 0.01})
}

// readRange returns nil, or two ends.
func readRange(r document.Reader, parse document.Parser[float64], example string) []float64 {
	if !r.Present() {
		return nil
	}
	ends := document.ReadAll(r, parse)
	if len(ends) == 2 && ends[0] < ends[1] {
		return ends
	} else if len(ends) == len(r.OneOrMore()) {
		r.Errorf("expected two numbers, the lower first, like %s", example)
	}
	return nil
}
