//go:build linux

package guest

import (
	"math"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
)

const (
	// uptime is what the monotonic clock reads when a run begins. Programs take times near zero for "never".
	uptime = time.Hour
	// readingTime is how far each reading moves a program's clock, so that a loop which waits for it comes to an end.
	readingTime = time.Microsecond
	// wallClocks has a bit for each clock that tells the time of day. All others, those of CPU time too, tell the
	// time since the machine started.
	wallClocks = 1<<unix.CLOCK_REALTIME | 1<<unix.CLOCK_REALTIME_COARSE | 1<<unix.CLOCK_REALTIME_ALARM | 1<<unix.CLOCK_TAI
	lastClock  = unix.CLOCK_TAI
)

// midnight returns the start of a run as a Unix time, so that a program's log shows the run's time as that of day.
// The date follows the seed, since programs seed themselves from it. It lies before 2038.
func midnight(seed random.Seed) time.Duration {
	const days = 4096
	return time.Duration(time.Date(2026, 1, 1+int(seed%days), 0, 0, 0, 0, time.UTC).UnixNano())
}

// origin returns what a clock reads when the run begins.
func (w *World) origin(clock int) time.Duration {
	if clock >= 0 && clock <= lastClock && wallClocks>>clock&1 != 0 {
		return w.epoch + uptime
	}
	return uptime
}

// knownClock takes the ids of CPU time, which are negative, but not those of devices, which end in the bits 011.
func (t *thread) knownClock(clock int) bool {
	known := clock >= 0 && clock <= lastClock || clock < 0 && clock&7 != 3
	if !known {
		t.unrepeatable("calls %s with the unknown clock %d", nameOf(t.call.number), clock)
		t.refuse(unix.EINVAL)
	}
	return known
}

func (t *thread) readClock() {
	m := t.machine
	m.clock = max(m.clock, m.now(), load[mesh.Instant](t, t.clockAt).Add(-uptime))
}

func (t *thread) writeClock() {
	m := t.machine
	m.clock = max(m.clock, m.now())
	store(t, t.clockAt, m.clock.Add(uptime))
}

// tell reads a clock for the thread.
func (t *thread) tell(clock int) time.Duration {
	m := t.machine
	m.clock = m.clock.Add(readingTime)
	t.writeClock()
	return m.world.origin(clock) + time.Duration(m.clock)
}

// stamp is a timespec or a timeval.
type stamp struct{ seconds, parts int64 }

func stampOf(d, unit time.Duration) stamp {
	return stamp{int64(d / time.Second), int64(d % time.Second / unit)}
}

func (s stamp) valid(unit time.Duration) bool {
	return s.seconds >= 0 && s.parts >= 0 && s.parts < int64(time.Second/unit)
}

func (s stamp) duration(unit time.Duration) time.Duration {
	if s.seconds >= int64(time.Duration(never)/time.Second) {
		return time.Duration(never)
	}
	return time.Duration(s.seconds)*time.Second + time.Duration(s.parts)*unit
}

// fromNow stands for the clock of a time that counts from the call.
const fromNow = math.MaxInt32

// instant returns when a clock reads d.
func (m *Machine) instant(clock int, d time.Duration) mesh.Instant {
	switch {
	case d >= time.Duration(never):
		return never
	case clock == fromNow:
		return m.clock.Add(d)
	}
	return mesh.Instant(d - m.world.origin(clock))
}

// deadline reads a call's time limit, which may be missing. If that is no time, it refuses the call.
func (t *thread) deadline(at address, unit time.Duration, clock int) (_ mesh.Instant, ok bool) {
	if at == 0 {
		return never, true
	}
	limit := load[stamp](t, at)
	if unit == time.Microsecond && limit.parts > 0 { // select carries them over
		limit = stamp{limit.seconds + limit.parts/1e6, limit.parts % 1e6}
	}
	if ok = limit.valid(unit); !ok {
		t.refuse(unix.EINVAL)
	}
	return t.machine.instant(clock, limit.duration(unit)), ok
}

func (t *thread) inMilliseconds(argument int) mesh.Instant {
	if t.number(argument) < 0 {
		return never
	}
	return t.machine.clock.Add(time.Duration(t.number(argument)) * time.Millisecond)
}

func (t *thread) storeRest(at address, deadline mesh.Instant, unit time.Duration) {
	store(t, at, stampOf(max(0, deadline.Sub(t.machine.clock)), unit))
}

func (t *thread) clockGettime() {
	if t.knownClock(t.number(0)) {
		store(t, t.address(1), stampOf(t.tell(t.number(0)), time.Nanosecond))
		t.reply(0)
	}
}

func (t *thread) gettimeofday() { t.timeOfDay(t.address(0), time.Microsecond) }

func (t *thread) timeOfDay(at address, unit time.Duration) {
	store(t, at, stampOf(t.tell(unix.CLOCK_REALTIME), unit))
	t.reply(0)
}

func (t *thread) time() {
	seconds := int64(t.tell(unix.CLOCK_REALTIME) / time.Second)
	store(t, t.address(0), seconds)
	t.reply(seconds)
}

func (t *thread) times() {
	const tick = 10 * time.Millisecond
	store(t, t.address(0), unix.Tms{})
	t.reply(int64(t.tell(unix.CLOCK_MONOTONIC) / tick))
}

func (t *thread) nanosleep() { t.sleep(t.address(0), fromNow, t.address(1)) }

func (t *thread) clockNanosleep() {
	switch {
	case !t.knownClock(t.number(0)):
	case t.number(1)&unix.TIMER_ABSTIME != 0:
		t.sleep(t.address(2), t.number(0), 0)
	default:
		t.sleep(t.address(2), fromNow, t.address(3))
	}
}

func (t *thread) sleep(limit address, clock int, rest address) {
	if deadline, ok := t.deadline(limit, time.Nanosecond, clock); ok {
		t.block(wait{deadline: deadline, finish: func(result outcome) {
			if result == interrupted {
				t.storeRest(rest, deadline, time.Nanosecond)
			} else {
				t.reply(0)
			}
		}})
	}
}

func (t *thread) yield() {
	t.block(wait{deadline: t.machine.clock, deaf: true, finish: func(outcome) { t.reply(0) }})
}
