//go:build linux

package pace

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/base/event"
)

// Trigger says when a descriptor's handler runs.
type Trigger uint32

// The triggers.
const (
	// Readable runs the handler as long as there is something to read.
	Readable Trigger = unix.EPOLLIN
	// Changed runs it once each time that there is more to read.
	Changed Trigger = unix.EPOLLIN | unix.EPOLLET
	// ChangedOrWritable also runs it when there is new room to write.
	ChangedOrWritable Trigger = Changed | unix.EPOLLOUT
)

// collectRounds keeps a program that floods its radio from stopping the model.
const collectRounds = 64

// Group is the descriptors of one node.
type Group struct {
	epoll      int
	handlers   map[int32]func()
	ready      [64]unix.EpollEvent
	collecting bool
	// resting says that the loop does not wake for it until rest has fired.
	resting bool
	rest    *event.Timer
}

func newGroup() (*Group, error) {
	epoll, err := unix.EpollCreate1(unix.EPOLL_CLOEXEC)
	return &Group{epoll: epoll, handlers: map[int32]func(){}}, err
}

// Watch adds a descriptor that does not block.
func (g *Group) Watch(fd int, trigger Trigger, handle func()) error {
	g.handlers[int32(fd)] = handle
	return unix.EpollCtl(g.epoll, unix.EPOLL_CTL_ADD, fd, &unix.EpollEvent{Events: uint32(trigger), Fd: int32(fd)})
}

func (g *Group) retrigger(fd int, trigger Trigger) {
	_ = unix.EpollCtl(g.epoll, unix.EPOLL_CTL_MOD, fd, &unix.EpollEvent{Events: uint32(trigger), Fd: int32(fd)})
}

// Forget removes a descriptor, before it is closed.
func (g *Group) Forget(fd int) {
	delete(g.handlers, int32(fd))
	_ = unix.EpollCtl(g.epoll, unix.EPOLL_CTL_DEL, fd, nil)
}

// Collect serves what is ready now, at the model's present time. Called after a
// hand-over, it fetches the node's answer before the model moves on.
func (g *Group) Collect() {
	if g.collecting {
		return
	}
	g.collecting = true
	for range collectRounds {
		ready := g.poll()
		if ready == 0 {
			break
		}
		g.serve(ready)
	}
	g.collecting = false
}

// Close releases the group, but not its descriptors.
func (g *Group) Close() { _ = unix.Close(g.epoll) }

func (g *Group) poll() int { return g.wait(0) }

// wait keeps the Go scheduler in the dark, so it must not last long.
func (g *Group) wait(milliseconds int) int {
	ready, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT, uintptr(g.epoll), uintptr(unsafe.Pointer(&g.ready)), uintptr(len(g.ready)), uintptr(milliseconds), 0, 0)
	if errno != 0 {
		return 0
	}
	return int(ready)
}

func (g *Group) serve(ready int) {
	for _, e := range g.ready[:ready] {
		if handle := g.handlers[e.Fd]; handle != nil {
			handle()
		}
	}
}
