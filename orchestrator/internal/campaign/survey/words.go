package survey

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/report/stats"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Section answers one question, in sentences and perhaps a table.
type Section struct {
	Lines []string
	Table report.Table
}

// A terminal gets so many rows of the table of nodes, and of the others. The files have all.
const nodeRows, otherRows = 30, 5

const namesListed = 8

// Sections returns what a terminal shows.
func (s *Survey) Sections() []Section {
	sections := []Section{s.nodeSection(), s.cutSection(), s.channelSection(), s.hiddenSection()}
	if s.before != nil {
		sections = append(sections, s.changeSection())
	}
	return append(sections, Section{Lines: s.planLines()})
}

// Caveats says where the survey departs from its topology.
func (s *Survey) Caveats() (caveats []string) {
	for _, subject := range []*Subject{s.Before, s.Subject} {
		if subject == nil {
			continue
		}
		t := subject.Topology
		if standing(t).Routing.Protocol != t.Routing.Protocol {
			caveats = append(caveats, fmt.Sprintf("the best static routes stand in for the protocol %s", t.Routing.Protocol))
		}
		if t.HasMotion() {
			caveats = append(caveats, "nodes that move stand at their first places")
		}
	}
	slices.Sort(caveats)
	return slices.Compact(caveats)
}

func mbps(value result.Measure) string {
	return report.Amount(stats.Estimate{Value: value, Low: result.Unknown, High: result.Unknown})
}

func signed(e stats.Estimate) string {
	if e.Value > 0 {
		return "+" + report.Amount(e)
	}
	return report.Amount(e)
}

func channelName(channel mesh.Channel) string {
	if channel == mesh.Wired {
		return result.WiredHop
	}
	return strconv.Itoa(int(channel))
}

// first cuts a table short, and says where the rest is.
func first(t report.Table, rows int, file string) report.Table {
	if len(t.Rows) > rows {
		t.Rows, t.Note = t.Rows[:rows], strings.TrimSpace(fmt.Sprintf("%s These are %d of %d; %s has all.", t.Note, rows, len(t.Rows), file))
	}
	return t
}

func (w way) hopCell() string {
	if w.gateway == "" {
		return ""
	}
	return strconv.Itoa(w.hops)
}

func (s *Survey) nodeSection() Section {
	f := s.now
	clients, ids := f.clients(), slices.Collect(f.nodes)
	var stranded []string
	for _, id := range ids {
		if f.ways[id].gateway == "" {
			stranded = append(stranded, f.topology.NameOf(id))
		}
	}
	lines := []string{fmt.Sprintf("%s has %s and %s.", s.Topology.Name, phrase.Count(len(ids), "node"), phrase.Count(len(s.Topology.Gateways()), "gateway"))}
	if stranded != nil {
		lines = append(lines, fmt.Sprintf("No way to %s for %s: %s.", topology.InternetName, phrase.Count(len(stranded), "node"), phrase.Some(stranded, namesListed)))
	}
	if len(clients) > 0 {
		lines = append(lines, fmt.Sprintf("The median node downloads %s Mbit/s alone, and %s with all busy. Together they download %s Mbit/s, or upload %s.",
			mbps(f.median(alone, clients)), mbps(f.median(downloads, clients)), report.Amount(f.total(downloads, clients).estimate()), report.Amount(f.total(uploads, clients).estimate())))
	}
	t := report.Table{Header: []string{"node", "gateway", "hops", "alone Mbit/s", "shared Mbit/s", "shared upload", "cuts off"}, Words: 2}
	if t.Note = "Downloads are saturated UDP from " + topology.InternetName + "."; f.seeds > 1 {
		t.Note += fmt.Sprintf(" Means over %d seeds, ± their 95%% interval.", f.seeds)
	}
	if len(ids) > nodeRows {
		ids, t.Note = clients, t.Note+" The slowest nodes come first."
		slices.SortStableFunc(ids, func(a, b topology.NodeID) int {
			return cmp.Compare(f.mbps[downloads][a].estimate().Value, f.mbps[downloads][b].estimate().Value)
		})
	}
	for _, id := range ids {
		row := []string{f.topology.NameOf(id), f.ways[id].gateway, f.ways[id].hopCell()}
		for l := range loads {
			row = append(row, report.Amount(f.mbps[l][id].estimate()))
		}
		t.Rows = append(t.Rows, append(row, strconv.Itoa(f.cuts.byNode[id])))
	}
	return Section{lines, first(t, nodeRows, result.SurveyFile)}
}

func (s *Survey) cutSection() Section {
	nodes, links := s.now.failures()
	if nodes == nil && links == nil {
		return Section{Lines: []string{"No single failure of a node or a link cuts another node off."}}
	}
	t := report.Table{Header: []string{"if this fails", "channel", "nodes cut off"}, Words: 2}
	for _, f := range nodes[:min(len(nodes), otherRows)] {
		t.Rows = append(t.Rows, []string{"node " + f.node, "", strconv.Itoa(f.cutsOff)})
	}
	for _, f := range links[:min(len(links), otherRows)] {
		t.Rows = append(t.Rows, []string{"link " + f.node + " – " + f.peer, channelName(f.channel), strconv.Itoa(f.cutsOff)})
	}
	if len(t.Rows) < len(nodes)+len(links) {
		t.Note = fmt.Sprintf("These are the worst; %s has all.", cutsFile)
	}
	return Section{[]string{fmt.Sprintf("There is no way around %s and %s:", phrase.Count(len(nodes), "node"), phrase.Count(len(links), "link"))}, t}
}

func (s *Survey) channelSection() Section {
	t := report.Table{Header: []string{"channel", "busiest at", "busy there", "radios", "their mean", "Mbit/s over all hops"}, Words: 2}
	for _, use := range s.now.channels() {
		t.Rows = append(t.Rows, []string{channelName(use.channel), use.busiest, phrase.Percent(use.most), strconv.Itoa(use.radios), phrase.Percent(use.busy), mbps(result.Measure(use.mbps))})
	}
	if t.Rows == nil {
		return Section{Lines: []string{"No channel is busy while all nodes download."}}
	}
	return Section{[]string{"The busiest channels, while all nodes download:"}, first(t, otherRows, channelsFile)}
}

var loadNames = [loads]string{"alone", "download", "upload"}

func (s *Survey) hiddenSection() Section {
	t := report.Table{Header: []string{"link", "hidden sender", "channel", "when all", "attempts spoilt", "frames a second"}, Words: 4}
	for _, p := range s.now.hiddenPairs() {
		t.Rows = append(t.Rows, []string{report.Route([]string{p.from, p.to}), p.other, channelName(p.channel), loadNames[p.load], phrase.Percent(p.share), fmt.Sprintf("%.0f", p.perSecond)})
	}
	if t.Rows == nil {
		return Section{Lines: []string{"No hidden pair matters."}}
	}
	return Section{[]string{"The hidden pairs that matter:"}, first(t, otherRows, hiddenFile)}
}

// lines sums a comparison up for some loads.
func (c comparison) lines(wanted ...load) (lines []string) {
	subjects := [loads]string{"Alone", "With all downloading", "With all uploading"}
	before, after := c.common()
	for _, l := range wanted {
		if before == nil {
			break
		}
		gain, lose := c.tally(l)
		line := fmt.Sprintf("%s, it is a gain for %d of %s and a loss for %d; the median goes from %s to %s Mbit/s",
			subjects[l], gain, phrase.Count(len(before), "node"), lose, mbps(c.before.median(l, before)), mbps(c.after.median(l, after)))
		if from, to := c.before.total(l, before), c.after.total(l, after); l != alone {
			line += fmt.Sprintf(", and their total from %s to %s (%s)", mbps(from.estimate().Value), mbps(to.estimate().Value), signed(to.plus(-1, from).estimate()))
		}
		lines = append(lines, line+".")
	}
	if from, to := slices.Max(c.before.cuts.byNode), slices.Max(c.after.cuts.byNode); from != to {
		lines = append(lines, fmt.Sprintf("The worst failure of one node cuts off %s, where it was %d.", phrase.Count(to, "node"), from))
	}
	return lines
}

// role says what a node is to a topology.
func (m member) role() string {
	switch w := m.way(); {
	case m.figures == nil:
		return "absent"
	case w.gateway == "":
		return "cut off"
	case w.hops == 0:
		return "a gateway"
	default:
		return fmt.Sprintf("%s to %s", phrase.Count(w.hops, "hop"), w.gateway)
	}
}

func (s *Survey) changeSection() Section {
	c := compare(s.before, s.now)
	changed := slices.DeleteFunc(slices.Clone(c.pairs), func(p pair) bool {
		return p.before.role() == p.after.role() && p.verdict(alone) == 0 && p.verdict(downloads) == 0
	})
	if len(changed) == 0 {
		return Section{Lines: append([]string{"The change makes no clear difference to any node's way or downloads."}, c.lines(alone, downloads, uploads)...)}
	}
	size := func(p pair) float64 {
		if !p.comparable() {
			return math.Inf(1)
		}
		return math.Abs(float64(p.gain(downloads).Value))
	}
	slices.SortStableFunc(changed, func(a, b pair) int { return cmp.Compare(size(b), size(a)) })
	t := report.Table{
		Header: []string{"node", "before", "after", "alone before", "gain", "shared before", "gain"}, Words: 3,
		Note: "Mbit/s, paired by seed. Nodes are left out unless their way has changed, or a download by more than 5% and its interval.",
	}
	for _, p := range changed {
		row := []string{p.name, p.before.role(), p.after.role()}
		for _, l := range []load{alone, downloads} {
			row = append(row, mbps(p.before.goodput(l).estimate().Value), signed(p.gain(l)))
		}
		t.Rows = append(t.Rows, row)
	}
	return Section{append([]string{"What the change gains and loses:"}, c.lines(alone, downloads, uploads)...), first(t, nodeRows, result.SurveyFile)}
}

func (s *Survey) planLines() []string {
	if s.plan.tunings == nil {
		return []string{"Keep the channels: " + s.plan.refusal + "."}
	}
	return append([]string{fmt.Sprintf("A channel plan, which retunes %s, is in %s:", phrase.Count(len(s.plan.tunings), "node"), filepath.Join(s.Out, planFile))}, s.planGains()...)
}

func (s *Survey) planGains() []string {
	lines := compare(s.now, s.plan.figures).lines(downloads, uploads)
	pairs := func(f *figures) int {
		return len(slices.CompactFunc(slices.Clone(f.cuts.links), func(x, y link) bool { return x.a == y.a && x.b == y.b }))
	}
	if before, after := pairs(s.now), pairs(s.plan.figures); after < before {
		lines = append(lines, fmt.Sprintf("It leaves %d of the %d pairs of neighbours, so there are fewer ways around a failure and between nodes.", after, before))
	}
	return lines
}
