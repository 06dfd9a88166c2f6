package air

import (
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

func TestCapture(t *testing.T) {
	for _, c := range []struct {
		name          string
		margin        phy.DB
		strongAfter   time.Duration
		arrives       int
		weakIsMissing Cause
	}{
		{"the strong one first", 10, -100 * us, 1, Collision},
		{"in the weak one's preamble", 10, 10 * us, 1, Captured},
		{"in the weak one's payload", 10, 150 * us, 1, Captured},
		{"under the margin", 25, 150 * us, 0, Collision},
		{"without capture", 0, 150 * us, 0, Collision},
		{"without capture, but at once", 0, 2 * us, 1, Collision},
	} {
		settings, b := plain, newBench(3, propagation.Unheard).link(0, 1, 60).link(0, 2, 80)
		settings.Capture = c.margin
		s := b.start(1, settings, 36)
		b.at(time.Millisecond, func() { s[2].Send(frameTo(nil)) })
		b.at(time.Millisecond+c.strongAfter, func() { s[1].Send(frameTo(nil)) })
		b.run(time.Second)
		if got := s[0].starts; len(got) != c.arrives || c.arrives == 1 && got[0] != 1034*us+c.strongAfter || s[0].Counters().Missed[c.weakIsMissing] == 0 {
			t.Errorf("%s: frames from %v arrived, and %v were missed", c.name, got, s[0].Counters().Missed)
		}
	}
}

func TestInterferenceAddsUp(t *testing.T) {
	// Each hidden station is 7 dB under the signal: one is harmless, and four are not.
	for hidden, want := range map[int]int{1: 1, 4: 0} {
		b := newBench(2+hidden, propagation.Unheard).link(0, 1, 70)
		for i := range hidden {
			b.link(0, propagation.SiteID(2+i), 77)
		}
		s := b.start(1, plain, 36)
		s[1].Send(sized(nil, 1000))
		for _, other := range s[2:] {
			b.at(100*us, func() { other.Send(sized(nil, 1000)) })
		}
		if b.run(time.Second); len(s[0].starts) != want {
			t.Errorf("with %d hidden stations %d frames arrived, want %d", hidden, len(s[0].starts), want)
		}
	}
}

func TestOverlappingChannelsShareTheAir(t *testing.T) {
	sent := func(other mesh.Channel, leakage phy.Ratio) float64 {
		b := newBench(2, 60)
		b.config.Leakage = leakage
		s := b.start(1, plain, 1, other)
		s[0].flood(sized(nil, 1000))
		s[1].flood(sized(nil, 1000))
		if b.run(20 * time.Second); s[0].Counters().Received > 0 {
			t.Errorf("a frame from channel %d was received on channel 1", other)
		}
		return float64(s[0].Counters().Sent)
	}
	alone := sent(36, 0)
	near(t, "the share beside channel 6", sent(6, 0)/alone, 1, 0.01)
	near(t, "the share beside channel 3", sent(3, 0)/alone, 0.53, 0.04)
	near(t, "the share beside channel 6, which leaks", sent(6, 0.01)/alone, 0.53, 0.04)
}

func TestMeasuredLinkDeliversItsRatioAtEachRate(t *testing.T) {
	slow, fast := 0.7, 0.2
	for rate, want := range map[mesh.Rate]float64{6 * mesh.Mbps: slow, 24 * mesh.Mbps: fast} {
		b := newBench(2, propagation.Unheard)
		b.config.Links = []propagation.Link{{From: 0, To: 1, Delivery: &slow}, {From: 0, To: 1, Rate: 24 * mesh.Mbps, Delivery: &fast}}
		s, frame := b.start(1, plain, 36), sized(nil, 1500)
		frame.Rate = rate
		s[0].flood(frame)
		b.run(20 * time.Second)
		near(t, "delivery", float64(s[1].Counters().Received)/float64(s[0].Counters().Sent), want, 0.015)
	}
}

func TestRetriesAreNotDeliveredTwice(t *testing.T) {
	always, never := 1.0, 0.0
	b := newBench(2, 60)
	b.config.Links = []propagation.Link{{From: 0, To: 1, Delivery: &always}, {From: 1, To: 0, Delivery: &never}}
	s := b.start(1, plain, 36)
	s[0].Send(frameTo(s[1]))
	if b.run(time.Second); s[1].Counters().Received != 1 || s[1].Counters().Duplicates != 6 {
		t.Errorf("counters: %+v", s[1].Counters())
	}
}

func TestAttemptsEndAtTheLimitAndTheLastTwoFallBack(t *testing.T) {
	b, settings := newBench(2, propagation.Unheard), plain
	settings.Rate, settings.Attempts = AutoRate, 16
	s := b.start(1, settings, 36)
	seen := b.watch()
	s[0].Send(frameTo(s[1]))
	b.run(time.Second)
	slow := 0
	for _, f := range *seen {
		if f.End.Sub(f.Start) == 208*us {
			slow++
		}
	}
	if len(*seen) != 16 || slow != 2 || s[0].reports[0].Attempts != 16 {
		t.Errorf("%d frames, %d of them at the lowest rate: %+v", len(*seen), slow, s[0].reports)
	}
}

func TestImplementationLossCountsAgainstNoiseAndInterference(t *testing.T) {
	delivery := func(handicap, pathLoss, otherLoss phy.DB) float64 {
		b, settings := newBench(3, propagation.Unheard).link(0, 1, pathLoss).link(0, 2, otherLoss), plain
		settings.BroadcastRate, settings.ImplementationLoss = 54*mesh.Mbps, handicap
		s := b.start(1, settings, 36)
		const frames = 1000
		for i := range time.Duration(frames) {
			b.at(i*time.Millisecond, func() { s[1].Send(sized(nil, 1500)) })
			b.at(i*time.Millisecond+50*us, func() { s[2].Send(sized(nil, 1500)) })
		}
		b.run(time.Second)
		return float64(s[0].Counters().Received) / frames
	}
	for what, c := range map[string]struct{ textbook, better [2]phy.DB }{
		"noise":        {[2]phy.DB{88, propagation.Unheard}, [2]phy.DB{80, propagation.Unheard}},
		"interference": {[2]phy.DB{40, 62}, [2]phy.DB{40, 70}},
	} {
		edge := delivery(0, c.textbook[0], c.textbook[1])
		near(t, "the textbook's delivery at the edge of "+what, edge, 0.5, 0.4)
		near(t, "that 8 dB further from "+what, delivery(0, c.better[0], c.better[1]), 1, 0)
		near(t, "that with a loss of 8 dB", delivery(8, c.better[0], c.better[1]), edge, 0.02)
	}
}

func TestLostPreamblesStrikeShortFramesAndAreNotSensed(t *testing.T) {
	for _, c := range []struct {
		preambles      bool
		carrierSense   mesh.DBm
		size           int
		delivery, busy float64
	}{
		{false, -82, 1500, 0.3, 1},
		{false, -82, 20, 0.957, 1},
		{true, -82, 1500, 0.3, 1},
		{true, 0, 1500, 0.3, 0.6},
		{true, 0, 20, 0.585, 0.6},
	} {
		b, settings := newBench(2, propagation.Unheard), plain
		b.config.Links = []propagation.Link{{From: 0, To: 1, Delivery: new(0.6)}, {From: 0, To: 1, Rate: 24 * mesh.Mbps, Delivery: new(0.3)}}
		settings.BroadcastRate, settings.LosesPreambles, settings.CarrierSense = 24*mesh.Mbps, c.preambles, c.carrierSense
		s := b.start(1, settings, 36)
		s[0].flood(sized(nil, c.size))
		b.run(5 * time.Second)
		sent, what := float64(s[0].Counters().Sent), fmt.Sprintf("%+v: ", c)
		near(t, what+"the delivery", float64(s[1].Counters().Received)/sent, c.delivery, 0.02)
		near(t, what+"the share sensed", s[1].Airtime().Busy.Seconds()/(s[0].Airtime().Sending.Seconds()-sent*phy.SenseTime.Seconds()), c.busy, 0.02)
		for h := range s[0].Heard() {
			near(t, what+"the link budget's delivery", h.Delivery(s[0].BroadcastMode(), c.size+phy.DataOverhead), c.delivery, 0.002)
			near(t, what+"the signal", float64(h.Signal()), -82, 0.01)
		}
	}
}

func TestTuningKeepsTheOrderOfFrames(t *testing.T) {
	b := newBench(3, 60)
	s := b.start(1, plain, 36, 36, 50)
	s[0].Send(frameTo(s[1]))
	s[0].Tune(50)
	s[0].Send(frameTo(s[2]))
	b.at(2*time.Millisecond, func() { s[2].Send(frameTo(nil)) })
	b.run(time.Second)
	if s[0].tunedAt != 5302*us || len(s[0].starts) != 0 || len(s[1].starts) != 1 || len(s[2].starts) != 1 || s[2].starts[0] != 5336*us {
		t.Errorf("tuned at %v; frames arrived at %v, %v and %v", s[0].tunedAt, s[0].starts, s[1].starts, s[2].starts)
	}
}

func TestInterfererFillsItsShare(t *testing.T) {
	for _, noise := range []bool{false, true} {
		b := newBench(2, 60)
		b.config.Interferers = []Interferer{{Site: 1, Channel: 36, Settings: plain, Load: 0.4, Noise: noise}}
		s := b.start(1, plain, 36)
		b.run(30 * time.Second)
		near(t, "the busy share", s[0].Airtime().Busy.Seconds()/30, 0.4, 0.02)
		near(t, "the frames passed up", float64(s[0].Counters().Received), 0, 0)
	}
}

func TestSampleRateComesCloseToTheBestFixedRate(t *testing.T) {
	for _, loss := range []phy.DB{60, 88.5, 92, 97} {
		delivered := func(rate mesh.Rate) float64 {
			settings, b := plain, newBench(2, loss)
			settings.Rate = rate
			s := b.start(1, settings, 36)
			s[0].flood(sized(s[1], 1500))
			b.run(10 * time.Second)
			return float64(s[1].Counters().Received)
		}
		best := 0.0
		for _, mode := range phy.A.Modes {
			best = max(best, delivered(mode.Rate))
		}
		near(t, "the share of the best rate's frames", delivered(AutoRate)/best, 1, 0.1)
	}
}

// Whatever happens to the radios, every frame is sent or dropped for a cause, and the air falls quiet.
func TestEveryFrameIsAccountedFor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 5
		b, settings := newBench(n, 60), plain
		for x := range propagation.SiteID(n) {
			for y := range x {
				b.link(x, y, phy.DB(rapid.IntRange(70, 115).Draw(t, "loss")))
			}
		}
		settings.RTS, settings.Capture = rapid.Bool().Draw(t, "rts"), phy.DB(rapid.IntRange(0, 10).Draw(t, "capture"))
		settings.Rate, settings.Queue = rapid.SampledFrom([]mesh.Rate{AutoRate, 6 * mesh.Mbps}).Draw(t, "rate"), 4
		settings.SwitchDelay = time.Duration(rapid.IntRange(0, 300).Draw(t, "switch")) * us
		s, pick := b.start(1, settings, 1), rapid.IntRange(0, n-1)
		for range 150 {
			who, other := s[pick.Draw(t, "who")], s[pick.Draw(t, "other")]
			channel := rapid.SampledFrom([]mesh.Channel{1, 1, 3, 36}).Draw(t, "channel")
			unicast := func() { who.Send(frameTo(other)) }
			acts := []func(){unicast, unicast, unicast, func() { who.Send(frameTo(nil)) }, func() { who.Tune(channel) }, func() { who.PowerOn(1) }, who.PowerOff}
			b.at(time.Duration(rapid.IntRange(0, 20000).Draw(t, "at"))*us, acts[rapid.IntRange(0, len(acts)-1).Draw(t, "act")])
		}
		b.run(10 * time.Second)
		for i, station := range s {
			c := station.Counters()
			for _, dropped := range c.Dropped {
				c.Sent += dropped
			}
			if _, pending := b.Next(); pending || c.Sent != c.Offered || station.access.occupied {
				t.Fatalf("station %d: %+v, with events pending: %v", i, station.Counters(), pending)
			}
		}
	})
}

func crowd() *bench {
	b := newBench(31, 60)
	s := b.start(1, plain, 36)
	for _, sender := range s[1:] {
		sender.flood(sized(s[0], 1328))
	}
	b.run(5 * time.Second)
	return b
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	b := crowd()
	if n := testing.AllocsPerRun(5, func() { b.RunUntil(b.Now().Add(time.Second)) }); n != 0 {
		t.Errorf("%g allocations in a second of 30 saturated stations", n)
	}
}

func BenchmarkCrowdSecond(bm *testing.B) {
	b := crowd()
	for bm.Loop() {
		b.RunUntil(b.Now().Add(time.Second))
	}
}
