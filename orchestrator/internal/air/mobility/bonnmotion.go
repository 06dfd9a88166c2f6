package mobility

import (
	"fmt"
	"slices"
	"strings"
)

// IsBonnMotion reports whether text looks like BonnMotion's, and not like a table of numbers. Its lines are
// waypoints that begin at one time, or are of unlike lengths.
func IsBonnMotion(text string) bool {
	const sample = 50
	var starts, lengths []float64
	for _, line := range lines(text) {
		values, err := numbers(strings.Fields(line)...)
		if err == nil && len(values)%3 == 0 {
			starts, lengths = append(starts, values[0]), append(lengths, float64(len(values)))
		} else if len(starts) < 2 {
			return strings.HasPrefix(text, "#3D")
		}
		if len(starts) == sample {
			break
		}
	}
	return starts != nil && (slices.Max(starts) == 0 || slices.Max(lengths) > 3 && (slices.Min(starts) == slices.Max(starts) || slices.Min(lengths) != slices.Max(lengths)))
}

// readBonnMotion reads a line for each node, and counts them. "#3D" at the top adds a height to each waypoint.
func (f *File) readBonnMotion(text string) (nodes int) {
	width := 3
	if f.HasHeights = strings.HasPrefix(text, "#3D"); f.HasHeights {
		width = 4
	}
	for number, line := range lines(text) {
		if track, err := parseWaypoints(line, width); err != nil {
			f.skip(number, err)
		} else {
			f.Tracks[nodes] = track
		}
		nodes++
	}
	return nodes
}

func parseWaypoints(line string, width int) (track Track, err error) {
	values, err := numbers(strings.Fields(line)...)
	if err != nil {
		return nil, err
	}
	if len(values)%width != 0 {
		return nil, fmt.Errorf("it has %d numbers, and each waypoint needs %d", len(values), width)
	}
	for w := range slices.Chunk(values, width) {
		if w[0] < 0 || track != nil && seconds(w[0]) < track[len(track)-1].Time {
			return nil, fmt.Errorf("the time %g lies before the one that it follows", w[0])
		}
		track = append(track, Waypoint{seconds(w[0]), point(w[1], w[2])})
	}
	return track, nil
}
