// Package mobility has the ways in which nodes move, and reads them from the
// files of other tools. It knows nothing of radios.
package mobility

import (
	"math/rand/v2"
	"time"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
)

// Waypoint is where a node is at a time.
type Waypoint struct {
	Time time.Duration
	At   propagation.Point
}

// toward returns the place at a time on the straight way to next.
func (w Waypoint) toward(next Waypoint, at time.Duration) propagation.Point {
	part := propagation.Metres(at-w.Time) / propagation.Metres(next.Time-w.Time)
	return propagation.Point{X: w.At.X + part*(next.At.X-w.At.X), Y: w.At.Y + part*(next.At.Y-w.At.Y), Z: w.At.Z + part*(next.At.Z-w.At.Z)}
}

// Reach returns the waypoint at the end of a straight way from w.
func (w Waypoint) Reach(to propagation.Point, speed propagation.Speed) Waypoint {
	const longest = 1 << 60 // keeps sums of times from overflowing
	return Waypoint{w.Time + time.Duration(min(float64(w.At.Distance(to))/float64(speed)*1e9, float64(longest-w.Time))), to}
}

// follow goes along the waypoints that next gives, and stays at the last.
func follow(from Waypoint, next func(last Waypoint) (Waypoint, bool)) func(time.Duration) propagation.Point {
	to, more := next(from)
	return func(elapsed time.Duration) propagation.Point {
		for more && to.Time <= elapsed {
			from = to
			to, more = next(from)
		}
		if !more || elapsed <= from.Time {
			return from.At
		}
		return from.toward(to, elapsed)
	}
}

// Track is waypoints in the order of time, from the node's start. It implements propagation.Motion.
type Track []Waypoint

// Follow implements propagation.Motion.
func (t Track) Follow(propagation.Point) func(time.Duration) propagation.Point {
	rest := t
	return follow(t[0], func(last Waypoint) (Waypoint, bool) {
		if rest = rest[1:]; len(rest) == 0 {
			return last, false
		}
		return rest[0], true
	})
}

// TopSpeed implements propagation.Motion.
func (t Track) TopSpeed() (top propagation.Speed) {
	for i, w := range t[1:] {
		if distance := t[i].At.Distance(w.At); distance > 0 {
			top = max(top, propagation.Speed(float64(distance)/(w.Time-t[i].Time).Seconds()))
		}
	}
	return top
}

// RandomWaypoint goes to one random point of an area after another, each at a
// speed of its own, and pauses at each. It implements propagation.Motion.
type RandomWaypoint struct {
	Origin, Size     propagation.Point
	Slowest, Fastest propagation.Speed
	Pause            time.Duration
	// PauseFirst has it pause at its start too.
	PauseFirst bool
	Seed       random.Seed
}

// Somewhere draws a point of the area.
func (r RandomWaypoint) Somewhere(stream *rand.Rand) propagation.Point {
	return propagation.Point{X: r.Origin.X + r.Size.X*propagation.Metres(stream.Float64()), Y: r.Origin.Y + r.Size.Y*propagation.Metres(stream.Float64())}
}

// Follow implements propagation.Motion.
func (r RandomWaypoint) Follow(start propagation.Point) func(time.Duration) propagation.Point {
	stream, arrived := r.Seed.Stream(), !r.PauseFirst
	return follow(Waypoint{At: start}, func(last Waypoint) (Waypoint, bool) {
		if arrived = !arrived; arrived {
			// Time must pass even in an area that is a point.
			return Waypoint{last.Time + max(r.Pause, time.Millisecond), last.At}, true
		}
		to := r.Somewhere(stream)
		to.Z = start.Z
		return last.Reach(to, r.Fastest-(r.Fastest-r.Slowest)*propagation.Speed(stream.Float64())), r.Fastest > 0
	})
}

// TopSpeed implements propagation.Motion.
func (r RandomWaypoint) TopSpeed() propagation.Speed { return r.Fastest }
