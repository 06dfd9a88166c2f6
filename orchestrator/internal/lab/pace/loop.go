//go:build linux

// Package pace ties an event queue to the wall clock and to file descriptors.
// The model runs in its own exact time however late the host wakes; only a
// hand-over to a node can be late, and that is measured. The package knows
// nothing of what the events or descriptors are.
package pace

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// Forever is the end of a lab that runs until it is stopped.
const Forever mesh.Instant = math.MaxInt64

const (
	// shortestSleep gathers a frame's events, microseconds apart, into one wake-up.
	shortestSleep = 200 * time.Microsecond
	// busySleep takes its place after busyHandOvers in one heartbeat. Waking is most of what a full link costs.
	busySleep, busyHandOvers = time.Millisecond, 150
	// briefSleep is one that is not worth telling Go's scheduler of.
	briefSleep = 2 * time.Millisecond
	// stride bounds a step of catching up, so that descriptors are served meanwhile.
	stride = 10 * time.Millisecond
	// heartbeat makes a stall show even when nothing else is due.
	heartbeat = 100 * time.Millisecond
)

// Loop runs an event queue in real time.
type Loop struct {
	events   *event.Queue
	root     *Group
	timer    int
	doorbell int
	origin   time.Time
	lateness Lateness
	seat     seat
	// running says that the loop has a thread of its own.
	running bool
	// handOvers counts those since the last heartbeat, which has set leastSleep.
	handOvers  int
	leastSleep time.Duration

	mu     sync.Mutex
	posted []func()
	closed bool
}

// New returns a loop whose clock has not started.
func New(events *event.Queue) (*Loop, error) {
	l := &Loop{events: events, leastSleep: shortestSleep, seat: newSeat()}
	var rootErr, timerErr, bellErr error
	l.root, rootErr = newGroup()
	l.timer, timerErr = unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_CLOEXEC|unix.TFD_NONBLOCK)
	l.doorbell, bellErr = unix.Eventfd(0, unix.EFD_CLOEXEC|unix.EFD_NONBLOCK)
	err := errors.Join(rootErr, timerErr, bellErr)
	if err == nil {
		err = errors.Join(l.root.Watch(l.timer, Changed, func() {}), l.root.Watch(l.doorbell, Changed, l.runPosted))
	}
	if err != nil {
		l.Close()
		return nil, fmt.Errorf("cannot set up the real clock: %w", err)
	}
	var beat *event.Timer
	beat = events.At(0, func() {
		l.lateness.Worst = max(l.lateness.Worst, l.Behind())
		if l.leastSleep = shortestSleep; l.handOvers > busyHandOvers {
			l.leastSleep = busySleep
		}
		l.handOvers = 0
		l.seat.beat()
		beat.After(heartbeat)
	})
	return l, nil
}

// NewGroup returns a group that the loop serves.
func (l *Loop) NewGroup() (*Group, error) {
	g, err := newGroup()
	if err != nil {
		return nil, err
	}
	g.rest = l.events.NewTimer(func() {
		if g.Collect(); !g.rest.Pending() {
			g.resting = false
			l.root.retrigger(g.epoll, Readable)
		}
	})
	return g, l.root.Watch(g.epoll, Readable, g.Collect)
}

// Rest says that what a group has next can wait a little. The loop then fetches it, and does not wake for it.
func (l *Loop) Rest(g *Group) {
	if !g.resting {
		g.resting = true
		l.root.retrigger(g.epoll, 0)
	}
	if !g.rest.Pending() {
		g.rest.After(busySleep)
	}
}

// Close releases the loop's own descriptors.
func (l *Loop) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
	l.root.Close()
	_ = unix.Close(l.timer)
	_ = unix.Close(l.doorbell)
}

// Post has the loop call f. Unlike the other methods, it is safe from any goroutine.
func (l *Loop) Post(f func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.closed {
		l.posted = append(l.posted, f)
		_, _ = unix.Write(l.doorbell, []byte{1, 0, 0, 0, 0, 0, 0, 0})
	}
}

func (l *Loop) runPosted() {
	l.mu.Lock()
	posted := l.posted
	l.posted = nil
	_, _ = unix.Read(l.doorbell, make([]byte, 8))
	l.mu.Unlock()
	for _, f := range posted {
		f()
	}
}

func (l *Loop) wall() mesh.Instant { return mesh.Instant(time.Since(l.origin)) }

// Origin returns when the clock started.
func (l *Loop) Origin() time.Time { return l.origin }

// Behind returns how far the model is behind the wall clock.
func (l *Loop) Behind() time.Duration {
	if l.origin.IsZero() {
		return 0
	}
	return l.wall().Sub(l.events.Now())
}

// HandOver notes that a node is being given a frame now.
func (l *Loop) HandOver() {
	l.handOvers++
	l.lateness.add(l.Behind())
}

// Lateness returns the record so far.
func (l *Loop) Lateness() Lateness { return l.lateness }

// ForgetLateness starts the record anew.
func (l *Loop) ForgetLateness() { l.lateness = Lateness{} }

// Hurry runs the model to an instant as fast as it can, before the clock has started.
func (l *Loop) Hurry(ctx context.Context, end mesh.Instant) error {
	defer l.takeThread()()
	for l.events.Now() < end && ctx.Err() == nil {
		l.events.RunUntil(min(l.events.Now().Add(heartbeat), end))
		l.root.serve(l.root.poll())
	}
	l.ForgetLateness()
	return context.Cause(ctx)
}

// takeThread returns the function that gives it back.
func (l *Loop) takeThread() func() {
	runtime.LockOSThread()
	l.running = true
	return func() {
		l.running = false
		l.seat.leave()
		runtime.UnlockOSThread()
	}
}

// Run starts the clock if it is new, and returns when the model has reached end or ctx is done.
func (l *Loop) Run(ctx context.Context, end mesh.Instant) error {
	defer l.takeThread()()
	defer context.AfterFunc(ctx, func() { l.Post(func() {}) })()

	if l.origin.IsZero() {
		l.origin = time.Now().Add(-l.events.Now().Sub(0))
	}
	for l.events.Now() < end {
		next, _ := l.events.Next()
		ready, err := l.sleep(min(next, end))
		if err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		l.events.RunUntil(min(l.wall(), next.Add(stride), end))
		l.root.serve(ready)
	}
	return nil
}

// sleep waits for an instant or a descriptor, and returns how many are ready.
func (l *Loop) sleep(until mesh.Instant) (int, error) {
	now := l.wall()
	if now.Sub(until) > shortestSleep {
		return l.root.poll(), nil
	}
	if now.Sub(l.seat.since) > roamEvery {
		l.seat.leave()
	}
	delay := unix.ItimerSpec{Value: unix.NsecToTimespec(int64(max(until.Sub(now), l.leastSleep)))}
	if err := unix.TimerfdSettime(l.timer, 0, &delay, nil); err != nil {
		return 0, fmt.Errorf("cannot set the timer: %w", err)
	}
	if until.Sub(now) < briefSleep {
		return l.root.wait(-1), nil
	}
	ready, err := unix.EpollWait(l.root.epoll, l.root.ready[:], -1)
	if errors.Is(err, unix.EINTR) {
		return 0, nil
	}
	return ready, err
}
