package importer

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/exchange/sheet"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/units"
)

var (
	plainScales  = scales{small: true, factors: map[string]float64{"": 1}}
	lossScales   = scales{small: true, factors: map[string]float64{"": 1, "db": 1}}
	signalScales = scales{small: true, factors: map[string]float64{"": 1, "dbm": 1}}
	delayScales  = scales{example: "ms", factors: map[string]float64{"s": 1, "sec": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}}
	rateScales   = scales{example: "Mbit/s", factors: func() map[string]float64 {
		factors := map[string]float64{"bps": 1, "bit/s": 1}
		for prefix, factor := range map[string]float64{"k": 1e3, "m": 1e6, "g": 1e9} {
			for _, unit := range []string{"", "bps", "bit/s", "bits/s", "b/s", "bit", "bit/sec", "bits/sec"} {
				factors[prefix+unit] = factor
			}
		}
		return factors
	}()}
)

// linkTable is a table of links, with the scales that its shares turned out to have.
type linkTable struct {
	*table
	shares [meanings]scales
	// modes remembers what findMode has made of each cell.
	modes map[string]*phy.Mode
	// since is the earliest time, and rowTimes has the latest of each link.
	since    time.Duration
	rowTimes map[*link]time.Duration
}

func (t *table) readLinks() error {
	l := linkTable{table: t, modes: map[string]*phy.Mode{}, rowTimes: map[*link]time.Duration{}}
	for _, m := range []meaning{deliveryColumn, returnColumn, nlqColumn, lossColumn} {
		l.shares[m] = t.shareScales(m)
	}
	if t.has(timeColumn) {
		l.sortByTime()
	}
	t.eachRow(l.readLink)
	if t.has(timeColumn) && t.events == nil {
		t.leaveOut(t.columns[timeColumn].title)
	}
	return nil
}

// shareScales takes bare numbers for percentages if the column has one above 1.
func (t *table) shareScales(m meaning) scales {
	s, c := scales{small: true, factors: map[string]float64{"": 1, "%": 0.01, "pc": 0.01, "pct": 0.01, "percent": 0.01, "fraction": 1, "0-1": 1}}, t.columns[m]
	var fractions, above []float64
	for _, t.row = range t.rows {
		if value, unit, err := t.marks.Number(t.cell(m), true); err != nil || unit != "" || c.unit != "" {
			continue
		} else if value > 1 {
			above = append(above, value)
		} else if value > 0 && value < 1 {
			fractions = append(fractions, value)
		}
	}
	switch {
	case above == nil || len(above) <= len(fractions)/10: // these few are bad entries
	case fractions != nil:
		t.doubt = cmp.Or(t.doubt, t.errorAt(0, `%s has both %g and %g, so it may hold fractions or percentages; head it "%[1]s (%%)" or "%[1]s (fraction)", in the file or with --columns`, c.title, fractions[0], above[0]))
	case strings.HasSuffix(c.word, "tq") && slices.Max(above) > 100:
		s.factors[""] = 1.0 / 255
		t.note("Took %s to go up to 255, as batman-adv's does.", c.title)
	default:
		s.factors[""] = 0.01
		t.note("Took %s to be in percent, since it goes up to %g.", c.title, slices.Max(above))
	}
	return s
}

func (t *linkTable) sortByTime() {
	times := map[int]time.Duration{}
	t.since = math.MaxInt64
	for _, t.row = range t.rows {
		if at, ok := t.time(); ok {
			times[t.row.Line], t.since = at, min(t.since, at)
		}
	}
	slices.SortStableFunc(t.rows, func(a, b sheet.Row) int { return cmp.Compare(times[a.Line], times[b.Line]) })
}

func (t *linkTable) readLink() {
	e := ends{wired: t.isWired()}
	if channels := t.channels(); len(channels) > 1 {
		t.fail("%s: a link has one channel", t.columns[channelColumn].title)
	} else if channels != nil && !e.wired {
		e.channel = channels[0]
	}
	q, mode := t.readQuality(e.wired)
	back, hasBack := t.share(returnColumn)
	nlq, hasNLQ := t.share(nlqColumn)
	if t.bad != nil {
		return
	}
	if e.from, e.to, t.bad = t.pair(t.cell(fromColumn), t.cell(toColumn)); e.from == nil {
		return
	}
	if t.listsLinks = t.listsLinks || !e.wired; t.isDown() && !t.has(timeColumn) {
		t.tally("link", "Left out %s listed as down.")
		return
	} else if t.isDown() {
		q.delivery = new(0.0)
	}
	if hasBack = hasBack && back > 0; hasBack && q.delivery != nil && *q.delivery == 0 { // a TQ of 0 stands for "not reported"
		q.delivery = &back
	}
	if hasNLQ && q.delivery != nil {
		t.joinOLSR(e, q, *q.delivery, nlq)
		return
	}
	if t.addRow(e, q, mode); hasBack && t.bad == nil {
		q.delivery = &back
		t.infer(e.reversed(), q)
	}
}

// addRow allows a link a row for each bit rate, or for each time.
func (t *linkTable) addRow(e ends, q quality, mode *phy.Mode) {
	var rate mesh.Rate
	if mode != nil {
		rate = mode.Reference().Rate
	}
	l, isNew := t.link(e)
	_, again := l.delivery[rate]
	at, timed := time.Duration(0), false
	if t.has(timeColumn) {
		at, timed = t.time()
		t.bad = nil // a time is needed only to tell repeated rows apart
	}
	switch last, known := t.rowTimes[l]; {
	case isNew || l.inferred:
		l.set(q)
		clear(l.delivery)
	case timed && known && at > last && at-t.since <= scenario.LongestRun && (q.delivery != nil || q.pathLoss != nil):
		t.rowTimes[l] = at
		t.changeLink(at-t.since, e, q, func() bool { return !t.byEnds[e.reversed()].inferred })
		return
	case again || mode == nil || l.mode == nil:
		t.fail("the link from %q to %q is listed twice", e.from.id, e.to.id)
		return
	}
	if t.rowTimes[l] = at; q.delivery != nil {
		l.delivery[rate] = *q.delivery
	} else if mode != nil && q.pathLoss == nil {
		l.delivery[rate] = 1
		t.tally("link", "Assumed no loss on %s with no quality.")
	}
	if mode != nil && (l.mode == nil || mode.Rate > l.mode.Rate) {
		l.mode = mode
	}
}

func (t *linkTable) isWired() bool {
	wired := t.yes(wiredColumn)
	for _, m := range []meaning{typeColumn, kindColumn} {
		switch kind := t.cell(m); {
		case isWired(kind) || oneOf(kind, "other"):
			wired = true
		case !isNothing(kind) && !radioWords().MatchString(kind) && !oneOf(kind, "directed", "undirected", "mixed", "mutual"): // those are Gephi's
			t.fail("%s: %q is neither wifi nor wired", t.columns[m].title, kind)
		}
	}
	return wired
}

func (t *linkTable) share(m meaning) (float64, bool) {
	share, ok := t.number(m, t.shares[m])
	if ok && (share < 0 || share > 1+1e-9) {
		t.fail("%s: %q is out of range", t.columns[m].title, t.cell(m))
	}
	return min(share, 1), ok
}

func (t *linkTable) readQuality(wired bool) (q quality, mode *phy.Mode) {
	if delivery, ok := t.share(deliveryColumn); ok {
		q.delivery = &delivery
	} else if loss, ok := t.share(lossColumn); ok {
		q.delivery = new(1 - loss)
	} else if etx, _ := figure(t.cell(etxColumn)); math.IsInf(etx, 1) {
		q.delivery = new(0.0)
	} else if etx, ok := t.number(etxColumn, plainScales); ok {
		if q.delivery = new(fromETX(etx)); etx < 1 {
			t.fail("%s: %q is out of range", t.columns[etxColumn].title, t.cell(etxColumn))
		}
		t.note("Took each direction's delivery to be 1/√ETX.")
	}
	if delay, ok := t.number(delayColumn, delayScales); ok {
		if q.delay = inSeconds(delay); delay < 0 || delay > units.LongestDelay.Seconds() {
			t.fail("%s: %q is not from 0 to %v", t.columns[delayColumn].title, t.cell(delayColumn), units.LongestDelay)
		}
	}
	cell := t.cell(rateColumn)
	figure, words := splitRate(cell)
	if strings.Contains(figure, "B/s") || strings.Contains(figure, "Bps") {
		t.ask("%s: %q may be in bytes or in bits; write it like 6 Mbit/s", t.columns[rateColumn].title, cell)
	}
	bits, _ := t.measure(figure, t.columns[rateColumn], rateScales)
	rate := mesh.Rate(math.Round(bits))
	if wired {
		if q.rate = rate; rate != 0 && (rate < mesh.Kbps || rate > unlimited) {
			t.fail("%s: %q is not from 1 kbit/s to 100 Gbit/s", t.columns[rateColumn].title, cell)
		}
		return q, nil
	}
	q.pathLoss = t.readPathLoss()
	mode, known := t.modes[cell]
	if !known && (rate != 0 || words != "") {
		if mode = findMode(rate, words); mode == nil {
			t.leaveOut("rates that no standard of 802.11 has")
		}
		t.modes[cell] = mode
	}
	return q, mode
}

// iwSignal matches the strengths of the single antennas in "-52 [-55, -56] dBm".
var iwSignal = lazy.Regexp(`\s*\[[-\d, ]*\]`)

func (t *linkTable) readPathLoss() *phy.DB {
	if loss, ok := t.number(pathLossColumn, lossScales); ok {
		if loss < 0 || loss > 1000 {
			t.fail("%s: %g is no loss in dB, which would be from 0 to 1000", t.columns[pathLossColumn].title, loss)
		}
		return new(phy.DB(loss))
	}
	signal, ok := t.measure(iwSignal().ReplaceAllString(t.cell(signalColumn), ""), t.columns[signalColumn], signalScales)
	if !ok {
		return nil
	}
	if signal >= 0 || signal < -200 {
		t.fail("%s: %g is no strength in dBm, which would be from -200 to 0", t.columns[signalColumn].title, signal)
	}
	return t.lossTo(signal)
}
