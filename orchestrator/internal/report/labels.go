package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/units"
)

// A column's name ends in its unit.
var suffixes = map[string]string{"mbps": "Mbit/s", "kbps": "kbit/s", "ms": "ms", "s": "s", "m": "m"}

func splitUnit(column string) (words, unit string) {
	if i := strings.LastIndex(column, "_"); i >= 0 && suffixes[column[i+1:]] != "" {
		column, unit = column[:i], suffixes[column[i+1:]]
	}
	return strings.ReplaceAll(column, "_", " "), unit
}

func unitOf(q query.Query) string {
	_, unit := splitUnit(q.Column)
	if q.Scale != 1 {
		unit = ""
	}
	return cmp.Or(q.Unit, unit)
}

func withUnit(words, unit string) string {
	letters := []rune(words)
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	if unit == "" {
		return string(letters)
	}
	return string(letters) + " (" + unit + ")"
}

// valueTitle names the numbers that a query picks.
func valueTitle(q query.Query) string {
	words, _ := splitUnit(q.Column)
	if q.Column == query.RowsColumn || q.Column == "count" {
		words = q.Table.Name
	}
	if q.Column == "per_delivered_packet" {
		if words = "routing frames per delivered packet"; q.PerRun.Kind == query.Sum { // the nodes' parts of one ratio
			return words
		}
	}
	if q.Column == "response_ms" {
		words = "response time"
	}
	switch q.PerRun.Kind {
	case "":
		return words
	case query.Sum:
		return "total " + words
	default:
		return q.PerRun.String() + " " + words + " of a run"
	}
}

// statisticTitle names what a query makes of them.
func statisticTitle(q query.Query) string {
	if q.Statistic.Kind == query.ShareAbove {
		return withUnit(valueTitle(q)+": "+q.Statistic.String()+" "+unitOf(q), "")
	}
	if q.Statistic.Kind == query.Sum {
		return withUnit("total "+strings.TrimPrefix(valueTitle(q), "total "), unitOf(q))
	}
	return withUnit(q.Statistic.String()+" "+valueTitle(q), unitOf(q))
}

var listIndex = regexp.MustCompile(`^(\d+|\*)$`)

// keyTitle shortens a swept key such as topology.radio.tx_power or flows.0.rate.
func keyTitle(column string) (words, unit string) {
	steps := slices.DeleteFunc(strings.Split(column, "."), listIndex.MatchString)
	last := steps[len(steps)-1]
	if steps[0] == "flows" && last == "rate" {
		return "offered rate", ""
	}
	if steps[0] == "flows" && last == "count" {
		return "flows", ""
	}
	return splitUnit(last)
}

// seriesName names a combination of classes. Those that are words speak for themselves.
func seriesName(columns, classes []string) string {
	if slices.Equal(columns, []string{"flow", "from", "to"}) {
		return classes[0] + ": " + classes[1] + " → " + classes[2]
	}
	parts := slices.Clone(classes)
	for i, class := range classes {
		if _, _, numeric := units.Magnitude(class); columns[i] != query.VariantKey && (numeric || class == "true" || class == "false" || strings.HasPrefix(class, "[")) {
			words, _ := keyTitle(columns[i])
			parts[i] = words + " " + class
		}
	}
	return strings.Join(parts, ", ")
}

var digits = regexp.MustCompile(`\d+`)

// naturally orders numbers by their values, and names such as n2 and n10 by the numbers in them.
func naturally(a, b string) int {
	if values, _, numeric := magnitudes([]string{a, b}); numeric {
		return cmp.Compare(values[a], values[b])
	}
	padded := func(name string) string {
		return digits.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
	}
	return cmp.Compare(padded(a), padded(b))
}
