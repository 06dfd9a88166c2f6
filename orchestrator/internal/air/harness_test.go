package air

import (
	"fmt"
	"math"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
)

const us = time.Microsecond

var plain = Settings{
	Rate: 6 * mesh.Mbps, MaxRate: 54 * mesh.Mbps, TxPower: 16, Sensitivity: -82, CarrierSense: -82, Queue: 100, SwitchDelay: 5 * time.Millisecond,
}

// bench is a few stations whose path losses a test sets one by one.
type bench struct {
	event.Queue
	config   Config
	stations []*station
}

type station struct {
	*Radio
	starts   []time.Duration // of the frames that it received
	reports  []mesh.Report
	tunedAt  time.Duration
	saturate *mesh.Frame
}

func newBench(sites int, loss phy.DB) *bench {
	b := &bench{}
	env := propagation.Environment{Model: propagation.Fixed{PathLoss: loss}}
	b.config.Bands = propagation.PerBand[propagation.Environment]{env, env}
	for i := range sites {
		b.config.Sites = append(b.config.Sites, propagation.Site{Name: fmt.Sprint(i)})
	}
	return b
}

func (b *bench) link(x, y propagation.SiteID, loss phy.DB) *bench {
	b.config.Links = append(b.config.Links, propagation.Link{From: x, To: y, PathLoss: &loss}, propagation.Link{From: y, To: x, PathLoss: &loss})
	return b
}

// start puts a station on each site that has no interferer. The last channel repeats.
func (b *bench) start(seed int, settings Settings, channels ...mesh.Channel) []*station {
	m := New(&b.Queue, b.config, random.Seed(seed))
	for i := range len(b.config.Sites) - len(b.config.Interferers) {
		s := &station{}
		s.Radio = m.AddRadio(propagation.SiteID(i), mesh.MAC{2, 0, 0, 0, 0, byte(i)}, channels[min(i, len(channels)-1)], settings, s)
		b.stations = append(b.stations, s)
	}
	return b.stations
}

func (b *bench) at(when time.Duration, act func()) { b.At(mesh.Instant(when), act) }
func (b *bench) run(until time.Duration)           { b.RunUntil(mesh.Instant(until)) }

// frameTo returns a frame that lasts 208 µs at 6 Mbit/s. Nil stands for everyone.
func frameTo(to *station) mesh.Frame { return sized(to, 100) }

func sized(to *station, size int) mesh.Frame {
	frame := mesh.Frame{To: mesh.Broadcast, Payload: make([]byte, size)}
	if to != nil {
		frame.To = to.MAC()
	}
	return frame
}

func (s *station) flood(frame mesh.Frame) {
	s.saturate = &frame
	s.Send(frame)
	s.Send(frame)
}

func (s *station) Receive(_ int, _ Lane, frame mesh.Reception) {
	if len(s.starts) < 10 {
		s.starts = append(s.starts, time.Duration(s.now())-frame.Airtime)
	}
}

func (s *station) Overhear(int, Lane, mesh.Reception) {}
func (s *station) Tuned(int)                          { s.tunedAt = time.Duration(s.now()) }

func (s *station) Transmitted(_ int, _ Lane, report mesh.Report) {
	if s.saturate != nil {
		s.Send(*s.saturate)
	} else {
		s.reports = append(s.reports, report)
	}
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, within)
	}
}

func (*station) Lost([]byte, mesh.MAC, Cause) {}
