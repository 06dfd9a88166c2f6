//go:build linux

package guest

import (
	"slices"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// alarm is a timer of any kind.
type alarm struct {
	machine  *Machine
	timer    *event.Timer
	due      mesh.Instant
	interval time.Duration
}

// setting is struct itimerspec, or itimerval.
type setting struct{ interval, value stamp }

// newAlarm tells ring how many intervals have passed. One is never shorter than it takes to wake a program.
func (m *Machine) newAlarm(ring func(times int64)) *alarm {
	a := &alarm{machine: m}
	a.timer = m.world.events.NewTimer(func() {
		times := int64(1)
		if a.interval > 0 {
			times += int64(m.now().Sub(a.due) / a.interval)
			a.due = a.due.Add(time.Duration(times) * a.interval)
			a.timer.Set(max(a.due, m.now().Add(leastDelay)))
		}
		ring(times)
	})
	return a
}

func (a *alarm) get(unit time.Duration) (s setting) {
	if a.timer.Pending() {
		s = setting{stampOf(a.interval, unit), stampOf(max(unit, a.due.Sub(a.machine.clock)), unit)}
	}
	return s
}

func (a *alarm) set(s setting, unit time.Duration, clock int) {
	if a.timer.Stop(); s.value != (stamp{}) {
		a.due, a.interval = a.machine.instant(clock, s.value.duration(unit)), s.interval.duration(unit)
		a.timer.Set(max(a.due, a.machine.now()))
	}
}

// exchange answers a call that has the new setting in one argument, and takes the old in the next.
func (t *thread) exchange(a *alarm, argument int, unit time.Duration, clock int) {
	s := load[setting](t, t.address(argument))
	if !s.value.valid(unit) || !s.interval.valid(unit) {
		t.refuse(unix.EINVAL)
		return
	}
	store(t, t.address(argument+1), a.get(unit))
	a.set(s, unit, clock)
	t.reply(0)
}

// clockFor returns the clock by which a timer is set, after the flags in the call's second argument.
func (t *thread) clockFor(own int) int {
	if t.number(1)&unix.TIMER_ABSTIME == 0 {
		return fromNow
	}
	return own
}

func (t *thread) alarm() {
	left := t.interval.get(time.Nanosecond).value.duration(time.Nanosecond)
	t.interval.set(setting{value: stamp{seconds: int64(uint32(t.number(0)))}}, time.Nanosecond, fromNow)
	t.reply(int64(max(left.Round(time.Second)/time.Second, min(left, 1))))
}

// setitimer takes the timers of CPU time, and they never ring: programs use none.
func (t *thread) setitimer() {
	if t.number(0) == int(unix.ItimerReal) {
		t.exchange(t.interval, 1, time.Microsecond, fromNow)
	} else {
		store(t, t.address(2), setting{})
		t.reply(0)
	}
}

func (t *thread) getitimer() {
	if t.number(0) == int(unix.ItimerReal) {
		store(t, t.address(1), t.interval.get(time.Microsecond))
		t.reply(0)
	} else {
		t.proceed()
	}
}

// signalTimer is one of timer_create.
type signalTimer struct {
	*alarm
	clock    int
	overruns int32
}

// signalRequest is the start of struct sigevent.
type signalRequest struct {
	value  uint64
	signal int32
	manner int32
	thread innerID
}

// timerInfo is the siginfo_t of a timer.
type timerInfo struct {
	signal, _, code, _ int32
	timer, overruns    int32
	value              uint64
	_                  [96]byte
}

func (t *thread) timerCreate() {
	const silent, toThread, fromTimer = 1, 4, -2
	if !t.knownClock(t.number(0)) {
		return
	}
	p, id := t.process, t.nextTimer
	request := signalRequest{value: uint64(id), signal: int32(unix.SIGALRM)}
	if t.address(1) != 0 {
		request = load[signalRequest](t, t.address(1))
	}
	signal, timer := syscall.Signal(request.signal), &signalTimer{clock: t.number(0)}
	if request.manner != silent && (signal <= 0 || signal > lastSignal) {
		t.refuse(unix.EINVAL)
		return
	}
	timer.alarm = t.machine.newAlarm(func(times int64) {
		takers := slices.DeleteFunc(slices.Clone(p.threads), func(other *thread) bool { return request.manner == toThread && other.inner != request.thread })
		if request.manner == silent || len(takers) == 0 {
			return
		} else if takers[0].isPending(setOf(signal)) {
			timer.overruns += int32(times)
			return
		}
		timer.overruns = int32(times - 1)
		info := &timerInfo{signal: request.signal, code: fromTimer, timer: int32(id), overruns: timer.overruns, value: request.value}
		p.signalBy(signal, takers, func() {
			if request.manner == toThread {
				_, _, _ = unix.Syscall6(unix.SYS_RT_TGSIGQUEUEINFO, uintptr(p.id), uintptr(takers[0].id), uintptr(signal), uintptr(unsafe.Pointer(info)), 0, 0)
			} else {
				_, _, _ = unix.Syscall(unix.SYS_RT_SIGQUEUEINFO, uintptr(p.id), uintptr(signal), uintptr(unsafe.Pointer(info)))
			}
		})
	})
	p.timers[id], p.nextTimer = timer, id+1
	store(t, t.address(2), int32(id))
	t.reply(0)
}

// onTimer serves a call that names one of timer_create.
func onTimer(serve func(*thread, *signalTimer)) func(*thread) {
	return func(t *thread) {
		if timer := t.timers[t.number(0)]; timer != nil {
			serve(t, timer)
		} else {
			t.refuse(unix.EINVAL)
		}
	}
}

func (t *thread) timerSettime(timer *signalTimer) {
	t.exchange(timer.alarm, 2, time.Nanosecond, t.clockFor(timer.clock))
}

func (t *thread) timerGettime(timer *signalTimer) {
	store(t, t.address(1), timer.get(time.Nanosecond))
	t.reply(0)
}

func (t *thread) timerGetoverrun(timer *signalTimer) { t.reply(int64(timer.overruns)) }

func (t *thread) timerDelete(timer *signalTimer) {
	timer.timer.Stop()
	delete(t.timers, t.number(0))
	t.reply(0)
}

func (p *process) dropTimers() {
	for _, timer := range p.timers {
		timer.timer.Stop()
	}
	clear(p.timers)
}
