package mobility

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"time"

	"meshlab/orchestrator/internal/air/propagation"
)

// Tracks are the movements of a file, by the number of their node.
type Tracks map[int]Track

// LineError says what is wrong with a line of a file.
type LineError struct {
	Line    int
	Message string
}

func (e LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// File is what a file of movements says.
type File struct {
	Tracks Tracks
	// Skipped are the bad lines of a file in which they are few.
	Skipped []LineError
	// HasHeights says that it gives some, which the Tracks leave out.
	HasHeights bool
	// Stays is nil unless the file has a line for each node at each step while that is there, as SUMO writes it.
	Stays map[int]Stay
}

// Stay is the time that a node is there. It never leaves if Until is zero.
type Stay struct{ From, Until time.Duration }

// Parse reads ns-2's movement commands, or BonnMotion's own format.
func Parse(text string) (File, error) {
	const linesForEachBadOne = 10
	f := File{Tracks: Tracks{}}
	read := f.readBonnMotion
	if IsNS2(text) {
		read = f.readNS2
	}
	switch entries := read(text); {
	case len(f.Skipped) > entries/linesForEachBadOne:
		return File{}, f.Skipped[0]
	case len(f.Tracks) == 0:
		return File{}, errors.New("it has no movements; expected ns-2's commands, or BonnMotion's lines of time, x and y")
	}
	return f, nil
}

func (f *File) skip(line int, err error) { f.Skipped = append(f.Skipped, LineError{line, err.Error()}) }

// IsNS2 reports whether text looks like ns-2's movement commands.
func IsNS2(text string) bool { return strings.Contains(text, "$node_(") }

// lines yields the lines that are neither blank nor comments, with their numbers.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
		}
	}
}

// numbers bounds them, so that times and distances stay finite.
func numbers(words ...string) ([]float64, error) {
	values := make([]float64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = strconv.ParseFloat(word, 64); err != nil || !(math.Abs(values[i]) <= 1e8) {
			return nil, fmt.Errorf("%.40q is not a number of seconds or metres", word)
		}
	}
	return values, nil
}

func seconds(s float64) time.Duration { return time.Duration(math.Round(s * 1e9)) }

func point(x, y float64) propagation.Point {
	return propagation.Point{X: propagation.Metres(x), Y: propagation.Metres(y)}
}
