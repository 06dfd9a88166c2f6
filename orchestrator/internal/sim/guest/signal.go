//go:build linux

package guest

import (
	"cmp"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// The kernel keeps the signals. meshlab sees to it that they are sent while their targets are held, and ends the
// waits that they would end.

type signalSet uint64

const lastSignal, signalSetSize = 64, 8

func setOf(signals ...syscall.Signal) (set signalSet) {
	for _, signal := range signals {
		set |= 1 << (signal - 1)
	}
	return set
}

// What signals do by default, where that is not to end the process at once.
var (
	harmless = setOf(unix.SIGCHLD, unix.SIGCONT, unix.SIGURG, unix.SIGWINCH)
	stopping = setOf(unix.SIGSTOP, unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU)
	dumping  = setOf(unix.SIGQUIT, unix.SIGILL, unix.SIGTRAP, unix.SIGABRT, unix.SIGBUS, unix.SIGFPE, unix.SIGSEGV, unix.SIGXCPU, unix.SIGXFSZ, unix.SIGSYS)
)

type signalState struct{ own, shared, blocked, ignored, caught signalSet }

func (t *thread) signals() signalState {
	status := t.status()
	set := func(name string) signalSet { return signalSet(status.integer(name, 16)) }
	return signalState{set("SigPnd"), set("ShdPnd"), set("SigBlk"), set("SigIgn"), set("SigCgt")}
}

// pending asks the kernel only if there may be any.
func (t *thread) pending() (s signalState) {
	if t.signalled {
		s = t.signals()
		t.signalled = s.own|s.shared != 0
	}
	return s
}

func (t *thread) isPending(set signalSet) bool {
	s := t.pending()
	return (s.own|s.shared)&set != 0
}

func (p *process) noteSignal() {
	for _, t := range p.threads {
		t.signalled, t.tried = true, false
	}
	p.machine.Nudge()
}

type interruption uint8

const (
	notInterrupted interruption = iota
	// perhaps is for a signal to the process, which the kernel may have given to another thread.
	perhaps
	surely
	// unmasked is for one that only the call's own mask lets through.
	unmasked
)

func (t *thread) interruption(mask address) interruption {
	s := t.pending()
	due := (s.own | s.shared) & (s.caught | ^(s.ignored | harmless))
	if mask != 0 {
		due &^= load[signalSet](t, mask)
	} else {
		due &^= s.blocked
	}
	switch {
	case due == 0:
		return notInterrupted
	case due&s.blocked != 0:
		return unmasked
	// The kernel prefers the first thread, but gives SIGCHLD to the one that has forked.
	case due&s.own != 0 || len(t.threads) == 1 || t.id == t.process.id && due != setOf(unix.SIGCHLD):
		return surely
	case t.tried:
		return notInterrupted
	}
	return perhaps
}

// interrupt answers a call so that the thread takes its signal.
func (t *thread) interrupt(w wait) {
	const restart = 512 // ERESTARTSYS, which the kernel turns into EINTR or a new call when it runs the handler
	switch how := t.interruption(w.mask); {
	case how == unmasked:
		t.proceed()
	case how == surely && w.restarts && !t.tried:
		t.refuse(restart)
	default:
		t.refuse(unix.EINTR)
	}
	t.tried = true
}

// effect returns what a signal that may go to any of some threads does to their process, without one of them running.
func effect(signal syscall.Signal, threads []*thread) (kills, stops bool) {
	set := setOf(signal)
	if set&harmless != 0 {
		return false, false
	}
	takes := slices.ContainsFunc(threads, func(t *thread) bool {
		s := t.signals()
		return (s.blocked|s.ignored|s.caught)&set == 0
	})
	return takes && set&(stopping|dumping) == 0, takes && set&stopping != 0
}

// signal sends one from meshlab.
func (p *process) signal(signal syscall.Signal) {
	p.signalBy(signal, p.threads, func() { _ = unix.PidfdSendSignal(p.handle, signal, nil, 0) })
}

// signalBy returns once the process has died, if the signal is deadly.
func (p *process) signalBy(signal syscall.Signal, threads []*thread, send func()) {
	switch kills, stops := effect(signal, threads); {
	case stops:
		p.stopped = true
	case kills:
		send()
		_ = unix.PidfdSendSignal(p.handle, unix.SIGKILL, nil, 0) // the first would wait behind one that is pending
		p.bury()
		p.machine.Nudge()
	default:
		p.stopped = p.stopped && signal != unix.SIGCONT
		send()
		p.noteSignal()
	}
}

func (m *Machine) signalAll(chosen func(*process) bool, signal syscall.Signal) {
	for _, p := range slices.Clone(m.processes) {
		if !p.ended && chosen(p) {
			p.signal(signal)
		}
	}
}

func (t *thread) kill() {
	id, signal := innerID(t.number(0)), syscall.Signal(t.number(1))
	if id > 0 {
		t.signalOne(func(other *thread) bool { return other.process.inner == id }, signal)
		return
	}
	group := cmp.Or(-id, t.group())
	chosen := func(p *process) bool { return id == -1 && p != t.process || id != -1 && p.group() == group }
	switch {
	case signal < 0 || signal > lastSignal:
		t.refuse(unix.EINVAL)
	case !slices.ContainsFunc(t.machine.processes, chosen):
		t.refuse(unix.ESRCH)
	default:
		if signal != 0 {
			t.machine.signalAll(chosen, signal)
		}
		if !t.dead {
			t.reply(0)
		}
	}
}

// signalling serves a call that has a thread's id in one argument, and the signal in the next.
func signalling(argument int) func(*thread) {
	return func(t *thread) {
		id := innerID(t.number(argument))
		t.signalOne(func(other *thread) bool { return other.inner == id }, syscall.Signal(t.number(argument+1)))
	}
}

func (t *thread) pidfdSendSignal() {
	id := t.processBehind(t.number(0))
	t.signalOne(func(other *thread) bool { return other.process.id == id }, syscall.Signal(t.number(1)))
}

// signalOne leaves the call to the kernel, unless the target would die while the sender runs on.
func (t *thread) signalOne(is func(*thread) bool, signal syscall.Signal) {
	takers := slices.DeleteFunc(slices.Clone(t.machine.threads), func(other *thread) bool { return !is(other) })
	switch {
	case len(takers) == 0 && slices.ContainsFunc(t.machine.world.machines, func(m *Machine) bool { return slices.ContainsFunc(m.threads, is) }):
		t.refuse(unix.ESRCH) // it is another node's
		return
	case len(takers) == 0 || signal <= 0 || signal > lastSignal:
		t.proceed()
		return
	}
	target := takers[0].process
	if kills, stops := effect(signal, takers); stops || kills && target != t.process {
		target.signal(signal)
		t.reply(0)
	} else {
		target.stopped = target.stopped && signal != unix.SIGCONT
		target.noteSignal()
		t.proceed()
		t.await() // the signal has been sent by then
	}
}

func (t *thread) pause() { t.block(wait{deadline: never, finish: func(outcome) {}}) }
func (t *thread) sigsuspend() {
	t.block(wait{deadline: never, mask: t.address(0), finish: func(outcome) {}})
}

func (t *thread) sigtimedwait() {
	if deadline, ok := t.deadline(t.address(2), time.Nanosecond, fromNow); ok {
		set := load[signalSet](t, t.address(0))
		t.block(wait{ready: func() bool { return t.isPending(set) }, deadline: deadline, finish: t.proceedOr(unix.EAGAIN)})
	}
}
