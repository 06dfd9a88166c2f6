//go:build linux

package guest

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// step is a system call that a new process makes. Between fork and execve Go's runtime cannot be used, and os/exec
// has no way to install a filter there.
type step struct {
	number uintptr
	args   [5]uintptr
	// doing completes "cannot". A step without it may fail.
	doing string
}

// script is all that a new process does.
type script struct {
	steps []step
	// loop is the step with which the process goes on after the last. If that step returns 0, the process ends.
	loop   int
	pinned runtime.Pinner
}

// lineFD is the new process's end of a socket to meshlab. It sends a mishap there, or else nothing.
const lineFD = 3

type mishap struct{ step, errno uint32 }

func (s *script) add(doing string, number uintptr, args ...uintptr) {
	next := step{number: number, doing: doing}
	copy(next.args[:], args)
	s.steps = append(s.steps, next)
}

// keep returns the address of a value, which stays there until the fork.
func keep[T any](s *script, value *T) uintptr {
	s.pinned.Pin(value)
	return uintptr(unsafe.Pointer(value))
}

func (s *script) text(text string) uintptr { return keep(s, &append([]byte(text), 0)[0]) }

func (s *script) texts(texts []string) uintptr {
	list := make([]uintptr, len(texts)+1)
	for i, text := range texts {
		list[i] = s.text(text)
	}
	return keep(s, &list[0])
}

// newScript leaves the process with three standard descriptors and lineFD, and with no trace of how meshlab has
// set its signals. The descriptors must be above those four.
func newScript(input, output, line int) *script {
	s := &script{}
	for to, from := range []int{input, output, output} {
		s.add("arrange descriptors", unix.SYS_DUP3, uintptr(from), uintptr(to))
	}
	s.add("arrange descriptors", unix.SYS_DUP3, uintptr(line), lineFD, unix.O_CLOEXEC)
	s.add("close descriptors (that needs Linux 5.9)", unix.SYS_CLOSE_RANGE, lineFD+1, math.MaxUint32)
	s.add("start a session", unix.SYS_SETSID)
	zeros := keep(s, new([4]uint64))
	for signal := range uintptr(lastSignal) {
		s.add("", unix.SYS_RT_SIGACTION, signal+1, zeros, 0, signalSetSize)
	}
	s.add("unblock signals", unix.SYS_RT_SIGPROCMASK, unix.SIG_SETMASK, zeros, 0, signalSetSize)
	return s
}

// forking is held while a new process has copies of meshlab's descriptors. A borrowed one that was closed then would
// stay open for a moment, and a program of another run would miss its end of file.
var forking sync.RWMutex

func giveBack(fd int) {
	forking.RLock()
	defer forking.RUnlock()
	_ = unix.Close(fd)
}

// child is a process that meshlab has started itself.
type child struct {
	id outerID
	// handle is its pidfd, and line meshlab's end of lineFD.
	handle, line int
}

// fork starts a process in the calling thread's namespaces, and in new ones. It returns when the script has sent a
// byte on lineFD, or shut that down. An output of -1 is discarded.
func fork(namespaces uintptr, output int, write func(*script)) (child, error) {
	pair, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_SEQPACKET|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return child{}, err
	}
	null, err := unix.Open(os.DevNull, unix.O_RDWR|unix.O_CLOEXEC, 0)
	if output < 0 {
		output = null
	}
	c, s := child{line: pair[0], handle: -1}, newScript(null, output, pair[1])
	defer s.pinned.Unpin()
	write(s)
	forking.Lock()
	defer forking.Unlock()
	if err == nil {
		id, errno := s.run(namespaces|uintptr(unix.SIGCHLD), new(mishap))
		if c.id = outerID(id); errno != 0 {
			err = fmt.Errorf("cannot start a process in its namespaces: %w", errno)
		}
	}
	_, _ = unix.Close(null), unix.Close(pair[1])
	if err != nil {
		_ = unix.Close(c.line)
		return child{}, err
	}
	var report [unsafe.Sizeof(mishap{})]byte
	if n, _ := retry(func() (int, error) { return unix.Read(c.line, report[:]) }); n == len(report) {
		err = fmt.Errorf("cannot %s: %w", s.steps[native.Uint32(report[:])].doing, unix.Errno(native.Uint32(report[4:])))
	} else if c.handle, err = unix.PidfdOpen(int(c.id), 0); err == nil {
		return c, nil
	}
	c.kill()
	c.reap()
	return child{}, err
}

// run returns only in the parent. The child has this thread alone, and must not grow its stack.
//
//go:nosplit
//go:norace
func (s *script) run(flags uintptr, failure *mishap) (id uintptr, errno syscall.Errno) {
	if id, _, errno = syscall.RawSyscall6(unix.SYS_CLONE, flags, 0, 0, 0, 0, 0); id != 0 || errno != 0 {
		return id, errno
	}
	for i := 0; ; i++ {
		if i >= len(s.steps) {
			i = s.loop
		}
		next := &s.steps[i]
		result, _, errno := syscall.RawSyscall6(next.number, next.args[0], next.args[1], next.args[2], next.args[3], next.args[4], 0)
		if errno != 0 && next.doing != "" {
			failure.step, failure.errno = uint32(i), uint32(errno)
			_, _, _ = syscall.RawSyscall6(unix.SYS_WRITE, lineFD, uintptr(unsafe.Pointer(failure)), unsafe.Sizeof(*failure), 0, 0, 0)
		} else if i == 0 || i != s.loop || result != 0 {
			continue
		}
		_, _, _ = syscall.RawSyscall6(unix.SYS_EXIT_GROUP, 1, 0, 0, 0, 0, 0)
	}
}

func (c child) kill() { _ = unix.Kill(int(c.id), unix.SIGKILL) }

// reap waits for the process's end, and lets go of it.
func (c child) reap() (status unix.WaitStatus) {
	_, _ = retry(func() (int, error) { return unix.Wait4(int(c.id), &status, 0, nil) })
	_, _ = unix.Close(c.handle), unix.Close(c.line)
	return status
}

func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
