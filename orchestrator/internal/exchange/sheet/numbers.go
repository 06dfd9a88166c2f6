package sheet

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
)

var (
	numberPattern = lazy.Regexp(`^([-+]?[\d.,' ]*\d\.?(?:[eE][-+]?\d+)?) ?([^\d]*)$`)
	// grouped matches digits in threes, which may be thousands, and spaced those with spaces between them.
	grouped = lazy.Regexp(`^[-+]?[1-9]\d{0,2}(?:[.,]\d{3})+$`)
	spaced  = lazy.Regexp(`^[-+]? ?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[^ ']*)$`)

	typeset  = strings.NewReplacer("−", "-", "–", "-", "’", "'", "\u2009", " ")
	grouping = strings.NewReplacer(" ", "", "'", "")
	marks    = strings.NewReplacer(".", "", ",", "")
)

// The errors of Marks.Number.
var (
	ErrNoNumber = errors.New("not a number")
	ErrMark     = errors.New("the mark may stand for decimals or for thousands")
)

// splitNumber returns a cell's digits, and its unit in lower case.
func splitNumber(cell string) (digits, unit string, ok bool) {
	match := numberPattern().FindStringSubmatch(typeset.Replace(cell))
	if match == nil || !spaced().MatchString(match[1]) {
		return "", "", false
	}
	return grouping.Replace(match[1]), strings.ToLower(match[2]), true
}

// IsNumber reports whether a cell holds one, with no unit but perhaps that of a share or an angle.
func IsNumber(cell string) bool {
	digits, unit, ok := splitNumber(cell)
	return ok && (unit == "" || unit == "%" || unit == "°") && (strings.Count(digits, ".") < 2 || strings.Contains(digits, ","))
}

// Decimals counts the digits after a cell's last mark.
func Decimals(cell string) int {
	digits, _, _ := splitNumber(cell)
	if last := strings.LastIndexAny(digits, ".,"); last >= 0 {
		return len(digits) - last - 1
	}
	return 0
}

// decimalMark returns the one that digits must have, or zero if they have none or leave it open.
func decimalMark(digits string) byte {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 || strings.Count(digits, digits[last:last+1]) > 1 || grouped().MatchString(digits) && strings.IndexAny(digits, ".,") == last {
		return 0
	}
	return digits[last]
}

// Marks has what a table's cells tell of its decimal mark.
type Marks struct {
	// Points and Commas say that some cell can only be read with that mark.
	Points, Commas bool
	Separator      Separator
}

// Observe learns from a cell.
func (m *Marks) Observe(cell string) {
	if digits, _, ok := splitNumber(cell); ok {
		mark := decimalMark(digits)
		m.Points, m.Commas = m.Points || mark == '.', m.Commas || mark == ','
	}
}

// Number reads a cell, and its unit in lower case. With small, the value is known to be under 1000, so that no mark
// can stand for thousands.
func (m Marks) Number(cell string, small bool) (value float64, unit string, err error) {
	digits, unit, ok := splitNumber(cell)
	mark := decimalMark(digits)
	switch count := strings.Count(digits, ".") + strings.Count(digits, ","); {
	case mark != 0 || count != 1:
	case small:
		mark = digits[strings.IndexAny(digits, ".,")]
	case m.Commas && !m.Points:
		mark = ','
	case m.Points && !m.Commas || (m.Separator == ',' || m.Separator.IsBlank() && !m.Commas) && strings.Contains(digits, "."):
		mark = '.'
	default:
		return 0, "", ErrMark
	}
	whole, fraction := digits, ""
	if i := strings.LastIndexByte(digits, mark); i >= 0 {
		whole, fraction = digits[:i], "."+digits[i+1:]
	}
	value, err = strconv.ParseFloat(marks.Replace(whole)+fraction, 64)
	if !ok || err != nil || math.Abs(value) > 1e15 || strings.ContainsAny(whole, ".,") && !grouped().MatchString(whole) {
		return 0, "", ErrNoNumber
	}
	return value, unit, nil
}
