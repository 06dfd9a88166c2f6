package survey

import (
	"slices"
	"strconv"

	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
)

// column is one of result.SurveyFile.
type column struct {
	name string
	cell func(p pair) string
}

// estimateColumns has a mean, and its margin.
func estimateColumns(stem string, of func(p pair) stats.Estimate) (mean, margin column) {
	return column{stem + "_mbps", func(p pair) string { return of(p).Value.String() }}, column{stem + "_ci95_mbps", func(p pair) string { return of(p).Margin().String() }}
}

func (m member) cutsOff() string {
	if m.figures == nil {
		return ""
	}
	return strconv.Itoa(m.cuts.byNode[m.id])
}

var stems = [loads]string{"alone", "shared", "shared_upload"}

// columns has those of a change last, as only some surveys have them.
func (s *Survey) columns() []column {
	var means, margins [loads]column
	var gains []column
	for l := range loads {
		means[l], margins[l] = estimateColumns(stems[l], func(p pair) stats.Estimate { return p.after.goodput(l).estimate() })
		before, _ := estimateColumns(stems[l]+"_before", func(p pair) stats.Estimate { return p.before.goodput(l).estimate() })
		gain, margin := estimateColumns(stems[l]+"_gain", func(p pair) stats.Estimate { return p.gain(l) })
		gains = append(gains, before, gain, margin)
	}
	planned := func(p pair) pair { return pair{before: p.after, after: s.plan.member(p.name)} }
	plannedMean, _ := estimateColumns("planned", func(p pair) stats.Estimate { return planned(p).after.goodput(downloads).estimate() })
	plannedGain, plannedMargin := estimateColumns("planned_gain", func(p pair) stats.Estimate { return planned(p).gain(downloads) })
	columns := slices.Concat([]column{
		{"node", func(p pair) string { return p.name }},
		{"gateway", func(p pair) string { return p.after.way().gateway }},
		{"hops", func(p pair) string { return p.after.way().hopCell() }},
		means[alone], means[downloads],
		{"cuts_off", func(p pair) string { return p.after.cutsOff() }},
		means[uploads],
	}, margins[:], []column{plannedMean, plannedGain, plannedMargin, {"planned_cuts_off", func(p pair) string { return planned(p).after.cutsOff() }}})
	if s.before == nil {
		return columns
	}
	return slices.Concat(columns, []column{
		{"gateway_before", func(p pair) string { return p.before.way().gateway }},
		{"hops_before", func(p pair) string { return p.before.way().hopCell() }},
		{"cuts_off_before", func(p pair) string { return p.before.cutsOff() }},
	}, gains)
}

// pairs has every node, and without a change pairs each with itself.
func (s *Survey) pairs() []pair {
	if s.before == nil {
		return compare(s.now, s.now).pairs
	}
	return compare(s.before, s.now).pairs
}

func (s *Survey) nodeRows() [][]string {
	pairs := s.pairs()
	rows := make([][]string, 1+len(pairs))
	for _, c := range s.columns() {
		rows[0] = append(rows[0], c.name)
		for i, p := range pairs {
			rows[1+i] = append(rows[1+i], c.cell(p))
		}
	}
	return rows
}

func number(value float64) string { return result.Measure(value).String() }

func (s *Survey) cutRows() [][]string {
	rows := [][]string{{"node", "peer", "channel", "cuts_off"}}
	nodes, links := s.now.failures()
	for _, f := range nodes {
		rows = append(rows, []string{f.node, "", "", strconv.Itoa(f.cutsOff)})
	}
	for _, f := range links {
		rows = append(rows, []string{f.node, f.peer, channelName(f.channel), strconv.Itoa(f.cutsOff)})
	}
	return rows
}

func (s *Survey) channelRows() [][]string {
	rows := [][]string{{"channel", "radios", "busy_share", "busiest_node", "busiest_share", "carried_mbps"}}
	for _, use := range s.now.channels() {
		rows = append(rows, []string{channelName(use.channel), strconv.Itoa(use.radios), number(use.busy), use.busiest, number(use.most), number(use.mbps)})
	}
	return rows
}

func (s *Survey) hiddenRows() [][]string {
	rows := [][]string{{"from", "to", "hidden_sender", "channel", "load", "spoilt_share", "frames_per_s"}}
	for _, p := range s.now.hiddenPairs() {
		rows = append(rows, []string{p.from, p.to, p.other, channelName(p.channel), loadNames[p.load], number(p.share), number(p.perSecond)})
	}
	return rows
}
