package importer

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// sheet is a CSV file as a spreadsheet may have saved it.
type sheet struct {
	*network
	rows      []row
	separator rune
	// points and commas say that some cell can only be read with that decimal mark.
	points, commas bool
	// err is the first cell that could not be read.
	err error
}

type row struct {
	line  int
	cells []string
}

func (r row) cell(index int) string {
	if index < 0 || index >= len(r.cells) {
		return ""
	}
	return r.cells[index]
}

var separatorLine = regexp.MustCompile(`^"?sep=(.)"?\n`)

// readCSV finds the separator and the header by trying: whatever stands above the header is a title.
func (n *network) readCSV() error {
	text := n.text
	const titleRows = 30
	if strings.Count(text, "\n") > maxRows {
		return n.errorAt(0, "it has more than %d rows", maxRows)
	}
	separators := ",;\t|"
	if stated := separatorLine.FindStringSubmatch(text); stated != nil {
		separators, text = stated[1], text[len(stated[0])-1:]
	}
	for _, separator := range separators {
		head := &sheet{network: n, separator: separator}
		head.split(text, titleRows)
		for i, r := range head.rows {
			read := tableReader(r)
			if read == nil {
				continue
			}
			s := &sheet{network: n, separator: separator}
			s.split(text, maxRows)
			s.rows = s.rows[i:]
			s.findDecimalMarks()
			return cmp.Or(s.err, read(s), s.err)
		}
	}
	return n.errorAt(0, "this is in no format that meshlab knows. A CSV file needs a header: name with x and y, or with latitude and longitude, for nodes; from and to for links")
}

// tableReader returns nil unless a row starts a table.
func tableReader(r row) func(*sheet) error {
	switch h := newHeader(r); {
	case h.has(fromColumn) && h.has(toColumn):
		return (*sheet).readLinks
	case h.has(nameColumn) && (h.has(xColumn) || h.has(latitudeColumn) || h.has(gatewayColumn) || h.has(channelColumn)):
		return (*sheet).readNodes
	case isRoofnet(r):
		return (*sheet).readRoofnet
	}
	return nil
}

// split leaves out blank rows and comments.
func (s *sheet) split(text string, most int) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = s.separator, -1, true, s.separator != '\t'
	for len(s.rows) < most {
		cells, err := reader.Read()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = s.errorAt(0, "%v", err)
			}
			return
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			// Spreadsheets keep a cell as text with an apostrophe, or as ="text".
			if inner, ok := strings.CutPrefix(cell, `="`); ok {
				cell = strings.TrimSuffix(inner, `"`)
			}
			cells[i] = strings.TrimPrefix(strings.TrimSpace(cell), "'")
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if r := (row{line, cells}); len(cells) > 0 && (!strings.HasPrefix(cells[0], "#") || tableReader(r) != nil) {
			s.rows = append(s.rows, r)
		}
	}
}

func (s *sheet) fail(r row, format string, args ...any) {
	if s.err == nil {
		s.err = s.errorAt(r.line, format, args...)
	}
}

var (
	numberPattern = regexp.MustCompile(`^([-+]?[\d.,' ]*\d\.?(?:[eE][-+]?\d+)?) ?([^\d]*)$`)
	// grouped matches digits in threes, which may be thousands.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:[.,]\d{3})+$`)
)

// splitNumber returns a cell's digits, and its unit in lower case.
func splitNumber(cell string) (digits, unit string, ok bool) {
	match := numberPattern.FindStringSubmatch(strings.NewReplacer("−", "-", "’", "'").Replace(cell))
	if match == nil {
		return "", "", false
	}
	return strings.NewReplacer(" ", "", "'", "").Replace(match[1]), strings.ToLower(match[2]), true
}

// decimalMark returns the one that digits must have, or zero if they have none or leave it open.
func decimalMark(digits string) byte {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 || strings.Count(digits, digits[last:last+1]) > 1 || grouped.MatchString(digits) && strings.IndexAny(digits, ".,") == last {
		return 0
	}
	return digits[last]
}

func (s *sheet) findDecimalMarks() {
	h := newHeader(s.rows[0])
	for _, r := range s.rows {
		for i, cell := range r.cells {
			if digits, _, ok := splitNumber(cell); ok && !h.holdsWords(i) {
				s.points, s.commas = s.points || decimalMark(digits) == '.', s.commas || decimalMark(digits) == ','
			}
		}
	}
}

// number reads a cell, times the scale of its own unit or else its column's. It
// reports false for an empty cell, and after an error. With small, the value is
// known to be under 1000, so no mark can stand for thousands.
func (s *sheet) number(r row, c column, scales map[string]float64, small bool) (float64, bool) {
	cell := r.cell(c.index)
	if slices.Contains([]string{"", "-", "n/a", "na", "null"}, strings.ToLower(cell)) {
		return 0, false
	}
	digits, unit, ok := splitNumber(cell)
	mark := decimalMark(digits)
	switch marks := strings.Count(digits, ".") + strings.Count(digits, ","); {
	case mark != 0 || marks != 1:
	case small:
		mark = digits[strings.IndexAny(digits, ".,")]
	case s.commas && !s.points:
		mark = ','
	case s.points && !s.commas || s.separator == ',' && strings.Contains(digits, "."):
		mark = '.'
	default:
		s.fail(r, "%s: the mark in %q may stand for decimals or for thousands; remove it, or write more or fewer decimals", c.title, cell)
		return 0, false
	}
	whole, fraction := digits, ""
	if i := strings.LastIndexByte(digits, mark); i >= 0 {
		whole, fraction = digits[:i], "."+digits[i+1:]
	}
	ok = ok && (!strings.ContainsAny(whole, ".,") || grouped.MatchString(whole))
	value, err := strconv.ParseFloat(strings.NewReplacer(".", "", ",", "").Replace(whole)+fraction, 64)
	scale, known := scales[cmp.Or(unit, c.unit)]
	switch {
	case !ok || err != nil || math.Abs(value) > 1e15:
		s.fail(r, "%s: %.40q is not a number", c.title, cell)
	case !known && cmp.Or(unit, c.unit) == "":
		s.fail(r, "%s: %q needs a unit, in the cell or in the header", c.title, cell)
	case !known:
		s.fail(r, "%s: %q is no unit for it", c.title, cmp.Or(unit, c.unit))
	default:
		return value * scale, true
	}
	return 0, false
}
