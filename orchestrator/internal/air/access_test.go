package air

import (
	"math"
	"slices"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// 802.11a: slot 9, SIFS 16, DIFS 34, ACK 44, RTS 52, CTS 44, and the test frame 208 µs.

// expectBackoff checks that, over many seeds, a frame starts at first plus every
// whole number of slots up to the window, and at no other time.
func expectBackoff(t *testing.T, first time.Duration, window int, start func(seed int) time.Duration) {
	t.Helper()
	seen := map[time.Duration]bool{}
	for seed := range 30 * (window + 1) {
		at := start(seed)
		if wait := at - first; wait < 0 || wait%(9*us) != 0 || wait > time.Duration(window)*9*us {
			t.Fatalf("seed %d: the frame started at %v, want %v plus 0 to %d slots", seed, at, first, window)
		}
		seen[at] = true
	}
	if len(seen) != window+1 {
		t.Errorf("%d different backoffs occurred, want %d", len(seen), window+1)
	}
}

// 1000   1034
// | DIFS | frame
func TestIdleMediumNeedsNoBackoff(t *testing.T) {
	expectBackoff(t, 1034*us, 0, func(seed int) time.Duration {
		b := newBench(2, 60)
		s := b.start(seed, plain, 36)
		b.at(1000*us, func() { s[0].Send(frameTo(s[1])) })
		b.run(time.Second)
		return s[1].starts[0]
	})
}

// 34      242    258   302    336
// | frame | SIFS | ACK | DIFS | backoff | second frame
func TestBackoffFollowsEveryTransmission(t *testing.T) {
	expectBackoff(t, 336*us, 15, func(seed int) time.Duration {
		b := newBench(2, 60)
		s := b.start(seed, plain, 36)
		s[0].Send(frameTo(s[1]))
		s[0].Send(frameTo(s[1]))
		b.run(time.Second)
		return s[1].starts[1]
	})
}

// 34          100        242    276
// | broadcast  ^ queued  | DIFS | backoff | frame
func TestBusyMediumForcesBackoff(t *testing.T) {
	expectBackoff(t, 276*us, 15, func(seed int) time.Duration {
		b := newBench(2, 60)
		s := b.start(seed, plain, 36)
		s[0].Send(frameTo(nil))
		b.at(100*us, func() { s[1].Send(frameTo(s[0])) })
		b.run(time.Second)
		return s[0].starts[0]
	})
}

// 34      242       258   302    336
// | frame ^ queued  | ACK | DIFS | forwarded frame
func TestRelayForwardsWithoutBackoff(t *testing.T) {
	expectBackoff(t, 336*us, 0, func(seed int) time.Duration {
		b := newBench(3, 60)
		s := b.start(seed, plain, 36)
		s[0].Send(frameTo(s[1]))
		b.at(100*us, func() { b.at(242*us, func() { s[1].Send(frameTo(s[2])) }) })
		b.run(time.Second)
		return s[2].starts[0]
	})
}

// Station 2 hears station 0 but not its receiver's ACK.
//
// 34      242   302    336
// | frame | NAV | DIFS | backoff | frame of 2
func TestNAVCoversAnUnheardACK(t *testing.T) {
	expectBackoff(t, 336*us, 15, func(seed int) time.Duration {
		b := newBench(4, propagation.Unheard).link(0, 1, 60).link(0, 2, 60).link(2, 3, 60)
		s := b.start(seed, plain, 36)
		s[0].Send(frameTo(s[1]))
		b.at(100*us, func() { s[2].Send(frameTo(s[3])) })
		b.run(time.Second)
		return s[3].starts[0]
	})
}

// Station 2 hears only the receiver.
//
// 34    86  102   146  162     370  386   430    464
// | RTS |   | CTS |    | frame |    | ACK | DIFS | backoff | broadcast of 2
func TestCTSSilencesAHiddenStation(t *testing.T) {
	withRTS := plain
	withRTS.RTS = true
	expectBackoff(t, 464*us, 15, func(seed int) time.Duration {
		b := newBench(3, propagation.Unheard).link(0, 1, 60).link(1, 2, 60)
		s := b.start(seed, withRTS, 36)
		s[0].Send(frameTo(s[1]))
		b.at(200*us, func() { s[2].Send(frameTo(nil)) })
		if b.run(time.Second); s[1].starts[0] != 162*us {
			t.Fatalf("the protected frame started at %v", s[1].starts[0])
		}
		return s[1].starts[1]
	})
}

// At 13 dB, station 1 reads the header of a frame at 54 Mbit/s, but not its payload.
//
// 34              78               138    172
// | damaged frame | SIFS + an ACK | DIFS | backoff | frame of 1
func TestEIFSFollowsADamagedFrame(t *testing.T) {
	expectBackoff(t, 172*us, 15, func(seed int) time.Duration {
		b := newBench(2, 97)
		s := b.start(seed, plain, 36)
		fast := frameTo(nil)
		fast.Rate = 54 * mesh.Mbps
		s[0].Send(fast)
		b.at(50*us, func() { s[1].Send(frameTo(s[0])) })
		b.run(time.Second)
		return s[0].starts[0]
	})
}

// The receiver is off during the first attempt.
//
// 34      242       287    321
// | frame | timeout | DIFS | backoff of up to 31 | retry
func TestWindowDoublesAfterATimeout(t *testing.T) {
	expectBackoff(t, 321*us, 31, func(seed int) time.Duration {
		b := newBench(2, 60)
		s := b.start(seed, plain, 36)
		s[1].PowerOff()
		s[0].Send(frameTo(s[1]))
		b.at(250*us, func() { s[1].PowerOn(36) })
		b.run(time.Second)
		return s[1].starts[0]
	})
}

func TestBackoffFreezesWhileBusy(t *testing.T) {
	checked := 0
	for seed := range 50 {
		second := func(interrupt bool) time.Duration {
			b := newBench(3, 60)
			s := b.start(seed, plain, 36)
			s[0].Send(frameTo(s[1]))
			s[0].Send(frameTo(s[1]))
			if interrupt { // from 364 to 572, and sensed once three slots have been counted
				b.at(330*us, func() { s[2].Send(frameTo(nil)) })
			}
			b.run(time.Second)
			return s[1].starts[len(s[1].starts)-1]
		}
		if slots := (second(false) - 336*us) / (9 * us); slots > 3 {
			checked++
			if got, want := second(true), 572*us+34*us+(slots-3)*9*us; got != want {
				t.Fatalf("seed %d: resumed at %v, want %v", seed, got, want)
			}
		}
	}
	if checked < 20 {
		t.Fatalf("only %d seeds had a long enough backoff", checked)
	}
}

func TestStationsCollideOnlyWithinTheSensingTime(t *testing.T) {
	for offset, want := range map[time.Duration]int{3 * us: 0, 5 * us: 2} {
		b := newBench(3, 60)
		s := b.start(1, plain, 36)
		s[0].Send(frameTo(nil))
		b.at(offset, func() { s[1].Send(frameTo(nil)) })
		if b.run(time.Second); len(s[2].starts) != want {
			t.Errorf("%v apart, %d frames arrived, want %d", offset, len(s[2].starts), want)
		}
	}
}

func TestSevenAttemptsThenTheFrameIsDropped(t *testing.T) {
	b := newBench(2, 100)
	s := b.start(1, plain, 36)
	s[0].Send(frameTo(s[1]))
	b.run(time.Second)
	if r := s[0].reports; len(r) != 1 || r[0].Acknowledged || r[0].Attempts != 7 {
		t.Errorf("reports: %+v", r)
	}
	if s[0].Counters().Dropped[RetryLimit] != 1 || s[1].Counters().Missed[WeakSignal] != 7 {
		t.Errorf("counters: %+v and %+v", s[0].Counters(), s[1].Counters())
	}
}

// bianchi returns the frames a second that n saturated stations deliver, in the
// model of Bianchi's Markov chain with 802.11's limit on attempts.
func bianchi(n float64, success, collision time.Duration) float64 {
	var tau float64
	p := 0.1
	for range 1000 {
		attempts, slots := 0.0, 0.0
		for i := range phy.DefaultAttempts {
			attempts += math.Pow(p, float64(i))
			slots += math.Pow(p, float64(i)) * float64(int(16)<<i+1) / 2
		}
		tau = attempts / slots
		p = (p + 1 - math.Pow(1-tau, n-1)) / 2
	}
	idle, alone := math.Pow(1-tau, n), n*tau*math.Pow(1-tau, n-1)
	return alone / (idle*9e-6 + alone*success.Seconds() + (1-idle-alone)*collision.Seconds())
}

func TestSaturationFollowsBianchi(t *testing.T) {
	const frame = 1844 * us
	for _, rts := range []bool{false, true} {
		success, collision := frame+(16+44+34)*us, frame+34*us
		if rts {
			success, collision = success+(52+16+44+16)*us, (52+45+34)*us
		}
		for _, n := range []int{1, 2, 5, 10, 20, 50} {
			settings, b := plain, newBench(n+1, 60)
			settings.RTS = rts
			s := b.start(n, settings, 36)
			for _, sender := range s[1:] {
				sender.flood(sized(s[0], 1328))
			}
			b.run(30 * time.Second)
			near(t, "the ratio to the model", float64(s[0].Counters().Received)/30/bianchi(float64(n), success, collision), 1, 0.04)
		}
	}
}

func TestPriorityPassesWaitingFrames(t *testing.T) {
	settings, b := plain, newBench(2, 60)
	settings.Queue = 3
	s := b.start(1, settings, 36)
	for size := 1; size <= 5; size++ {
		frame := sized(s[1], size)
		frame.Priority = size == 5
		s[0].Send(frame)
	}
	b.run(time.Second)
	var sizes []int
	for _, report := range s[0].reports {
		sizes = append(sizes, len(report.Frame.Payload))
	}
	if !slices.Equal(sizes, []int{1, 5, 2}) || s[0].Counters().Dropped[QueueFull] != 2 {
		t.Errorf("sent %v, dropped %v", sizes, s[0].Counters().Dropped)
	}
}
