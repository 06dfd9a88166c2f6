package topology

import (
	"maps"
	"slices"
	"strconv"
	"time"

	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// movement is a node's `mobility:` while defaults, layouts and its own entry are laid over each other.
type movement struct {
	// key is nil for a node that stands still.
	key *document.Reader
	// origin and area are those of the node's layout, if that has an area.
	origin, area propagation.Point
}

var (
	parseSpeed = units.Within(func(text string) (propagation.Speed, error) {
		speed, err := units.Quantity(text, "a speed", "5m/s or 30km/h", map[string]float64{"m/s": 1, "km/h": 1 / 3.6, "kph": 1 / 3.6, "mph": 0.44704})
		return propagation.Speed(speed), err
	}, "0m/s", "10000m/s")
	randomWaypointKeys = []string{"model", "speed", "pause", "pause_first", "area", "origin"}
	mobilityKeys       = schema.Keys{
		"model":       schema.Words("random-waypoint"),
		"speed":       schema.OneOrMore(schema.Quantity("5m/s")).Is("One speed, or the lowest and the highest."),
		"pause":       schema.Span,
		"pause_first": schema.Boolean.Is("Random waypoint begins with a pause."),
		"area":        schema.Point.Is("Width and height; by default the layout's."),
		"origin":      schema.Point,
		"waypoints":   schema.List(schema.Object(waypointKeys, "at")),
		"file":        schema.Text.Is("ns-2 or BonnMotion movements."),
		"node":        schema.Integer.Is("The node's number in the file."),
	}
	waypointKeys = schema.Keys{"at": schema.Point, "time": schema.Span, "speed": schema.Quantity("5m/s"), "pause": schema.Span}
)

// readMotion gives a draft its motion, and its place if that follows from the motion.
func (d *draft) readMotion(files *Attachments, seed random.Seed) {
	if d.movement.key == nil {
		return
	}
	r := d.movement.key.In("the mobility of %q", d.Name)
	if r.Kind == document.Scalar {
		if document.Read(r, units.OneOf("mobility", "none"), new(string)) {
			d.motion = nil
		}
		return
	}
	r.Only(mobilityKeys.Names()...)
	switch {
	case r.Key("waypoints").Present():
		document.RefuseUnused(r, r.Key("waypoints"), mobilityKeys.Names(), []string{"waypoints"}, "a list of waypoints")
		d.readWaypoints(r.Key("waypoints"))
	case r.Key("file").Present():
		document.RefuseUnused(r, r.Key("file"), mobilityKeys.Names(), []string{"file", "node"}, "a movement file")
		d.readTrack(r, files.tracks(r.Key("file")))
	case document.Read(r.Need("model", "random-waypoint, or else waypoints or a file"), units.OneOf("mobility model", "random-waypoint"), new(string)):
		document.RefuseUnused(r, r.Key("model"), mobilityKeys.Names(), randomWaypointKeys, "random waypoint")
		d.readRandomWaypoint(r, seed.Named(d.Name))
	}
}

func (d *draft) follow(track mobility.Track) { d.motion, d.at, d.Placed = track, track[0].At, true }

func (d *draft) readTrack(r document.Reader, tracks mobility.Tracks) {
	var number int
	switch key := r.Need("node", "0"); {
	case !document.Read(key, units.Int, &number) || tracks == nil:
	case tracks[number] == nil:
		numbers := slices.Sorted(maps.Keys(tracks))
		key.Errorf("the file has no node %d; its nodes go from %d to %d", number, numbers[0], numbers[len(numbers)-1])
	default:
		track := tracks[number]
		if d.at.Z > 0 {
			track = slices.Clone(track)
			for i := range track {
				track[i].At.Z = d.at.Z
			}
		}
		d.follow(track)
	}
}

func (d *draft) readWaypoints(list document.Reader) {
	var track mobility.Track
	if d.Placed {
		track = mobility.Track{{At: d.at}}
	}
	for _, item := range list.List() {
		var (
			w     mobility.Waypoint
			speed propagation.Speed
			pause time.Duration
		)
		if w.At.Z = d.at.Z; track != nil {
			w.At.Z = track[len(track)-1].At.Z
		}
		units.ReadPlace(item.Only(waypointKeys.Names()...).Need("at", "[40, 0]"), &w.At)
		document.Read(item.Key("pause"), units.Time, &pause)
		when := item.Key("time")
		switch document.Read(when, units.Time, &w.Time); {
		case when.Present() && item.Key("speed").Present():
			when.Errorf("the speed already says when the node arrives; remove one of the two")
		case track == nil: // it is the node's start
		case document.Read(item.Key("speed"), units.Within(parseSpeed, "0.001m/s", "10000m/s"), &speed):
			w = track[len(track)-1].Reach(w.At, speed)
		case !when.Present() && !item.Key("speed").Present():
			item.Need("time", "30s, or else speed: 2m/s")
		case when.Present() && w.Time < track[len(track)-1].Time:
			when.Errorf("%q is before the node leaves the last waypoint, at %v", when.Text, track[len(track)-1].Time)
		}
		track = append(track, w, mobility.Waypoint{Time: w.Time + pause, At: w.At})
	}
	if track != nil {
		d.follow(track)
	}
}

func (d *draft) readRandomWaypoint(r document.Reader, seed random.Seed) {
	m := mobility.RandomWaypoint{Origin: d.movement.origin, Size: d.movement.area, Seed: seed}
	if m.Size == (propagation.Point{}) {
		r.Need("area", "[1000, 1000]")
	}
	units.ReadPoint(r.Key("area"), &m.Size)
	units.ReadPoint(r.Key("origin"), &m.Origin)
	document.Read(r.Key("pause"), units.Time, &m.Pause)
	document.Read(r.Key("pause_first"), units.Bool, &m.PauseFirst)
	key := r.Need("speed", "5m/s, or a range like [1m/s, 20m/s]")
	switch speeds := document.ReadAll(key, parseSpeed); {
	case !key.Present() || len(speeds) != len(key.OneOrMore()):
	case len(speeds) == 0 || len(speeds) > 2 || speeds[0] > speeds[len(speeds)-1]:
		key.Errorf("expected one speed, or the lowest and the highest, like [1m/s, 20m/s]")
	default:
		m.Slowest, m.Fastest = speeds[0], speeds[len(speeds)-1]
	}
	if !d.Placed {
		d.at, d.Placed = m.Somewhere(seed.Named("start").Stream()), true
	}
	if m.Fastest > 0 {
		d.motion = m
	}
}

// readMovementLayout makes a node for each that a file moves, with the file's number in its name.
func readMovementLayout(group document.Reader, d draft, prefix string, files *Attachments) (drafts []draft) {
	tracks := files.tracks(group.Need("file", "walk.ns_movements"))
	for _, number := range slices.Sorted(maps.Keys(tracks)) {
		d.Name = prefix + strconv.Itoa(number)
		d.follow(tracks[number])
		drafts = append(drafts, d)
	}
	return drafts
}

// checkMobility warns of movement that can have no effect.
func (t *Topology) checkMobility(r document.Reader) {
	if i := slices.IndexFunc(t.Air.Sites, func(s propagation.Site) bool { return s.Motion != nil }); i >= 0 && !t.Air.DependsOnPlaces() {
		r.At(t.Nodes[i].Place, "").Warnf("%q moves, but positions do not matter under this propagation model", t.Nodes[i].Name)
	}
}
