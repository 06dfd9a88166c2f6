//go:build linux

package guest

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

type process struct {
	machine *Machine
	command *Command
	id      outerID
	inner   innerID
	// handle is its pidfd.
	handle  int
	threads []*thread
	// children has those that have ended too, until they are found to be gone.
	children []*process
	ended    bool
	// lender is the thread whose memory it uses, from vfork until it has a program of its own.
	lender *thread
	// stopped stands for SIGSTOP, which would not reach a thread that is held.
	stopped bool

	// clockAt is the word from which its vDSO reads the time.
	clockAt     address
	descriptors map[int]*descriptor
	// hasSignalFile says that it, or a parent, has called signalfd.
	hasSignalFile bool
	// interval is the timer of alarm and setitimer, and timers are those of timer_create.
	interval  *alarm
	timers    map[int]*signalTimer
	nextTimer int
}

func (m *Machine) addProcess(p *process) *process {
	p.machine, p.descriptors, p.timers = m, map[int]*descriptor{}, map[int]*signalTimer{}
	p.interval = m.newAlarm(func(int64) { p.signal(unix.SIGALRM) })
	m.processes = append(m.processes, p)
	return p
}

func (p *process) addThread(id outerID, inner innerID) *thread {
	m := p.machine
	t := &thread{process: p, id: id, inner: inner, timeout: m.world.events.NewTimer(m.Nudge)}
	m.world.threads[id], m.threads, p.threads = t, append(m.threads, t), append(p.threads, t)
	return t
}

func (p *process) leads() bool {
	return p.id == p.command.leader.id && p.handle == p.command.leader.handle
}

// name is the program's.
func (p *process) name() string {
	name, _ := os.ReadFile(fmt.Sprintf("/proc/%d/comm", p.id))
	return strings.TrimSpace(string(name))
}

func (p *process) unrepeatable(format string, args ...any) {
	p.machine.host.Unrepeatable(p.name() + " " + fmt.Sprintf(format, args...))
}

// uncovered serves a call that virtual time does not follow. With 0, the kernel carries it out all the same.
func uncovered(refusal unix.Errno) func(*thread) {
	return func(t *thread) {
		if t.unrepeatable("calls %s", nameOf(t.call.number)); refusal == 0 {
			t.proceed()
		} else {
			t.refuse(refusal)
		}
	}
}

// absent serves a call that C libraries do without.
func absent(t *thread) { t.refuse(unix.ENOSYS) }

// bury waits for a process that is dying, and for all that the kernel tells others of it.
func (p *process) bury() {
	m := p.machine
	for fds := []unix.PollFd{{Fd: int32(p.handle), Events: unix.POLLIN}}; poll(fds, watchEvery) <= 0; {
		if m.world.broken() {
			return
		}
	}
	// The pidfd is ready just before SIGCHLD is sent, under a lock that this call needs too.
	_ = unix.Waitid(unix.P_PIDFD, p.handle, new(unix.Siginfo), unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil)
	for len(p.threads) > 0 {
		p.threads[0].end()
	}
	p.ended = true
	p.interval.timer.Stop()
	p.dropTimers()
	p.dropDescriptors()
	m.processes = slices.DeleteFunc(m.processes, func(other *process) bool { return other == p })
	p.command.lose(p)
	for _, other := range m.processes {
		other.noteSignal()
	}
	p.releaseLender()
}

// releaseLender is for a child that has left its parent's memory. The kernel has let the parent go on already.
func (p *process) releaseLender() {
	if t := p.lender; t != nil {
		p.lender, t.suspended = nil, false
		t.await()
	}
}
