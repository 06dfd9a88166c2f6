// Package result defines the tables that a run produces, and how their cells
// are spelt. It knows neither how they are measured nor where they are kept.
package result

import (
	"bytes"
	"encoding/csv"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Table is one CSV file of a result folder. In the file, each row starts with
// the seed and the swept values.
type Table struct {
	Name    string
	Columns []string
}

// File returns the name of the table's file.
func (t *Table) File() string { return t.Name + ".csv" }

// A spreadsheet takes a cell that starts with one of these for a formula. A
// negative number, with or without a unit, can do no harm.
var negative = regexp.MustCompile(`^-[0-9.]+ ?[a-zA-Z%]*$`)

const formulaSigns = "=+-@\t\r"

// Inert puts an apostrophe before each cell that a spreadsheet would evaluate, and returns cells.
func Inert(cells []string) []string {
	for i, cell := range cells {
		if cell != "" && strings.IndexByte(formulaSigns, cell[0]) >= 0 && !negative.MatchString(cell) {
			cells[i] = "'" + cell
		}
	}
	return cells
}

// CSV returns the text of a file with some rows, which it makes Inert.
func CSV(rows [][]string) []byte {
	for _, row := range rows {
		Inert(row)
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes all
	return text.Bytes()
}

// Row is a row of some table.
type Row interface {
	Table() *Table
	Cells() []string
}

// Recorder takes a run's rows as they arise.
type Recorder interface {
	Record(row Row)
}

// Measure is a mean or a ratio, which may be Unknown.
type Measure float64

// Unknown is written as an empty cell.
var Unknown = Measure(math.NaN())

// Ratio returns a over b, or Unknown if b is zero.
func Ratio[A, B ~int64 | ~float64](a A, b B) Measure {
	if b == 0 {
		return Unknown
	}
	return Measure(float64(a) / float64(b))
}

// Mbps returns the rate of so many bytes in a time, in 10^6 bit/s.
func Mbps(bytes int64, over time.Duration) Measure { return Ratio(8e3*float64(bytes), over) }

// Milliseconds returns the mean of count times that add up to sum nanoseconds.
func Milliseconds(sum float64, count int64) Measure { return Ratio(sum/1e6, count) }

// Known reports whether m has a value.
func (m Measure) Known() bool { return !math.IsNaN(float64(m)) }

// String returns up to six decimals.
func (m Measure) String() string {
	if !m.Known() {
		return ""
	}
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(float64(m), 'f', 6, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return text
}

// ParseMeasure reads a cell. Anything but a number is Unknown.
func ParseMeasure(cell string) Measure {
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil || math.IsInf(value, 0) {
		return Unknown
	}
	return Measure(value)
}

func count[T ~int | ~int64 | ~uint8](n T) string { return strconv.FormatInt(int64(n), 10) }

// countOrEmpty is for numbers whose zero means "none".
func countOrEmpty[T ~int | ~uint8](n T) string {
	if n == 0 {
		return ""
	}
	return count(n)
}

func seconds(d time.Duration) string { return Measure(d.Seconds()).String() }
