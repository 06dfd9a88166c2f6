package report

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/query"
)

func (f Finding) unit() (scale result.Measure, unit string) {
	switch c := f.Claim; {
	case c.Percent:
		return 100, "%"
	case c.Over != nil && c.Over.Column == c.Query.Column && c.Over.Table == c.Query.Table:
		return 1, "×"
	case c.Over != nil && c.Query.Unit == "" || c.Query.Statistic.Kind == query.ShareAbove:
		return 1, ""
	}
	return 1, strings.TrimRight(" "+unitOf(f.Claim.Query), " ")
}

// Stated returns what the claim says.
func (f Finding) Stated() string {
	c := f.Claim
	scale, unit := f.unit()
	low, high := result.Measure(c.Min)*scale, result.Measure(c.Max)*scale
	switch {
	case c.Order != nil:
		names := make([]string, len(c.Order))
		for i, place := range c.Order {
			names[i] = place.Name
		}
		return strings.Join(names, " ≥ ")
	case c.Min == c.Max:
		return low.String() + unit
	case math.IsInf(c.Max, 0):
		return "≥ " + low.String() + unit
	case math.IsInf(c.Min, 0):
		return "≤ " + high.String() + unit
	}
	return fmt.Sprintf("%v–%v%s", low, high, unit)
}

// Measured returns the result, with its 95% interval.
func (f Finding) Measured() string {
	if f.Verdict == NotMeasured {
		return ""
	}
	scale, unit := f.unit()
	parts := make([]string, len(f.Estimates))
	for i, e := range f.Estimates {
		places := decimals(e.Value * scale)
		if parts[i] = rounded(e.Value*scale, places) + unit; e.Low.Known() && len(parts) == 1 {
			parts[i] += fmt.Sprintf(" (%s to %s)", rounded(e.Low*scale, places), rounded(e.High*scale, places))
		} else if e.Low.Known() {
			parts[i] = withMargin(e, scale, unit)
		}
	}
	return strings.Join(parts, "; ")
}

// Cause returns the stated cause of a miss.
func (f Finding) Cause() string {
	if f.Verdict == Reproduced {
		return ""
	}
	return strings.TrimSpace(f.Claim.Cause)
}

// Note returns what qualifies the verdict.
func (f Finding) Note() string { return strings.Join(f.Notes, "; ") }

// Tally counts the verdicts, in words.
func Tally(findings []Finding) string {
	var counts [Input + 1]int
	for _, f := range findings {
		counts[f.Verdict]++
	}
	var parts []string
	for verdict, count := range slices.Backward(counts[:Input]) {
		if count > 0 || Verdict(verdict) != NotMeasured {
			parts = append(parts, fmt.Sprintf("%d %v", count, Verdict(verdict)))
		}
	}
	if counts[Input] > 0 {
		return fmt.Sprintf("%s; and %s, not counted", strings.Join(parts, ", "), phrase.Count(counts[Input], "input"))
	}
	return strings.Join(parts, ", ")
}

// Verdicts returns findings as a table, with a remark for each note and each cause.
func Verdicts(findings []Finding) Table {
	table := Table{Header: []string{"claim", "stated", "measured (95% interval)", "verdict", "seeds"}, Words: 4, Note: Tally(findings) + "."}
	var causes []string
	claimsOf := map[string][]string{}
	for _, f := range findings {
		table.Rows = append(table.Rows, []string{f.Claim.Name, f.Stated(), f.Measured(), f.Verdict.String(), strconv.Itoa(f.Seeds)})
		if f.Notes != nil {
			table.Note += fmt.Sprintf("\n- %s: %s.", f.Claim.Name, f.Note())
		}
		if cause := f.Cause(); cause != "" {
			if claimsOf[cause] = append(claimsOf[cause], f.Claim.Name); len(claimsOf[cause]) == 1 {
				causes = append(causes, cause)
			}
		}
	}
	for _, cause := range causes {
		table.Note += fmt.Sprintf("\n- %s: %s", strings.Join(claimsOf[cause], "; "), cause)
	}
	return table
}

// Shortfall names the claims whose verdict is under the least.
func Shortfall(findings []Finding, least Verdict) (misses error) {
	for _, f := range findings {
		if f.Verdict < least {
			misses = errors.Join(misses, fmt.Errorf("the claim %q is %v", f.Claim.Name, f.Verdict))
		}
	}
	return misses
}

// writeFindings leaves an ordering's numbers to the column `measured`.
func writeFindings(path string, findings []Finding) error {
	rows := [][]string{{"experiment", "claim", "source", "stated", "measured", "verdict", "value", "ci95_low", "ci95_high", "cause", "note", "hangs_on", "seeds"}}
	for _, f := range findings {
		e := stats.Unknown
		if len(f.Estimates) == 1 {
			e = f.Estimates[0]
		}
		rows = append(rows, []string{
			f.Experiment, f.Claim.Name, f.Claim.Source, f.Stated(), f.Measured(), f.Verdict.String(), e.Value.String(), e.Low.String(), e.High.String(), f.Cause(),
			f.Note(), strings.Join(f.HangsOn, " "), strconv.Itoa(f.Seeds),
		})
	}
	return writeRows(path, rows)
}

// writeRows removes the file if there is only a header: what it was about is gone.
func writeRows(path string, rows [][]string) error {
	if len(rows) == 1 {
		_ = os.Remove(path)
		return nil
	}
	return atomicfile.Write(path, result.CSV(rows))
}
