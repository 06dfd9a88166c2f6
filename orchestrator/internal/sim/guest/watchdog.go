//go:build linux

package guest

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// watchEvery is how often a thread that makes no call is looked at.
	watchEvery = 20 * time.Millisecond
	// A machine spins if one of its programs takes this much CPU time, or all make so many calls, and no virtual time passes.
	mostCPU   = 5 * time.Second
	mostCalls = 500_000
	// mostAsleep is how long a thread may sleep in a call that meshlab does not serve.
	mostAsleep = 3 * time.Second
)

// watchdog follows one round of a machine's turns.
type watchdog struct {
	calls int
	// began has the CPU time of processes when they were first looked at.
	began map[*process]time.Duration
	// asleep is for how long the thread has slept since the call with the number asleepAt.
	asleep   time.Duration
	asleepAt int
}

// watch ends the run if a thread holds it up for good. It goes by CPU time, so a busy machine is no fault.
func (m *Machine) watch(t *thread, silent bool) {
	const scheduledTime = 2
	var used unix.Timespec
	_ = unix.ClockGettime(^int32(t.process.id)<<3|scheduledTime, &used)
	if m.began == nil {
		m.began = map[*process]time.Duration{}
	}
	if _, known := m.began[t.process]; !known {
		m.began[t.process] = time.Duration(used.Nano())
	}
	if m.asleep += watchEvery; !silent || t.held || m.asleepAt != m.calls || t.status().state() != 'S' {
		m.asleep, m.asleepAt = 0, m.calls
	}
	var trouble string
	switch {
	case m.asleep >= mostAsleep:
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%d/syscall", t.process.id, t.id))
		var number int32
		_, _ = fmt.Sscan(string(text), &number)
		trouble = fmt.Sprintf("is blocked in %s, a wait that virtual time does not cover", nameOf(number))
	case m.calls >= mostCalls:
		trouble = fmt.Sprintf("spins: it has called %s and others %d times without waiting, so virtual time cannot go on", nameOf(t.call.number), mostCalls)
	case time.Duration(used.Nano())-m.began[t.process] >= mostCPU:
		trouble = fmt.Sprintf("spins: it has used %v of CPU time without waiting, so virtual time cannot go on", mostCPU)
	default:
		return
	}
	m.world.fail(m.host.Blame(fmt.Errorf("%v into the run, %s %s; use --clock real", time.Duration(m.now()).Round(time.Millisecond), t.name(), trouble)))
}
