package sim

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/trial"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Twice is like Run, but carries the run out once before. If the two differ, it names the first frame that does, and
// the run is unsound.
func Twice(ctx context.Context, run *scenario.Run, out trial.Output) error {
	var first, second witness
	if err := first.observe(ctx, run, trial.Output{Log: io.Discard, Capture: io.Discard, Warn: func(string) {}}); err != nil {
		// The failure's log comes from a second try.
		return cmp.Or(Run(ctx, run, out), fmt.Errorf("two runs of this seed differ: only the first failed: %w", err))
	}
	second.earlier = &first
	return second.observe(ctx, run, out)
}

// witness keeps what a run sends and records or, in the second run, compares it. It implements result.Recorder.
type witness struct {
	frames []sent
	rows   []string
	count  struct{ frames, rows int }

	earlier    *witness
	topology   *topology.Topology
	out        trial.Output
	difference string
}

// sent is a frame, in few bytes.
type sent struct {
	at       mesh.Instant
	from, to mesh.MAC
	size     int32
	digest   uint32
}

func (w *witness) observe(ctx context.Context, run *scenario.Run, out trial.Output) error {
	n := plan.NewNetwork(run.Topology, run.Seed, run.Flows)
	w.topology, w.out = n.Topology, out
	n.Medium.Monitor(func(s *air.Sighting) {
		if s.Sent && s.Kind == air.DataFrame {
			w.see(s.Start, s.From, s.To, s.Payload)
		}
	})
	n.OnCable = func(from mesh.MAC, frame mesh.Frame) { w.see(n.Events.Now(), from, frame.To, frame.Payload) }
	out.Rows = w
	return runOn(ctx, run, n, out)
}

func (w *witness) see(at mesh.Instant, from, to mesh.MAC, payload []byte) {
	frame := sent{at, from, to, int32(len(payload)), crc32.ChecksumIEEE(payload)}
	if w.earlier == nil {
		w.frames = append(w.frames, frame)
	} else {
		w.compare(frame)
	}
}

// compare takes the zero value for the end of the run.
func (w *witness) compare(frame sent) {
	var before sent
	if w.count.frames < len(w.earlier.frames) {
		before = w.earlier.frames[w.count.frames]
	}
	if w.count.frames++; frame == before || w.difference != "" {
		return
	}
	was, is := w.describe(before), w.describe(frame)
	if was == is {
		is = "the same with other contents"
	}
	w.difference = fmt.Sprintf("frame %d was %s, and then %s", w.count.frames, was, is)
}

func (w *witness) describe(f sent) string {
	if f == (sent{}) {
		return "not sent"
	}
	to := "all"
	if !f.to.IsGroup() {
		to = w.topology.NameAt(topology.AddressOf(f.to))
	}
	return fmt.Sprintf("%d bytes from %s to %s at %.6f s", f.size, w.topology.NameAt(topology.AddressOf(f.from)), to, f.at.Sub(0).Seconds())
}

func (w *witness) Record(row result.Row) {
	text := row.Table().File() + ": " + strings.Join(row.Cells(), ",")
	if w.earlier == nil {
		w.rows = append(w.rows, text)
		return
	}
	summary, last := row.(result.Run)
	if last {
		w.compare(sent{})
	}
	if i := w.count.rows; w.difference == "" && (i >= len(w.earlier.rows) || w.earlier.rows[i] != text) {
		w.difference = fmt.Sprintf("only the second has the row %q", text)
	}
	if w.count.rows++; last && w.difference != "" {
		problem := "two runs of this seed differ: " + w.difference
		w.out.Warn(problem)
		summary.Problems = append(summary.Problems, problem)
		row = summary
	}
	w.out.Rows.Record(row)
}
