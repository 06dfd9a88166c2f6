//go:build linux

package guest

import (
	"math"
	"slices"
	"time"

	"golang.org/x/sys/unix"
)

// The operations of futex(2), and their flags.
const (
	futexWait, futexWake, futexRequeue, futexCompareRequeue, futexWaitBits, futexWakeBits = 0, 1, 3, 4, 9, 10
	futexPrivate, futexRealtime                                                           = 128, 256
)

type futexWaiter struct {
	thread *thread
	at     address
	bits   uint32
	shared bool
	woken  bool
}

// futex keeps the queues itself. A shared word is known only by its address, so its waiters also wake when it has
// changed. That also covers the kernel's own wake at a thread's end.
func (t *thread) futex() {
	const anyBits = math.MaxUint32
	clock := unix.CLOCK_MONOTONIC
	if t.number(1)&futexRealtime != 0 {
		clock = unix.CLOCK_REALTIME
	}
	switch operation := t.number(1) &^ (futexPrivate | futexRealtime); operation {
	case futexWait:
		t.waitOnFutex(fromNow, anyBits)
	case futexWaitBits:
		t.waitOnFutex(clock, uint32(t.number(5)))
	case futexWake:
		t.reply(t.wakeFutex(anyBits, 0))
	case futexWakeBits:
		t.reply(t.wakeFutex(uint32(t.number(5)), 0))
	case futexCompareRequeue, futexRequeue:
		if operation == futexCompareRequeue && load[uint32](t, t.address(0)) != uint32(t.number(5)) {
			t.refuse(unix.EAGAIN)
		} else {
			t.reply(t.wakeFutex(anyBits, t.size(3)))
		}
	default:
		t.unrepeatable("calls futex with the operation %d", operation)
		t.refuse(unix.ENOSYS)
	}
}

func (t *thread) waitOnFutex(clock int, bits uint32) {
	m, f := t.machine, &futexWaiter{thread: t, at: t.address(0), bits: bits, shared: t.number(1)&futexPrivate == 0}
	changed := func() bool { return load[uint32](t, t.address(0)) != uint32(t.number(2)) }
	deadline, ok := t.deadline(t.address(3), time.Nanosecond, clock)
	if !ok {
		return
	} else if changed() {
		t.refuse(unix.EAGAIN)
		return
	}
	m.futexWaiters = append(m.futexWaiters, f)
	ready := func() bool { return f.woken || f.shared && f.at == t.address(0) && changed() }
	t.block(wait{ready: ready, deadline: deadline, restarts: deadline == never, finish: func(result outcome) {
		m.futexWaiters = slices.DeleteFunc(m.futexWaiters, func(other *futexWaiter) bool { return other == f })
		switch result {
		case happened:
			t.reply(0)
		case timedOut:
			t.refuse(unix.ETIMEDOUT)
		}
	}})
}

// wakeFutex wakes as many as the call says, and moves some more to its second word.
func (t *thread) wakeFutex(bits uint32, moves int) (count int64) {
	wakes, shared := t.size(2), t.number(1)&futexPrivate == 0
	for _, f := range t.machine.futexWaiters {
		switch {
		case f.woken || f.at != t.address(0) || f.bits&bits == 0 || f.thread.process != t.process && (!shared || !f.shared):
			continue
		case wakes > 0:
			f.woken = true
			if f.thread.process == t.process { // another's word at this address may be another word
				wakes--
			}
		case moves > 0:
			f.at = t.address(4)
			moves--
		default:
			return count
		}
		count++
	}
	return count
}
