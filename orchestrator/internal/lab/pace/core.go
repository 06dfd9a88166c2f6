//go:build linux

package pace

import (
	"fmt"
	"os"
	"strconv"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
)

// The loop and a process that it takes turns with never run at the same time. On one core, each hands over to the
// other directly; on two, the scheduler would wake an idle core for every turn, which costs more than the turn.
const (
	// From busyTurns in a heartbeat on, the loop keeps to one core.
	busyTurns = 100
	// It is then free for one sleep in roamEvery, so that the scheduler can find it a better one.
	roamEvery = time.Second
	anyCore   = -1
)

// seat is the core that the loop's thread keeps to.
type seat struct {
	allowed unix.CPUSet
	core    int
	since   mesh.Instant
	turns   int
	busy    bool
}

func newSeat() seat {
	s := seat{core: anyCore}
	_ = unix.SchedGetaffinity(0, &s.allowed) // with an empty set, nothing is ever moved
	return s
}

// move keeps a thread to a core. The id 0 is the caller's.
func (s *seat) move(thread, core int) {
	set := s.allowed
	if core != anyCore {
		set.Zero()
		set.Set(core)
	}
	if s.allowed.Count() > 1 {
		_ = unix.SchedSetaffinity(thread, &set)
	}
}

func (s *seat) leave() {
	if s.core != anyCore {
		s.core = anyCore
		s.move(0, anyCore)
	}
}

func (s *seat) beat() {
	if s.busy, s.turns = s.turns > busyTurns, 0; !s.busy {
		s.leave()
	}
}

// Partner is a process that the loop takes turns with.
type Partner struct {
	loop      *Loop
	pid, core int
}

// NewPartner takes a process's id.
func (l *Loop) NewPartner(pid int) *Partner { return &Partner{l, pid, anyCore} }

// Approach comes before each turn.
func (p *Partner) Approach() {
	s := &p.loop.seat
	if s.turns++; s.core == anyCore && p.loop.running && (s.busy || s.turns > busyTurns) {
		var core uint32
		_, _, _ = unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&core)), 0, 0)
		s.core, s.since = int(core), p.loop.events.Now()
		s.move(0, s.core)
	}
	if p.core != s.core {
		p.core = s.core
		threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", p.pid))
		for _, thread := range threads {
			if id, err := strconv.Atoi(thread.Name()); err == nil {
				s.move(id, s.core)
			}
		}
	}
}
