package report

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/result"
)

// ailment is one flow of one run that has lost packets, with all that bears on why.
type ailment struct {
	// run has the swept values and the seed, as tables.runKeys.
	run  []string
	flow string
	// lost is a share of what it sent, and worst the node and cause that have most of it.
	lost  float64
	worst result.Loss

	from, to, transport string
	// path is the one that most packets took, and channels has an entry for each of its hops.
	path, channels []string
	pathPackets    int64
	arrived        bool

	// These are of the link that the worst losses were for. Busy is its sender's share of airtime.
	channel      string
	busy         result.Measure
	acknowledged int64
	misses       []result.Miss
}

// explain has a sentence for each of the flows that lost most. Each is shown in its worst run.
func (t *tables) explain() (sentences []string) {
	if _, err := os.Stat(filepath.Join(t.path, result.Losses.File())); err != nil {
		return nil
	}
	ailments := t.worstFlows()
	if ailments == nil {
		return nil
	}
	each := func(table *result.Table, take func(a *ailment, r *row)) {
		t.scan(table, nil, func(r *row) {
			for _, a := range ailments {
				if slices.Equal(a.run, r.cells[:len(a.run)]) {
					take(a, r)
				}
			}
		})
	}
	each(result.Flows, func(a *ailment, r *row) {
		if r.text("flow") == a.flow {
			a.from, a.to, a.transport = r.text("from"), r.text("to"), r.text("transport")
		}
	})
	each(result.Paths, (*ailment).takePath)
	each(result.Links, func(a *ailment, r *row) {
		if a.isOver(r) {
			a.acknowledged += int64(r.number("frames"))
		}
	})
	each(result.Misses, func(a *ailment, r *row) {
		if a.isOver(r) {
			a.misses = append(a.misses, result.Miss{Cause: r.text("cause"), Frames: int64(r.number("frames")), With: r.text("other_sender"), Hidden: r.text("hidden") == "true"})
		}
	})
	each(result.Radios, func(a *ailment, r *row) {
		if r.text("node") == a.worst.Node && r.text("channel") == a.channel && a.channel != "" {
			a.busy = r.number("busy_share")
		}
	})
	for _, a := range ailments {
		sentences = append(sentences, a.sentence(t.runName(a.run)))
	}
	return sentences
}

// worstFlows relies on the rows of a flow lying together, with the most packets first.
func (t *tables) worstFlows() (worst []*ailment) {
	const most, leastLost = 3, 0.01
	var a ailment
	closeFlow := func() {
		same := slices.IndexFunc(worst, func(other *ailment) bool { return other.flow == a.flow })
		if a.lost < leastLost || same >= 0 && worst[same].lost >= a.lost {
			return
		}
		if same >= 0 {
			worst = slices.Delete(worst, same, same+1)
		}
		worst = append(worst, new(a))
		slices.SortStableFunc(worst, func(x, y *ailment) int { return cmp.Compare(y.lost, x.lost) })
		worst = worst[:min(len(worst), most)]
	}
	keys := len(t.runKeys())
	t.scan(result.Losses, nil, func(r *row) {
		if r.text("flow") != a.flow || !slices.Equal(a.run, r.cells[:keys]) {
			closeFlow()
			a = ailment{
				run: slices.Clone(r.cells[:keys]), flow: r.text("flow"), busy: result.Unknown,
				worst: result.Loss{Node: r.text("node"), Cause: r.text("cause"), Share: r.number("share"), NextHop: r.text("next_hop")},
			}
		}
		a.lost += float64(r.number("share"))
	})
	closeFlow()
	return worst
}

// runName takes a row's first cells. It is empty if there is only one run.
func (t *tables) runName(cells []string) string {
	if t.experiment.Runs() == 1 {
		return ""
	}
	var parts []string
	for i, key := range t.experiment.Keys {
		parts = append(parts, key+"="+strings.TrimPrefix(cells[1+i], "'"))
	}
	return strings.Join(append(parts, "seed "+cells[0]), ", ")
}

func (a *ailment) takePath(r *row) {
	packets := int64(r.number("packets"))
	if r.text("flow") != a.flow || a.path != nil && packets <= a.pathPackets {
		return
	}
	a.path, a.channels, a.pathPackets, a.arrived = strings.Fields(r.text("path")), strings.Fields(r.text("channels")), packets, r.text("arrived") == "true"
	a.channel = ""
	if i := slices.Index(a.path, a.worst.Node); i >= 0 && i < len(a.channels) && a.path[i+1] == a.nextHop() {
		a.channel = a.channels[i]
	}
}

// nextHop goes by the path for a protocol's own queue, which does not say whom its packets were for.
func (a *ailment) nextHop() string {
	if i := slices.Index(a.path, a.worst.Node); a.worst.NextHop == "" && a.worst.Cause == "buffer_full" && i >= 0 && i+1 < len(a.path) {
		return a.path[i+1]
	}
	return a.worst.NextHop
}

// isOver reports whether a row is about the link of the worst losses.
func (a *ailment) isOver(r *row) bool {
	return r.text("from") == a.worst.Node && r.text("to") == a.nextHop() && (a.channel == "" || a.channel == r.text("channel"))
}

func (a *ailment) sentence(run string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Flow %s (%s to %s", a.flow, a.from, a.to)
	if run != "" {
		text.WriteString("; " + run)
	}
	unit := "packets"
	if a.transport == "tcp" || a.transport == "web" {
		unit = "segments"
	}
	fmt.Fprintf(&text, ") lost %s of its %s", share(a.lost), unit)
	switch {
	case a.arrived:
		text.WriteString(" on the path " + Route(a.path))
	case len(a.path) > 1:
		text.WriteString(", which got as far as " + Route(a.path))
	}
	place := a.worst.Node
	if next := a.nextHop(); next != "" {
		place = Route([]string{place, next})
	}
	switch a.channel {
	case "":
	case result.WiredHop:
		place += ", a cable"
	default:
		place += " on channel " + a.channel
	}
	part := float64(a.worst.Share) / a.lost
	if a.worst.Cause == result.Unseen {
		fmt.Fprintf(&text, ". Of the losses, %s happened where meshlab cannot see them.", share(part))
	} else {
		fmt.Fprintf(&text, ". The bottleneck is %s, with %s of the losses: %s.", place, share(part), strings.Join(a.reasons(), "; "))
	}
	return text.String()
}

// Route spells a path, and leaves out the middle of a long one.
func Route(nodes []string) string {
	const shown = 6
	if len(nodes) > 2*shown+1 {
		nodes = slices.Concat(nodes[:shown], []string{"…"}, nodes[len(nodes)-shown:])
	}
	return strings.Join(nodes, " → ")
}

// share never rounds to all or nothing. The shares of a table's rows are rounded themselves.
func share(part float64) string {
	if part > 0.99 && part < 0.99999 {
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", max(1, min(100*part, 100)))
}

var causeWords = map[string]string{
	"queue_full":        "the queue was full",
	"buffer_full":       "the protocol's buffer was full",
	"no_route":          "there was no route",
	"broken_route":      "the source route was broken",
	"ttl_expired":       "their TTL ran out, as in a loop",
	"too_long":          "they were too long for a frame",
	"node_down":         "the node was down",
	"withdrawn":         "the protocol took them back when the link broke",
	"retry_limit":       "no attempt was answered",
	"weak_signal":       "the signal was too weak",
	"link_loss":         "the link is lossy",
	"burst_loss":        "the link loses long bursts",
	"collision":         "they collided",
	"captured":          "they collided",
	"half_duplex":       "the receiver was sending",
	"off_channel":       "the receiver was on another channel",
	"wrong_standard":    "the receiver lacks their modulation",
	result.UnderWay:     "they were still under way at the end (a longer drain would tell their fate)",
	result.NotForwarded: "its kernel or daemon did not pass them on",
}

func inWords(cause string) string { return cmp.Or(causeWords[cause], "they were dropped as "+cause) }

// reasons has the cause, and then what made the link slow or lossy.
func (a *ailment) reasons() []string {
	// Airtime is known only for the whole run, so a low share may just mean that the flow was short.
	const notable, crowded = 0.1, 0.5
	cause := a.worst.Cause
	reasons := []string{inWords(cause)}
	if strings.HasSuffix(cause, "_full") && a.busy >= crowded {
		reasons = append(reasons, fmt.Sprintf("the channel was busy %s of the time there", share(float64(a.busy))))
	}
	attempts, byCause := a.acknowledged, map[string]int64{}
	var (
		commonest string
		culprit   result.Miss
		unnamed   int64
	)
	for _, m := range a.misses {
		attempts += m.Frames
		if byCause[m.Cause] += m.Frames; byCause[m.Cause] > byCause[commonest] {
			commonest = m.Cause
		}
		if m.With != "" && m.Frames > culprit.Frames {
			culprit = m
		}
		if m.With == "" && m.Cause == "collision" {
			unnamed += m.Frames
		}
	}
	part := func(cause string) float64 { return float64(byCause[cause]) / float64(max(attempts, 1)) }
	if commonest != "collision" && part(commonest) >= notable {
		if reasons = append(reasons, share(part(commonest))+" of the attempts failed"); commonest != cause {
			reasons[len(reasons)-1] += " because " + inWords(commonest)
		}
	}
	if part("collision") >= notable || cause == "collision" && part("collision") > 0 {
		if 2*unnamed > byCause["collision"] && float64(culprit.Frames) < notable*float64(attempts) {
			culprit = result.Miss{}
		}
		reasons = append(reasons, share(part("collision"))+" of the attempts collided"+a.blame(culprit, float64(culprit.Frames)/float64(byCause["collision"])))
	}
	return reasons
}

// blame takes the culprit's part of the collisions.
func (a *ailment) blame(culprit result.Miss, part float64) string {
	switch {
	case culprit.With == "":
		return fmt.Sprintf(", mostly with senders that %s can hear", a.worst.Node)
	case culprit.Hidden:
		return fmt.Sprintf(", %s of those with %s, a sender that is hidden from %s", share(part), culprit.With, a.worst.Node)
	}
	return fmt.Sprintf(", %s of those with the interferer %s", share(part), culprit.With)
}
