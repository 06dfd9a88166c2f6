package view

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/scene"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// recording is what a replay needs of one run's rows.
type recording struct {
	topology *topology.Topology
	changes  []change
	paths    map[propagation.SiteID]mobility.Track
	// These are totals over the whole run.
	counts   map[portKey]*scene.Counts
	airtime  map[mesh.Channel]float64
	drops    map[topology.NodeID][]scene.Drop
	overhead map[topology.NodeID]*scene.Overhead
	traffic  []scene.Traffic
	// goodput has the megabits that arrived in each interval.
	goodput map[time.Duration]float64
	// courses goes with flows.
	flows   []scene.Flow
	courses []scene.Course
	late    bool
	// warmup is how long it really lasted, or zero if that was not noted.
	warmup time.Duration
}

type change struct {
	result.Change
	node topology.NodeID
}

func record(folder *campaign.Folder, index int, t *topology.Topology) (*recording, error) {
	r := &recording{
		topology: t, paths: map[propagation.SiteID]mobility.Track{}, counts: map[portKey]*scene.Counts{},
		airtime: map[mesh.Channel]float64{}, drops: map[topology.NodeID][]scene.Drop{}, goodput: map[time.Duration]float64{},
		overhead: map[topology.NodeID]*scene.Overhead{},
	}
	return r, folder.ReadRun(index, func(table *result.Table, cells []string) { r.take(row{table, cells}) })
}

type row struct {
	table *result.Table
	cells []string
}

// text is empty for a column that the table lacks.
func (r row) text(column string) string {
	if i := slices.Index(r.table.Columns, column); i >= 0 {
		return r.cells[i]
	}
	return ""
}

func (r row) number(column string) float64 {
	if value := result.ParseMeasure(r.text(column)); value.Known() {
		return float64(value)
	}
	return 0
}

func (r *recording) take(row row) {
	at, channel := parseSeconds(row.text("time_s")), mesh.Channel(row.number("channel"))
	id, known := r.topology.Named(cmp.Or(row.text("node"), row.text("from")))
	switch {
	case row.table == result.Flows:
		r.late = r.late || row.text("kept_up") == "false"
		r.takeFlow(row)
	case row.table == result.Paths || row.table == result.LossSeries:
		r.takeCourse(row)
	case row.table == result.Runs:
		r.warmup = parseSeconds(row.text("warmup_s"))
	case row.table == result.Throughputs:
		r.goodput[at] += row.number("goodput_mbps") * row.number("interval_s")
	case !known:
	case row.table == result.Changes:
		r.changes = append(r.changes, change{node: id, Change: result.Change{
			At: at, Node: row.text("node"), Kind: result.ChangeKind(row.text("change")), Radio: row.text("radio"),
			Channel: channel, To: row.text("to"), Via: row.text("via"), Hops: int(row.number("hops")),
		}})
	case row.table == result.Positions && r.topology.Air.Sites[id].Motion != nil:
		r.paths[id] = append(r.paths[id], mobility.Waypoint{Time: at, At: propagation.Point{X: propagation.Metres(row.number("x_m")), Y: propagation.Metres(row.number("y_m"))}})
	case row.table == result.Radios:
		counts := &scene.Counts{Busy: row.number("busy_share"), Sent: int64(row.number("sent_frames")), Retries: int64(row.number("retries"))}
		if r.counts[portKey{id, row.text("radio")}] = counts; channel != mesh.Wired {
			r.airtime[channel] = max(r.airtime[channel], counts.Busy)
		}
	case row.table == result.Drops:
		r.drops[id] = append(r.drops[id], scene.NewDrop(row.text("radio"), result.Stage(row.text("stage")), row.text("cause"), int64(row.number("count"))))
	case row.table == result.Overheads && row.number("control_frames")+row.number("warmup_frames") > 0:
		r.overhead[id] = &scene.Overhead{WarmupFrames: int64(row.number("warmup_frames")), Frames: int64(row.number("control_frames")), Kbps: row.number("control_kbps")}
	case row.table == result.Links:
		if to, known := r.topology.Named(row.text("to")); known {
			r.traffic = append(r.traffic, scene.Traffic{Hop: scene.Hop{From: id, To: to, Channel: channel}, Frames: int64(row.number("frames"))})
		}
	}
}

// throughput returns all flows' goodput, in up to about a thousand steps.
func (r *recording) throughput(run *scenario.Run) (series Series) {
	step := run.Interval * max(1, run.Duration/run.Interval/1000)
	megabits := make([]float64, (run.Duration+step-1)/step)
	for _, at := range slices.Sorted(maps.Keys(r.goodput)) {
		if i := int(at / step); i >= 0 && i < len(megabits) {
			megabits[i] += r.goodput[at]
		}
	}
	for i, amount := range megabits {
		start := time.Duration(i) * step
		length := min(step, run.Duration-start)
		series = append(series, [2]float64{(start + length/2).Seconds(), amount / length.Seconds()})
	}
	return series
}
