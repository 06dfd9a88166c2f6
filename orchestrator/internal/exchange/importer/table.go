package importer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/exchange/sheet"
	"meshlab/orchestrator/internal/scenario/units"
)

// table is the rows below a header.
type table struct {
	*network
	*header
	rows  []sheet.Row
	marks sheet.Marks
	// row is the one being read, and bad its first fault.
	row sheet.Row
	bad error
	// doubt is the first cell that may be read in two ways. It stops the import.
	doubt error
}

func (n *network) readTable() error {
	n.byHand = true
	t, err := n.findTable()
	if err != nil {
		return err
	}
	if t.repeated != "" {
		return n.errorAt(0, "the column %q says what an earlier one does; remove one, or leave it out with - in --columns", t.repeated)
	}
	t.rows = slices.DeleteFunc(t.rows, func(r sheet.Row) bool { return r.IsComment() && !t.isData(r) || slices.Equal(r.Cells, t.cells) })
	if last := len(t.rows) - 1; last > 0 && oneOf(strings.TrimSuffix(t.rows[last].Cell(0), ":"), "total", "sum", "summe", "gesamt") {
		n.note("Left out the row %q at the end.", t.rows[last].Cell(0))
		t.rows = t.rows[:last]
	}
	if len(t.rows) == 0 {
		return n.errorAt(0, "there are no rows below the header")
	}
	for _, title := range t.unused {
		n.leaveOut(title)
	}
	t.findDecimalMark()
	if t.isOfLinks() {
		n.afterNodes(func() error { return cmp.Or(t.readLinks(), t.doubt) })
		return nil
	}
	return cmp.Or(t.readNodes(), t.doubt)
}

// isData tells a row whose name begins like a comment, such as #3, from a comment.
func (t *table) isData(r sheet.Row) bool {
	first := r.Cell(0)
	return len(r.Cells) == len(t.cells) && len(first) > 1 && first[0] == '#' && sheet.IsNumber(first[1:]) && first[1] != ' '
}

func (t *table) findDecimalMark() {
	if t.options.Decimal != "" {
		t.marks.Points, t.marks.Commas = t.options.Decimal == Point, t.options.Decimal == Comma
		return
	}
	measures := t.measures()
	for _, r := range t.rows {
		for _, i := range measures {
			figure, _ := splitRate(r.Cell(i))
			t.marks.Observe(figure)
		}
	}
}

// eachRow skips the rows in which read finds a fault. It must change nothing unless t.bad is nil.
func (t *table) eachRow(read func()) {
	lastMeasure := slices.Max(append(t.measures(), -1))
	for _, t.row = range t.rows {
		t.entries, t.bad = t.entries+1, nil
		switch cells := len(t.row.Cells); {
		case t.marks.Separator.IsBlank() && (cells > len(t.cells) || cells <= lastMeasure):
			t.fail("the row has %d cells, and the header %d; put - for an empty cell, and one that holds a space in quotes", cells, len(t.cells))
		case cells > len(t.cells):
			t.fail("the row has %d cells, and the header %d; put a cell that holds a %q in quotes", cells, len(t.cells), rune(t.marks.Separator))
		default:
			read()
		}
		if t.bad != nil {
			t.skip(t.row.Line, "%v", t.bad)
		}
	}
}

func (t *table) fail(format string, args ...any) {
	if t.bad == nil {
		t.bad = fmt.Errorf(format, args...)
	}
}

func (t *table) ask(format string, args ...any) {
	if t.doubt == nil {
		t.doubt = t.errorAt(t.row.Line, format, args...)
	}
}

func (t *table) cell(m meaning) string { return t.row.Cell(t.columns[m].index) }

func (t *table) yes(m meaning) bool {
	on, known := truth(t.cell(m))
	if !known && !isNothing(t.cell(m)) {
		t.fail("%s: %q is neither yes nor no", t.columns[m].title, t.cell(m))
	}
	return on
}

func (t *table) isDown() bool {
	up, known := isUp(t.cell(statusColumn))
	if !known && !isNothing(t.cell(statusColumn)) {
		t.leaveOut(fmt.Sprintf("%s %.20q", t.columns[statusColumn].title, t.cell(statusColumn)))
	}
	return known && !up
}

func (t *table) channels() (channels []mesh.Channel) {
	if isNothing(t.cell(channelColumn)) {
		return nil
	}
	for word := range strings.FieldsFuncSeq(t.cell(channelColumn), func(r rune) bool { return strings.ContainsRune(" ,;/+|[]", r) }) {
		channel, err := units.Channel(strings.TrimSuffix(word, ".0"))
		if err != nil {
			t.fail("%s: %v", t.columns[channelColumn].title, err)
		}
		channels = append(channels, channel)
	}
	return channels
}

// scales are the factors of a quantity's units. With small, its figures are under 1000.
type scales struct {
	factors map[string]float64
	small   bool
	example string
}

func (t *table) number(m meaning, s scales) (float64, bool) {
	return t.measure(t.cell(m), t.columns[m], s)
}

// measure reads a figure, times the factor of its own unit or else its column's. It reports false for an empty cell, and after a fault.
func (t *table) measure(cell string, c column, s scales) (float64, bool) {
	if isNothing(cell) {
		return 0, false
	}
	value, unit, err := t.marks.Number(cell, s.small)
	factor, known := s.factors[cmp.Or(unit, c.unit)]
	switch {
	case errors.Is(err, sheet.ErrMark):
		t.ask("%s: the mark in %q may stand for decimals or for thousands; name the decimal mark with --decimal", c.title, cell)
	case err != nil:
		t.fail("%s: %.40q is not a number", c.title, cell)
	case !known && unit == "" && c.unit == "" && !strings.HasSuffix(c.word, "rate"):
		t.note(`Left out %s where it has no unit; the header, or --columns, takes a title like "%[1]s (%[2]s)".`, c.title, s.example)
	case !known && unit == "" && c.unit == "":
		t.ask(`%s: %q needs a unit, in the cell or in the header; --columns takes a title like "%[1]s (%[3]s)"`, c.title, cell, s.example)
	case !known:
		t.fail("%s: %q is no unit for it", c.title, cmp.Or(unit, c.unit))
	default:
		return value * factor, true
	}
	return 0, false
}

var (
	timeScales  = scales{factors: map[string]float64{"": 1, "s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "min": 60, "h": 3600}}
	timeLayouts = []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04", "2006/01/02 15:04:05", "02.01.2006 15:04:05"}
)

// time reads seconds, or a date as the time since 1970.
func (t *table) time() (time.Duration, bool) {
	cell := t.cell(timeColumn)
	if clock, ok := stepTime(cell); ok && strings.Contains(cell, ":") {
		cell = time.Unix(1e9, 0).UTC().Truncate(24 * time.Hour).Add(clock).Format(time.RFC3339Nano) // any day does
	}
	for _, layout := range timeLayouts {
		if date, err := time.Parse(layout, cell); err == nil {
			return date.Sub(time.Unix(0, 0)), true
		}
	}
	s, ok := t.number(timeColumn, timeScales)
	if s > 1e11 && t.columns[timeColumn].unit == "" { // in seconds it would lie after the year 5000
		s /= 1000
	}
	if !ok || math.Abs(s) > 4e9 {
		t.fail("%s: %.40q is no time; write seconds, or a date like 2024-03-01T12:00:00", t.columns[timeColumn].title, cell)
		return 0, false
	}
	return inSeconds(s), true
}
