package mobility

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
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

// Parse reads ns-2's movement commands, or BonnMotion's own format.
func Parse(text string) (Tracks, error) {
	parse := parseBonnMotion
	if IsNS2(text) {
		parse = parseNS2
	}
	tracks, err := parse(text)
	if err == nil && len(tracks) == 0 {
		err = errors.New("it has no movements; expected ns-2's commands, or BonnMotion's lines of time, x and y")
	}
	return tracks, err
}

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
func numbers(line int, words ...string) ([]float64, error) {
	values := make([]float64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = strconv.ParseFloat(word, 64); err != nil || !(math.Abs(values[i]) <= 1e8) {
			return nil, LineError{line, fmt.Sprintf("%.40q is not a number of seconds or metres", word)}
		}
	}
	return values, nil
}

func seconds(s float64) time.Duration { return time.Duration(math.Round(s * 1e9)) }

func point(x, y float64) propagation.Point {
	return propagation.Point{X: propagation.Metres(x), Y: propagation.Metres(y)}
}

// parseBonnMotion reads a line for each node. "#3D" at the top adds a height to each waypoint.
func parseBonnMotion(text string) (Tracks, error) {
	tracks, width := Tracks{}, 3
	if strings.HasPrefix(text, "#3D") {
		width = 4
	}
	for number, line := range lines(text) {
		values, err := numbers(number, strings.Fields(line)...)
		if err != nil {
			return nil, err
		}
		if len(values)%width != 0 {
			return nil, LineError{number, fmt.Sprintf("it has %d numbers, and each waypoint needs %d", len(values), width)}
		}
		var track Track
		for w := range slices.Chunk(values, width) {
			if w[0] < 0 || track != nil && seconds(w[0]) < track[len(track)-1].Time {
				return nil, LineError{number, fmt.Sprintf("the time %g lies before the one that it follows", w[0])}
			}
			track = append(track, Waypoint{seconds(w[0]), point(w[1], w[2])})
		}
		tracks[len(tracks)] = track
	}
	return tracks, nil
}
