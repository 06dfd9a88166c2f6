package importer

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/exchange/sheet"
)

// titleRows is how far down a header is looked for.
const titleRows = 30

// findTable finds the separator and the header by trying. Whatever stands above the header is a title.
func (n *network) findTable() (*table, error) {
	separators, text := sheet.Separators(n.text)
	start := func(separator sheet.Separator, h *header, first int) (*table, error) {
		rows, err := sheet.Split(text, separator, maxRows)
		if err != nil {
			return nil, n.errorAt(0, "%v", err)
		}
		return &table{network: n, header: h, rows: rows[min(first, len(rows)):], marks: sheet.Marks{Separator: separator}}, nil
	}
	var given *header
	if n.options.Columns != nil {
		if given = readHeader(n.options.Columns); given == nil {
			return nil, n.errorAt(0, "--columns needs x and y, or latitude and longitude, for nodes; or from and to for links")
		}
	}
	var best shape
	for _, separator := range separators {
		head, _ := sheet.Split(text, separator, 2*titleRows)
		for i, r := range head[:min(len(head), titleRows)] {
			h := readHeader(r.Cells)
			if h == nil || !isHeader(h, head[i+1:], separator) {
				continue
			}
			if given != nil && given.isOfLinks() == h.isOfLinks() { // else it is meant for another of the files
				if h = given; len(h.cells) != len(r.Cells) {
					return nil, n.errorAt(r.Line, "the header has %d cells, and --columns %d; put - for a column to leave out", len(r.Cells), len(h.cells))
				}
			}
			t, err := start(separator, h, i+1)
			if err == nil {
				t.rows = slices.DeleteFunc(t.rows, func(again sheet.Row) bool { return slices.Equal(again.Cells, r.Cells) })
				t.dropRowNames()
			}
			return t, err
		}
		if s := newShape(head, separator); s.width > best.width {
			best = s
		}
	}
	if best.width < 2 {
		return nil, n.errorAt(0, "this is in no format that meshlab knows. A table needs a header or --columns: name with x and y, or with latitude and longitude, for nodes; from and to for links")
	}
	if given == nil {
		titles := best.guess()
		if titles == nil {
			return nil, n.errorAt(best.rows[0].Line, "the table has no header that meshlab knows, and its %d columns may mean several things. Name them with --columns, like %s; or name another format with --format", best.width, best.examples())
		}
		n.note("The table has no header. Took its columns for %s; --columns changes that.", strings.Join(titles, ","))
		given = readHeader(titles)
	}
	if len(given.cells) != best.width {
		return nil, n.errorAt(best.rows[0].Line, "the rows have %d cells, and --columns %d; put - for a column to leave out", best.width, len(given.cells))
	}
	first := best.first
	if measures := given.measures(); measures != nil && !slices.ContainsFunc(measures, func(i int) bool {
		return strings.ContainsAny(best.rows[0].Cell(i), "0123456789") || isNothing(best.rows[0].Cell(i))
	}) {
		n.note("Took line %d for a header, and replaced it.", best.rows[0].Line)
		first++
	}
	return start(best.separator, given, first)
}

// isHeader rules out a title that has the right words, and a first link between nodes that are called a and b.
func isHeader(h *header, below []sheet.Row, separator sheet.Separator) bool {
	below = slices.DeleteFunc(slices.Clone(below), sheet.Row.IsComment)
	if from, to := h.columns[fromColumn], h.columns[toColumn]; from.word == "a" && to.word == "b" {
		return !slices.ContainsFunc(h.cells, sheet.IsNumber) && !slices.ContainsFunc(below, func(r sheet.Row) bool {
			return oneOf(r.Cell(from.index), "a", "b") || oneOf(r.Cell(to.index), "a", "b")
		})
	}
	if !separator.IsBlank() || len(below) == 0 {
		return true
	}
	fitting := slices.DeleteFunc(slices.Clone(below), func(r sheet.Row) bool {
		return len(r.Cells) <= slices.Max(append(h.measures(), 1)) || len(r.Cells) > len(h.cells)+1
	})
	return h.repeated == "" && 2*len(fitting) > len(below) && (separator == sheet.Spaces || len(fitting) == len(below))
}

// dropRowNames is for R's write.table, which puts one before each row and none in the header.
func (t *table) dropRowNames() {
	for i, r := range t.rows {
		if len(r.Cells) != len(t.cells)+1 || r.Cells[0] != strconv.Itoa(i+1) || !t.marks.Separator.IsBlank() {
			return
		}
	}
	for i := range t.rows {
		t.rows[i].Cells = t.rows[i].Cells[1:]
	}
}

// shape is the first rows of a table with no header, as one separator splits them.
type shape struct {
	separator sheet.Separator
	// width is that of most rows, which rows has. first is the index of the first among all.
	width, first int
	rows         []sheet.Row
}

func newShape(head []sheet.Row, separator sheet.Separator) shape {
	s, counts, total := shape{separator: separator}, map[int]int{}, 0
	for _, r := range head {
		if !r.IsComment() {
			total++
			if counts[len(r.Cells)]++; counts[len(r.Cells)] >= counts[s.width] {
				s.width = len(r.Cells)
			}
		}
	}
	if 2*counts[s.width] <= total {
		return shape{}
	}
	for _, r := range head {
		if !r.IsComment() && len(r.Cells) == s.width {
			s.rows = append(s.rows, r)
		}
	}
	// A first row that is only short or long is a bad entry, and not a title.
	s.first = slices.IndexFunc(head, func(r sheet.Row) bool {
		return !r.IsComment() && (len(r.Cells) == s.width || len(r.Cells) > 1 && slices.ContainsFunc(r.Cells[1:], sheet.IsNumber) && !separator.IsBlank())
	})
	return s
}

func (s shape) column(index int) (cells []string) {
	for _, r := range s.rows {
		cells = append(cells, r.Cell(index))
	}
	return cells
}

func (s shape) all(index int, holds func(string) bool) bool {
	return !slices.ContainsFunc(s.column(index), func(cell string) bool { return !holds(cell) })
}

// isNarrow reports whether a column's numbers lie within 1 of each other.
func (s shape) isNarrow(index int) bool {
	first, _, _ := sheet.Marks{}.Number(s.rows[0].Cell(index), true)
	return s.all(index, func(cell string) bool {
		value, _, _ := sheet.Marks{}.Number(cell, true)
		return math.Abs(value-first) < 1
	})
}

// guess returns the titles that leave no reasonable doubt, or nil.
func (s shape) guess() []string {
	isWord := func(cell string) bool { return cell != "" && !sheet.IsNumber(cell) }
	names := s.column(0)
	if s.width == 2 && s.all(0, isWord) && s.all(1, isWord) {
		// A first row whose words stand nowhere else may be a header.
		rest := slices.Concat(names[1:], s.column(1)[1:])
		if slices.Contains(rest, names[0]) || slices.Contains(rest, s.rows[0].Cell(1)) {
			return []string{"from", "to"}
		}
	}
	if s.width != 3 && s.width != 4 || !s.all(1, sheet.IsNumber) || !s.all(2, sheet.IsNumber) || !s.all(s.width-1, sheet.IsNumber) {
		return nil
	}
	distinct, counted := map[string]bool{}, true
	for i, name := range names {
		distinct[name], counted = true, counted && name == strconv.Itoa(i+1)
	}
	// Numbers are ids if they count from 1, and the next column cannot be the far ends of links.
	under := func(limit int) func(string) bool {
		return func(cell string) bool {
			value, _, err := sheet.Marks{}.Number(cell, true)
			return err == nil && value >= 0 && value <= float64(limit)
		}
	}
	isWhole := func(cell string) bool { return strings.Trim(cell, "0123456789") == "" }
	farEnds := s.all(1, isWhole) && (s.all(1, under(2*len(names))) || s.all(2, under(1)))
	// Degrees may come in either order.
	mayBeDegrees := s.all(1, func(cell string) bool { return sheet.Decimals(cell) >= 3 }) || s.isNarrow(1) && s.isNarrow(2)
	if len(distinct) == len(names) && !mayBeDegrees && (s.all(0, isWord) || counted && len(names) > 2 && !farEnds) {
		return []string{"id", "x", "y", "z"}[:s.width]
	}
	return nil
}

func (s shape) examples() string {
	pad := func(titles ...string) string {
		return strings.Join(append(titles, slices.Repeat([]string{"-"}, min(s.width, 12))...)[:min(s.width, 12)], ",")
	}
	if s.width == 2 {
		return "from,to or x,y"
	}
	return pad("id", "x", "y", "z") + " or " + pad("name", "latitude", "longitude") + " or " + pad("from", "to", "delivery") + " or " + pad("time", "x", "y")
}
