//go:build linux

package guest

import (
	"errors"
	"math"
	"slices"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// thread is the one that runs, or else held in a call.
type thread struct {
	*process
	id    outerID
	inner innerID

	call     notification
	transfer transfer
	// held says that the call has not been answered, and parked that it has been served and must wait.
	held, parked bool
	wait         wait
	timeout      *event.Timer
	// suspended says that the kernel holds it until its child of vfork has a program of its own.
	suspended bool
	dead      bool
	// idlePolls counts its waits in a row that had no time to wait, and found nothing.
	idlePolls int
	// signalled is set while a signal may be pending, and tried once a wait has been ended for it.
	signalled, tried bool
}

// never is the deadline of a wait that has none.
const never = mesh.Instant(1 << 62)

type outcome uint8

const (
	waiting outcome = iota
	happened
	timedOut
	interrupted
)

// wait is a call that may have to be answered later.
type wait struct {
	// ready is nil for a sleep.
	ready    func() bool
	deadline mesh.Instant
	// mask is the address of the signals that the call blocks in place of the thread's, or 0.
	mask address
	// restarts says that a handler with SA_RESTART does not end the call.
	restarts bool
	// deaf says that no signal ends the wait.
	deaf bool
	// finish answers the call. After an interruption it need not.
	finish func(outcome)
}

func (t *thread) number(argument int) int      { return int(int32(t.call.args[argument])) }
func (t *thread) address(argument int) address { return address(t.call.args[argument]) }
func (t *thread) size(argument int) int        { return int(min(t.call.args[argument], math.MaxInt32)) }

func (t *thread) respond(r response) {
	t.flush()
	r.id, t.held = t.call.id, false
	ioctl(t.command.listener, unix.SECCOMP_IOCTL_NOTIF_SEND, unsafe.Pointer(&r)) // it fails if the thread has been killed
}

func (t *thread) reply(value int64)       { t.respond(response{value: value}) }
func (t *thread) refuse(errno unix.Errno) { t.respond(response{errno: -int32(errno)}) }

// proceed leaves the call to the kernel.
func (t *thread) proceed() { t.respond(response{flags: unix.SECCOMP_USER_NOTIF_FLAG_CONTINUE}) }

// conclude answers with the outcome of a call that meshlab has made in the thread's place.
func (t *thread) conclude(err error) {
	errno, _ := errors.AsType[unix.Errno](err)
	t.refuse(errno)
}

// listen waits for the next call of any thread that shares t's filter. It returns false if t will make no more.
func (t *thread) listen() bool {
	w := t.machine.world
	fds := [...]unix.PollFd{{Fd: int32(t.command.listener), Events: unix.POLLIN}, {Fd: int32(t.handle), Events: unix.POLLIN}}
	switch n := poll(fds[:], watchEvery); {
	case fds[0].Revents&unix.POLLIN != 0:
		var call notification
		if !ioctl(t.command.listener, unix.SECCOMP_IOCTL_NOTIF_RECV, unsafe.Pointer(&call)) {
			break
		}
		if caller := w.threads[call.thread]; caller != nil {
			caller.call, caller.held = call, true
		} else {
			w.newborn = new(call)
		}
	case n > 0:
		t.bury()
	case n == 0:
		t.machine.watch(t, true)
	}
	return !t.dead && !w.broken()
}

// await returns true once the thread is held in a call.
func (t *thread) await() bool {
	for !t.dead && !t.held && t.listen() {
		continue
	}
	return t.held && !t.dead
}

// turnLength bounds the calls of one turn, so that a thread which polls for another's work lets that be done.
const turnLength = 256

// run serves the thread until it has to wait. It is held in a call when this returns, or else dead or suspended.
func (t *thread) run() {
	m := t.machine
	for served := 0; !t.parked && !t.suspended && t.await() && served < turnLength && !t.stopped; served++ {
		if m.calls++; m.calls%turnLength == 0 {
			m.watch(t, false)
		}
		t.serve()
	}
}

// mostAhead is how far a program may run its clock ahead by reading it, before it waits for the model.
const mostAhead = time.Millisecond

func (t *thread) serve() {
	m := t.machine
	if t.readClock(); m.clock > m.now().Add(mostAhead) {
		t.park(wait{deadline: m.clock, deaf: true, finish: func(outcome) {}})
	} else if serve := calls[t.call.number].serve; serve != nil && t.call.architecture == architecture {
		serve(t)
	} else {
		uncovered(unix.ENOSYS)(t)
	}
}

// freePolls in a row are answered at once. Those that follow take time, up to longestPause, or a program that rounds
// its timeouts down to zero would never reach them.
const freePolls, longestPause = 4, time.Millisecond

// block answers the call now if it can, and else parks the thread.
func (t *thread) block(w wait) {
	m := t.machine
	t.wait = w
	result := t.look()
	switch {
	case result != waiting && result != timedOut:
		t.idlePolls = 0
	case w.deadline > m.clock:
		t.idlePolls = 0
		t.park(w)
		return
	case t.idlePolls < freePolls:
		t.idlePolls++
		result = timedOut
	default:
		t.idlePolls++
		w.deadline = m.clock.Add(min(time.Duration(t.idlePolls-freePolls)*leastDelay, longestPause))
		t.park(w)
		return
	}
	t.finish(result)
}

func (t *thread) park(w wait) {
	if t.wait, t.parked = w, true; w.deadline < never {
		t.timeout.Set(w.deadline)
	}
}

func (t *thread) look() outcome {
	switch {
	case t.wait.ready != nil && t.wait.ready():
		return happened
	case t.signalled && !t.wait.deaf && t.interruption(t.wait.mask) != notInterrupted:
		return interrupted
	case t.wait.deadline <= t.machine.now():
		return timedOut
	}
	return waiting
}

func (t *thread) finish(result outcome) {
	w := t.wait
	t.wait = wait{}
	if w.finish(result); result == interrupted && t.held {
		t.interrupt(w)
	}
}

// resume reports whether the thread can run, and answers its call if it was parked.
func (t *thread) resume() bool {
	if t.suspended || t.stopped {
		return false
	}
	result := waiting
	if t.parked {
		if result = t.look(); result == waiting {
			return false
		}
	}
	if t.writeClock(); t.parked {
		t.parked = false
		t.timeout.Stop()
		t.finish(result)
	}
	t.flush()
	return true
}

// end takes the thread off the books.
func (t *thread) end() {
	m := t.machine
	t.dead, t.parked = true, false
	t.timeout.Stop()
	if m.world.threads[t.id] == t {
		delete(m.world.threads, t.id)
	}
	is := func(other *thread) bool { return other == t }
	m.threads, t.threads = slices.DeleteFunc(m.threads, is), slices.DeleteFunc(t.threads, is)
	m.futexWaiters = slices.DeleteFunc(m.futexWaiters, func(f *futexWaiter) bool { return f.thread == t })
}
