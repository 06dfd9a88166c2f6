package importer

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario/document"
)

// The limits that the manual states.
const (
	maxRows  = 2_000_000
	maxDepth = 64
)

// input is a file while it is read, with what could not be used of it.
type input struct {
	file File
	text string
	// json has the values at the top of a JSON file, and xml the root of an XML file.
	json []gjson.Result
	xml  *element
	// lineEnds are offsets in text. They are found on first use.
	lineEnds []int

	// entries counts the rows or objects that have been looked at, and skipped has the bad ones.
	entries, repeats int
	skipped          document.Problems
	// byHand says that its user can mend it, so that fewer bad entries are put up with.
	byHand bool
	// hasColumns says that its user takes it for a table.
	hasColumns bool
	unused     []string
}

// httpHead matches what a daemon's answer begins with when it is fetched with nc or curl -i.
var httpHead = lazy.Regexp(`^\s*HTTP/[\d.]+ +(\d{3})(.*)\n(?:[\w-]+:.*\n)*`)

// open makes a file the one that is being read.
func (n *network) open(file File) error {
	n.input = &input{file: file, hasColumns: n.options.Columns != nil}
	n.inputs = append(n.inputs, n.input)
	if bytes.HasPrefix(file.Data, []byte("PK\x03\x04")) {
		return n.errorAt(0, "this is not a text file; save a spreadsheet as CSV")
	}
	text, guess := document.Decode(file.Data)
	if guess != nil && guess.Doubtful {
		return n.errorAt(guess.Line, "the file is neither UTF-8 nor in a code page that meshlab can tell; save it as UTF-8")
	} else if guess != nil {
		n.note("%v: %s.", document.Place{File: file.Path, Line: guess.Line}, guess.Message)
	}
	blank, status := 0, ""
	for head := httpHead().FindStringSubmatch(text); head != nil; head = httpHead().FindStringSubmatch(text) {
		fields, _, _ := strings.Cut(head[0], "Table: ") // that is txtinfo's first line
		text, blank, status = text[len(fields):], blank+strings.Count(fields, "\n"), head[1]+head[2]
	}
	n.text = strings.Repeat("\n", blank) + text // lines keep their numbers
	switch start := strings.TrimSpace(text); {
	case status != "" && status[0] != '2':
		return n.errorAt(1, "the server answered %.60q, and sent no network; fetch it again", status)
	case start == "":
		return n.errorAt(0, "the file is empty")
	case strings.ContainsRune(text, 0):
		return n.errorAt(0, "it has zero bytes in it, so it is damaged or no text file")
	case jsonStart().MatchString(start):
		return n.parseJSON()
	case xmlStart().MatchString(start):
		return n.parseXML()
	case strings.Count(text, "\n") > maxRows:
		return n.errorAt(0, "it has more than %d rows", maxRows)
	}
	return nil
}

func isText(in *input) bool { return in.json == nil && in.xml == nil }

// rows yields the lines that are not blank, with their numbers.
func (in *input) rows() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(in.text) {
			number++
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
		}
	}
}

func (in *input) lineAt(offset int) int {
	if in.lineEnds == nil {
		in.lineEnds = []int{-1}
		for i := range len(in.text) {
			if in.text[i] == '\n' {
				in.lineEnds = append(in.lineEnds, i)
			}
		}
	}
	line, _ := slices.BinarySearch(in.lineEnds, offset)
	return line
}

func (in *input) problem(line int, format string, args ...any) document.Problem {
	return document.Problem{Place: document.Place{File: in.file.Path, Line: line}, Message: fmt.Sprintf(format, args...)}
}

func (in *input) errorAt(line int, format string, args ...any) error {
	return document.Problems{in.problem(line, format, args...)}
}

// skip gives up one entry.
func (in *input) skip(line int, format string, args ...any) {
	in.skipped = append(in.skipped, in.problem(line, format, args...))
}

// skipRepeat gives up an exact copy, by which nothing is lost.
func (in *input) skipRepeat(line int, title string) {
	in.skip(line, "%s repeats an earlier one", title)
	in.repeats++
}

// leaveOut names a field that is not used.
func (in *input) leaveOut(field string) {
	const most = 200 // keys may be data
	if len(in.unused) < most && !slices.Contains(in.unused, field) && !contact().MatchString(field) {
		in.unused = append(in.unused, field)
	}
}

// close warns of what was skipped. Where much was, the file is more likely misread than damaged, and is refused.
func (n *network) close() error {
	const explained = 20
	tolerated := n.entries / 2
	if n.byHand {
		tolerated = n.entries / 5
	}
	slices.SortStableFunc(n.skipped, func(a, b document.Problem) int { return a.Place.Line - b.Place.Line })
	first := n.skipped[:min(len(n.skipped), explained)]
	if len(n.skipped)-n.repeats > tolerated {
		return first
	}
	for _, p := range first {
		n.note("%v: warning: skipped an entry: %s.", p.Place, p.Message)
	}
	var lines []string
	for _, p := range n.skipped[len(first):] {
		lines = append(lines, strconv.Itoa(p.Place.Line))
	}
	if lines != nil {
		n.note("%s: warning: skipped %d more, on the lines %s.", n.file.Path, len(lines), phrase.Some(slices.Compact(lines), Listed))
	}
	if n.unused != nil {
		n.note("Left out of %s, as not used: %s.", n.file.Path, strings.Join(n.unused, ", "))
	}
	return nil
}
