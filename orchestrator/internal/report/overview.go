package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
)

// Table is text for people to read.
type Table struct {
	Header []string
	Rows   [][]string
	// Words counts the leading columns, which are aligned left. The rest are numbers.
	Words int
	Note  string
}

// overview has a row for each flow where that is short, and else for each point of the sweep.
func (t *tables) overview() Table {
	const flowRows, pointRows = 24, 60
	keys, metrics, routing := t.experiment.Keys, flowMetrics, t.routingMetrics()
	rows := t.digest(slices.Concat(keys, []string{"flow", "from", "to", "transport"}), flowRows)
	endsVary := func(g *group[digest]) bool { return len(g.value.samples[flowMetrics[0]]) == 1 && len(t.seeds) > 1 }
	if rows.refused || slices.ContainsFunc(rows.list, endsVary) {
		rows, metrics = t.digest(keys, pointRows), append([]string{totalGoodput}, flowMetrics...)
	}
	metrics = slices.DeleteFunc(slices.Concat(metrics, routing), func(metric string) bool {
		return metric == "jitter_ms" || !slices.ContainsFunc(rows.list, func(g *group[digest]) bool { return g.value.samples[metric] != nil })
	})
	if slices.ContainsFunc(rows.list, func(g *group[digest]) bool { return g.value.anyDead() }) {
		metrics = append(metrics, deadFlows)
	}

	table := Table{Header: slices.Clone(rows.by), Words: len(rows.by)}
	for _, metric := range metrics {
		table.Header = append(table.Header, shortTitles[metric])
	}
	for _, g := range rows.list {
		cells := g.classes
		for _, metric := range metrics {
			cells = append(cells, overviewCell(metric, g.value.samples[metric].Estimate(mean)))
		}
		table.Rows = append(table.Rows, cells)
	}
	if e := t.experiment; e.Runs() < e.Points()*len(t.seeds) {
		table.Note = fmt.Sprintf("Means over up to %d seeds, ± their 95%% interval; %s counts each point's.", len(t.seeds), SummaryFile)
	} else if len(t.seeds) > 1 {
		table.Note = fmt.Sprintf("Means over %d seeds, ± their 95%% interval.", len(t.seeds))
	}
	if rows.refused {
		table.Note += fmt.Sprintf(" These are the first %d rows; %s has all.", pointRows, SummaryFile)
	}
	return table
}

var shortTitles = map[string]string{
	totalGoodput: "total Mbit/s", "goodput_mbps": "flow Mbit/s", "delivery_ratio": "delivered", "delay_ms": "delay ms", "hops": "hops", "response_ms": "response ms", deadFlows: "dead flows",
	outage: "outage ms", converged: "converged s", overhead: "routing kbit/s",
}

func (t *tables) digest(by []string, limit int) *groups[digest] {
	gs := &groups[digest]{by: by, limit: limit}
	t.scan(result.Flows, nil, func(r *row) {
		if d := gs.of(r); d != nil {
			t.addFlow(d, r)
		}
	})
	for _, g := range gs.list {
		g.value.closeRun()
	}
	return gs
}

func overviewCell(metric string, e stats.Estimate) string {
	switch {
	case !e.Value.Known():
		return ""
	case metric == "delivery_ratio":
		return fmt.Sprintf("%.1f%%", 100*e.Value)
	case metric == deadFlows:
		return strconv.FormatFloat(math.Ceil(10*float64(e.Value))/10, 'f', -1, 64)
	case metric == "hops":
		return fmt.Sprintf("%.1f", e.Value)
	case metric == totalGoodput || metric == "goodput_mbps":
		return withMargin(e, 1, "")
	}
	return rounded(e.Value, decimals(e.Value))
}

// Amount spells an estimate to three digits, with its margin if that is known.
func Amount(e stats.Estimate) string {
	if !e.Value.Known() {
		return ""
	}
	return withMargin(e, 1, "")
}

// decimals returns how many give a value three digits.
func decimals(value result.Measure) int {
	if value == 0 || math.IsInf(float64(value), 0) {
		return 0
	}
	return int(max(0, min(6, 2-math.Floor(math.Log10(math.Abs(float64(value)))))))
}

func rounded(value result.Measure, decimals int) string {
	return strconv.FormatFloat(float64(value), 'f', decimals, 64)
}

func withMargin(e stats.Estimate, scale result.Measure, unit string) string {
	places := decimals(e.Value * scale)
	text := rounded(e.Value*scale, places)
	if e.Margin().Known() {
		text += " ± " + rounded(e.Margin()*scale, places)
	}
	return text + unit
}
