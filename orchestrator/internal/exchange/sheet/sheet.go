// Package sheet reads the cells of a table as spreadsheets, scripts and people save it. It knows nothing of what they mean.
package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/width"

	"meshlab/orchestrator/internal/base/lazy"
)

// Row is one that is not blank.
type Row struct {
	Line  int
	Cells []string
}

// Cell is empty for an index that the row lacks.
func (r Row) Cell(index int) string {
	if index < 0 || index >= len(r.Cells) {
		return ""
	}
	return r.Cells[index]
}

// Separator is a character, or one of the two kinds of white space.
type Separator rune

const (
	// Spaces are runs of spaces and tabs.
	Spaces Separator = ' '
	// Gaps are runs of two or more, so that a cell may hold single spaces.
	Gaps Separator = -1
)

var (
	separatorLine = lazy.Regexp(`^"?sep=(.)"?\n`)
	// decoration matches a terminal's colours, and Markdown's fences.
	decoration = lazy.Regexp("\x1b\\[[0-9;]*m|(?m)^```.*$")
)

// Separators returns those to try, best first, and the text without a line that names one.
func Separators(text string) ([]Separator, string) {
	if strings.Contains(text, "\x1b") || strings.Contains(text, "```") {
		text = decoration().ReplaceAllString(text, "")
	}
	if stated := separatorLine().FindStringSubmatch(text); stated != nil {
		return []Separator{Separator([]rune(stated[1])[0])}, text[len(stated[0])-1:]
	}
	return []Separator{';', '\t', '|', ',', Gaps, Spaces}, text
}

// IsBlank reports whether it is white space, in which an empty cell cannot be seen.
func (s Separator) IsBlank() bool { return s == Spaces || s == Gaps }

// rule matches the line under a header in Markdown or from a database.
var rule = lazy.Regexp(`^[-=:+]*[-=]{3}[-=:+]*$`)

// Split returns the first rows of a text. Comments are among them, since one may be the header.
func Split(text string, separator Separator, most int) (rows []Row, err error) {
	next := separator.reader(text)
	for len(rows) < most {
		r, err := next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, err
		}
		for i, cell := range r.Cells {
			cell = width.Fold.String(cell) // East Asian keyboards type wide letters and digits
			// Spreadsheets keep a cell as text with an apostrophe, or as ="text".
			if inner, ok := strings.CutPrefix(cell, `="`); ok {
				cell = strings.TrimSuffix(inner, `"`)
			}
			r.Cells[i] = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(cell), "'"))
		}
		for len(r.Cells) > 0 && r.Cells[len(r.Cells)-1] == "" {
			r.Cells = r.Cells[:len(r.Cells)-1]
		}
		if last := len(r.Cells) - 1; last >= 0 && (!rule().MatchString(r.Cells[last]) || !rule().MatchString(strings.Join(r.Cells, ""))) {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// IsComment reports whether the row begins as one does.
func (r Row) IsComment() bool {
	return strings.HasPrefix(r.Cell(0), "#") || strings.HasPrefix(r.Cell(0), "%") || strings.HasPrefix(r.Cell(0), "//")
}

var (
	// A unit in brackets belongs to the title before it.
	betweenSpaces = lazy.Regexp(`"[^"]*"|[#%]+\s+[^\s"]+(?: [(\[][^)\]]*[)\]])?|\S+(?: [(\[][^)\]]*[)\]])?`)
	betweenGaps   = lazy.Regexp(`(?:[#%]+\s+)?\S+(?: \S+)*`)
)

func (s Separator) reader(text string) func() (Row, error) {
	if !s.IsBlank() {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = rune(s), -1, true, s != '\t'
		return func() (r Row, err error) {
			if r.Cells, err = reader.Read(); err == nil {
				r.Line, _ = reader.FieldPos(0)
			}
			return r, err
		}
	}
	cell, number := betweenSpaces, 0
	if s == Gaps {
		cell = betweenGaps
	}
	return func() (Row, error) {
		if text == "" {
			return Row{}, io.EOF
		}
		var line string
		line, text, _ = strings.Cut(text, "\n")
		number++
		line, _, _ = strings.Cut(strings.TrimSpace(line), " # ")
		cells := cell().FindAllString(line, -1)
		for i := range cells {
			cells[i] = strings.Trim(cells[i], `"`)
		}
		return Row{number, cells}, nil
	}
}
