package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Problem is something wrong with the input, and where.
type Problem struct {
	Place Place
	// Context names the thing that the place belongs to, such as `node "a"`.
	Context string
	Message string
}

func (p Problem) String() string {
	if p.Context == "" {
		return fmt.Sprintf("%v: %s", p.Place, p.Message)
	}
	return fmt.Sprintf("%v: %s: %s", p.Place, p.Context, p.Message)
}

// Problems is the error that bad input causes, a line for each.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

// Log collects problems. One that repeats, because its place is read for many
// nodes or runs, is kept once.
type Log struct {
	// Allowed, unless it is nil, collects the keys that each mapping may have.
	Allowed map[Place][]string

	errors, warnings Problems
	seen             map[Problem]bool
	// nothing is the value of the absent keys of the mapping that was read last. Most keys are absent.
	nothing *Value
}

// Errorf records a problem that makes the input unusable.
func (l *Log) Errorf(place Place, format string, args ...any) {
	l.add(&l.errors, Problem{Place: place, Message: fmt.Sprintf(format, args...)})
}

// Warnf records something that is allowed but probably not meant.
func (l *Log) Warnf(place Place, format string, args ...any) {
	l.add(&l.warnings, Problem{Place: place, Message: fmt.Sprintf(format, args...)})
}

func (l *Log) add(to *Problems, p Problem) {
	key := Problem{Place: p.Place, Message: p.Message}
	if l.seen[key] {
		return
	}
	if l.seen == nil {
		l.seen = map[Problem]bool{}
	}
	l.seen[key] = true
	*to = append(*to, p)
}

// Err returns the errors as Problems in the order of the files, or nil.
func (l *Log) Err() error {
	if len(l.errors) == 0 {
		return nil
	}
	return sorted(l.errors)
}

// Warnings returns the warnings in the order of the files.
func (l *Log) Warnings() Problems { return sorted(l.warnings) }

func sorted(problems Problems) Problems {
	return slices.SortedStableFunc(slices.Values(problems), func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Place.File, b.Place.File), a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column)
	})
}
