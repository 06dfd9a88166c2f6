//go:build linux

// Package guest runs unmodified Linux programs in the time of an event queue, so that the same seed gives the same
// behaviour. It knows nothing of radios or routes.
//
// A seccomp filter reports each call that could wait, or learn of the real time or of chance. Only one thread runs at
// a time, until it has to wait; it is then parked inside its call, and woken by an event. The kernel still does all
// else, and so says when a descriptor is ready. Running takes no virtual time.
package guest

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
)

// World is the programs of one run. They share a namespace of process ids, and none outlives it.
type World struct {
	ctx    context.Context
	fail   func(error)
	events *event.Queue
	seed   random.Seed
	first  *firstProcess
	// epoch is what the time of day reads when the monotonic clock reads zero.
	epoch    time.Duration
	lastID   innerID
	machines []*Machine
	threads  map[outerID]*thread
	// newborn is the first call of a thread that is not known yet.
	newborn *notification
}

// A thread has one id for the programs, and another for meshlab.
type (
	innerID int32
	outerID int32
)

// Ids stay below the least limit that systems have.
const leastID, idCount = 300, 32000

// New returns a world without machines. When fail is called, it must end ctx.
func New(ctx context.Context, fail func(error), events *event.Queue, seed random.Seed) (*World, error) {
	if calls == nil {
		return nil, fmt.Errorf("programs run in virtual time only on amd64, and this is %s; use --clock real", runtime.GOARCH)
	}
	first, err := startFirstProcess()
	if err != nil {
		return nil, err
	}
	return &World{
		ctx: ctx, fail: fail, events: events, seed: seed, first: first, threads: map[outerID]*thread{},
		epoch: midnight(seed.Named("date")) - uptime, lastID: innerID(seed.Named("ids") % idCount),
	}, nil
}

// Path returns where this process finds a file of the world, whose /run is empty at first and lies in memory.
func (w *World) Path(inside string) string { return fmt.Sprintf("/proc/%d/root%s", w.first.id, inside) }

// chooseID fixes the id of the next thread or process. Programs seed themselves with theirs.
func (w *World) chooseID() (innerID, error) {
	for range idCount {
		if w.lastID = leastID + (w.lastID+1-leastID+idCount)%idCount; !w.exists(w.lastID) {
			return w.lastID, w.first.setLastID(w.lastID - 1)
		}
	}
	return 0, fmt.Errorf("the programs have more than %d threads", idCount)
}

// exists is also true of a process that has ended, until its parent has waited for it.
func (w *World) exists(id innerID) bool {
	return unix.Access(w.Path(fmt.Sprint("/proc/", id)), unix.F_OK) == nil
}

func (w *World) lives(id innerID) bool {
	return readFields("%s/%d/status", w.Path("/proc"), id).lives()
}

func (w *World) broken() bool { return w.ctx.Err() != nil }

// Close asks the programs to end, gives them a last turn in which no time passes, and kills them.
func (w *World) Close() {
	for _, m := range w.machines {
		m.host = unheard{m.host}
		if !w.broken() {
			m.signalAll(func(*process) bool { return true }, unix.SIGTERM)
			m.settle()
		}
	}
	w.first.kill()
	for _, m := range w.machines {
		m.release()
	}
	w.first.reap()
}

// unheard is a host after the end of its run.
type unheard struct{ Host }

func (unheard) Ran()                {}
func (unheard) Logged(string)       {}
func (unheard) Unrepeatable(string) {}
