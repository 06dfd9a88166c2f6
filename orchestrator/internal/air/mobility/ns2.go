package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"meshlab/orchestrator/internal/air/propagation"
)

var (
	ns2Timed   = regexp.MustCompile(`^\$ns_?\s+at\s+(\S+)\s+"\s*(.*?)\s*"\s*(?:;.*)?$`)
	ns2Command = regexp.MustCompile(`^\\?\$node_\((\d{1,9})\)\s+(setdest|set\s+[XYZ]_)\s+([^;]*)(?:;.*)?$`)
)

// order is one command for a node: to set out for a place, or to jump along one axis.
type order struct {
	line   int
	at     time.Duration // negative for the start
	axis   byte          // zero for setdest
	values []float64
}

// readNS2 returns how many commands there are.
func (f *File) readNS2(text string) (commands int) {
	orders := map[int][]order{}
	for number, line := range lines(text) {
		if !strings.Contains(line, "$node_(") { // such as the hop counts that setdest adds
			continue
		}
		commands++
		node, o, err := parseOrder(number, line)
		if err != nil {
			f.skip(number, err)
			continue
		}
		orders[node], f.HasHeights = append(orders[node], o), f.HasHeights || o.axis == 'Z' && o.values[0] != 0
	}
	for _, node := range slices.Sorted(maps.Keys(orders)) {
		own := orders[node]
		for _, axis := range []byte("XY") {
			if orders[node] != nil && !slices.ContainsFunc(own, func(o order) bool { return o.axis == axis && o.at <= 0 }) {
				f.skip(own[0].line, fmt.Errorf("node %d has no start; add a line like $node_(%[1]d) set %c_ 0.0", node, axis))
				delete(orders, node)
			}
		}
	}
	for node, own := range orders {
		f.Tracks[node] = carryOut(own)
	}
	f.readSamples(orders)
	return commands
}

func parseOrder(number int, line string) (node int, o order, err error) {
	o = order{line: number, at: -1}
	if timed := ns2Timed.FindStringSubmatch(line); timed != nil {
		at, err := numbers(timed[1])
		if err != nil {
			return 0, o, err
		}
		if o.at, line = seconds(at[0]), timed[2]; o.at < 0 {
			return 0, o, errors.New("the time is negative")
		}
	}
	command := ns2Command.FindStringSubmatch(line)
	if command == nil {
		return 0, o, errors.New(`expected $node_(N) set X_ METRES, or $ns_ at TIME "$node_(N) setdest X Y SPEED"`)
	}
	node, _ = strconv.Atoi(command[1])
	if command[2] != "setdest" {
		o.axis = command[2][len(command[2])-2]
	}
	switch o.values, err = numbers(strings.Fields(command[3])...); {
	case err != nil:
	case o.axis == 0 && (len(o.values) != 3 || o.values[2] < 0):
		err = errors.New("setdest takes x, y and a speed that is not negative")
	case o.axis != 0 && len(o.values) != 1:
		err = errors.New("set takes one number")
	}
	return node, o, err
}

// carryOut lets each order cut the way before it short.
func carryOut(orders []order) Track {
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(a.at, b.at) })
	track := Track{{}}
	for _, o := range orders {
		if o.axis == 'Z' {
			continue
		}
		end := len(track) - 1
		here := Waypoint{max(o.at, 0), track[end].At}
		if track[end].Time > here.Time {
			here.At = track[end-1].toward(track[end], here.Time)
			track = track[:end]
		}
		next := here
		switch {
		case o.axis == 'X':
			next.At.X = propagation.Metres(o.values[0])
		case o.axis == 'Y':
			next.At.Y = propagation.Metres(o.values[0])
		case o.values[2] > 0:
			next = here.Reach(point(o.values[0], o.values[1]), propagation.Speed(o.values[2]))
		}
		if track = append(track, here, next); next.Time == 0 {
			track = Track{next}
		}
	}
	return track
}
