//go:build linux

package guest

import (
	"cmp"
	"fmt"
	"slices"

	"golang.org/x/sys/unix"
)

// clone leaves the new thread or process held in its first call, which the C libraries and Go make at once.
func (t *thread) clone(flags uint64) {
	w := t.machine.world
	inner, err := w.chooseID()
	if err != nil {
		w.fail(t.machine.host.Blame(err))
		return
	}
	w.newborn = nil
	t.proceed()
	for w.newborn == nil && (!t.held || w.lives(inner)) {
		if !t.listen() {
			return
		}
	}
	call, p := w.newborn, t.process
	if call == nil {
		return
	}
	if flags&unix.CLONE_THREAD == 0 {
		handle, _ := unix.PidfdOpen(int(call.thread), 0)
		p = t.machine.addProcess(&process{command: p.command, id: call.thread, inner: inner, handle: handle, clockAt: p.clockAt, hasSignalFile: p.hasSignalFile})
		p.command.processes++
		t.children = append(slices.DeleteFunc(t.children, (*process).gone), p)
	}
	child := p.addThread(call.thread, inner)
	child.call, child.held = *call, true
	switch shares := flags & (unix.CLONE_FILES | unix.CLONE_THREAD); {
	case flags&unix.CLONE_NEWPID != 0 || shares != 0 && shares != unix.CLONE_FILES|unix.CLONE_THREAD:
		t.unrepeatable("calls clone with the flags %#x", flags)
	case flags&unix.CLONE_VFORK != 0:
	case flags&unix.CLONE_VM != 0 && !slices.Contains(firstCalls, call.number):
		t.unrepeatable("starts a thread that runs beside the others until it calls %s", nameOf(call.number))
	}
	if flags&unix.CLONE_VFORK != 0 {
		p.lender, t.suspended = t, true
	}
}

// gone reports whether a child has ended and been waited for.
func (p *process) gone() bool { return p.ended && !p.machine.world.exists(p.inner) }

// exec may fail. If it does not, the thread takes over its process's id.
func (t *thread) exec() {
	t.dropDescriptors()
	t.machine.world.threads[t.process.id] = t
	t.proceed()
	if t.await() {
		t.finishExec()
	}
}

// finishExec comes before the new program has read a clock or drawn a number: it sets up its thread first.
func (t *thread) finishExec() {
	p, w := t.process, t.machine.world
	before := t.id
	t.id = t.call.thread
	fresh, err := t.adoptProgram()
	if err != nil {
		w.fail(t.machine.host.Blame(fmt.Errorf("cannot give %s its clock: %w", p.name(), err)))
	}
	if !fresh {
		if delete(w.threads, p.id); p.threads[0].id == p.id {
			w.threads[p.id] = p.threads[0]
		}
		return
	}
	for _, other := range slices.Clone(p.threads) {
		if other != t {
			other.end()
		}
	}
	if t.inner = p.inner; before != t.id {
		delete(w.threads, before)
	}
	p.dropTimers()
	p.releaseLender()
}

func (t *thread) exitProcess() {
	t.proceed()
	t.bury()
}

// exitThread waits for the kernel, which clears the word that pthread_join waits on.
func (t *thread) exitThread() {
	if len(t.threads) == 1 {
		t.exitProcess()
		return
	}
	t.proceed()
	for t.status().lives() && !t.machine.world.broken() {
		_ = unix.Nanosleep(&unix.Timespec{Nsec: 1}, nil)
	}
	t.end()
}

func (t *thread) wait4() {
	switch id := t.number(0); {
	case id > 0:
		t.awaitChild(unix.P_PID, id, t.number(2))
	case id == -1:
		t.awaitChild(unix.P_ALL, 0, t.number(2))
	default:
		t.awaitChild(unix.P_PGID, -id, t.number(2))
	}
}

func (t *thread) waitid() { t.awaitChild(t.number(0), t.number(1), t.number(3)) }

// awaitChild leaves the call to the kernel once that will not block.
func (t *thread) awaitChild(kind, id, options int) {
	matches := func(*process) bool { return true }
	switch kind {
	case unix.P_PID:
		matches = func(child *process) bool { return child.inner == innerID(id) }
	case unix.P_PGID:
		group := cmp.Or(innerID(id), t.group())
		matches = func(child *process) bool { return child.group() == group }
	case unix.P_PIDFD:
		target := t.processBehind(id)
		matches = func(child *process) bool { return child.id == target }
	}
	t.block(wait{deadline: never, restarts: true, finish: t.proceedOr(0), ready: func() bool {
		t.children = slices.DeleteFunc(t.children, (*process).gone)
		return options&unix.WNOHANG != 0 || !slices.ContainsFunc(t.children, matches) ||
			slices.ContainsFunc(t.children, func(child *process) bool { return child.ended && matches(child) })
	}})
}

// proceedOr finishes a wait by the kernel's own call, or with an errno when its time is up.
func (t *thread) proceedOr(errno unix.Errno) func(outcome) {
	return func(result outcome) {
		switch result {
		case happened:
			t.proceed()
		case timedOut:
			t.refuse(errno)
		}
	}
}

// processBehind returns the process that a pidfd refers to, or 0.
func (t *thread) processBehind(fd int) outerID {
	return outerID(t.descriptor(fd).info().integer("Pid", 10))
}
