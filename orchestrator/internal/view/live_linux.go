package view

import (
	"fmt"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/run/scene"
	"meshlab/orchestrator/internal/scenario/units"
)

// Lab is the Source for a lab that is up.
type Lab struct {
	// Find is asked each time, so that the page follows a lab that is taken down and started again.
	Find func() (*state.Record, error)

	// The totals of a second or so ago, and what the links carried before that.
	supervisor int
	measured   float64
	totals     map[scene.Hop]scene.Traffic
	recent     []scene.Traffic
	throughput Series
}

// Outline implements Source.
func (*Lab) Outline(int) (Outline, error) { return Outline{Mode: Live}, nil }

func (l *Lab) ask(request control.Request) (control.Reply, error) {
	record, err := l.Find()
	if err != nil {
		return control.Reply{}, err
	}
	if record.Supervisor.PID != l.supervisor {
		*l = Lab{Find: l.Find, supervisor: record.Supervisor.PID}
	}
	return control.Ask(record, request)
}

// Picture implements Source.
func (l *Lab) Picture(q Question) (Picture, error) {
	reply, err := l.ask(control.Request{Action: control.Look, Node: q.Selected})
	if err != nil {
		return Picture{}, err
	}
	l.measure(reply.Scene)
	reply.Scene.Traffic = l.recent
	return Picture{Scene: *reply.Scene, Throughput: l.throughput}, nil
}

// measure turns running totals into what was carried lately.
func (l *Lab) measure(s *scene.Scene) {
	const step, kept = 0.9, 300
	elapsed, before := s.Time-l.measured, l.totals
	if before != nil && elapsed < step {
		return
	}
	l.measured, l.totals, l.recent = s.Time, map[scene.Hop]scene.Traffic{}, nil
	for _, use := range s.Traffic { // two radios of a neighbour may have been on one channel
		sum := l.totals[use.Hop]
		l.totals[use.Hop] = scene.Traffic{Hop: use.Hop, Frames: sum.Frames + use.Frames, Bytes: sum.Bytes + use.Bytes}
	}
	var bytes int64
	for _, total := range l.totals {
		if earlier := before[total.Hop]; before != nil && total.Frames > earlier.Frames {
			l.recent = append(l.recent, scene.Traffic{Hop: total.Hop, Frames: total.Frames - earlier.Frames})
			bytes += total.Bytes - earlier.Bytes
		}
	}
	if before != nil {
		l.throughput = append(l.throughput[max(0, len(l.throughput)-kept):], [2]float64{s.Time, 8e-6 * float64(bytes) / elapsed})
	}
}

// Obey implements Source.
func (l *Lab) Obey(order Order) error {
	action := control.Action(order.Action)
	if action != control.Move && action != control.Fail && action != control.Restore {
		return fmt.Errorf("the page cannot ask for %q", action)
	}
	to := propagation.Point{X: order.To[0], Y: order.To[1]}
	for _, coordinate := range order.To {
		if _, err := units.Coordinate(fmt.Sprintf("%f", coordinate)); err != nil {
			return err
		}
	}
	_, err := l.ask(control.Request{Action: action, Node: order.Node, To: to})
	return err
}
