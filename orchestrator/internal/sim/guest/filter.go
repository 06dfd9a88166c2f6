//go:build linux

package guest

import (
	"fmt"
	"maps"
	"slices"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// call says what becomes of one system call.
type call struct {
	name string
	// serve is nil for a call that only has to be named. Else it answers the call, or parks its thread.
	serve func(*thread)
	// when is nil if the call is always reported.
	when *condition
}

// condition holds if the low half of an argument is among some values or, without values, has none of some bits.
type condition struct {
	argument int
	values   []uint32
	without  uint32
}

func among(argument int, values ...uint32) *condition {
	return &condition{argument: argument, values: values}
}

func nameOf(number int32) string {
	if c, known := calls[number]; known {
		return c.name
	}
	return fmt.Sprint("the system call ", number)
}

// filter reports the calls that are served, and all of which nothing is known.
func filter(task Task) []unix.SockFilter {
	const (
		numberAt, architectureAt, argumentsAt = 0, 4, 16
		load, jump                            = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_K
	)
	allow, report := unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW}, unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_USER_NOTIF}
	program := []unix.SockFilter{
		{Code: load, K: architectureAt}, {Code: jump | unix.BPF_JEQ, K: architecture, Jt: 1}, report,
		{Code: load, K: numberAt}, {Code: jump | unix.BPF_JGT, K: lastKnownCall, Jf: 1}, report,
	}
	for _, number := range slices.Sorted(maps.Keys(calls)) {
		c, body := calls[number], []unix.SockFilter{report}
		if c.serve == nil || task.Polls && (number == unix.SYS_RECVMSG || number == unix.SYS_SENDMSG) {
			continue
		}
		if when := c.when; when != nil {
			body = []unix.SockFilter{{Code: load, K: uint32(argumentsAt + 8*when.argument)}}
			for _, value := range when.values {
				body = append(body, unix.SockFilter{Code: jump | unix.BPF_JEQ, K: value, Jf: 1}, report)
			}
			if when.values == nil {
				body = append(body, unix.SockFilter{Code: jump | unix.BPF_JSET, K: when.without, Jt: 1}, report)
			}
			body = append(body, allow)
		}
		program = append(append(program, unix.SockFilter{Code: jump | unix.BPF_JEQ, K: uint32(number), Jf: uint8(len(body))}), body...)
	}
	return append(program, allow)
}

// listenerFD is the lowest that is free when the filter is installed.
const listenerFD = lineFD + 1

// installFilter asks that only a deadly signal may end a call that has been received. All others wait for their turn.
func (s *script) installFilter(filter []unix.SockFilter) {
	program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	s.add("install a seccomp filter with a listener (that needs Linux 5.19)", unix.SYS_SECCOMP,
		unix.SECCOMP_SET_MODE_FILTER, unix.SECCOMP_FILTER_FLAG_NEW_LISTENER|unix.SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV, keep(s, program))
}

func openListener(process int) (int, error) {
	fd, err := unix.PidfdGetfd(process, listenerFD, 0)
	if err != nil {
		return -1, fmt.Errorf("cannot borrow a program's descriptors (kernel.yama.ptrace_scope must be 2 or less): %w", err)
	}
	// From Linux 6.6 on, this keeps both sides on one core, which makes a call several times cheaper.
	_ = unix.IoctlSetInt(fd, unix.SECCOMP_IOCTL_NOTIF_SET_FLAGS, unix.SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP)
	return fd, nil
}

// notification is the kernel's struct seccomp_notif.
type notification struct {
	id           uint64
	thread       outerID
	_            uint32
	number       int32
	architecture uint32
	_            uint64
	args         [6]uint64
}

// response is struct seccomp_notif_resp.
type response struct {
	id    uint64
	value int64
	errno int32
	flags uint32
}

// The calls below, and those on memory, do not tell Go's scheduler. It would wake other threads for each.

func ioctl(fd int, request uintptr, argument unsafe.Pointer) bool {
	for {
		if _, _, errno := unix.RawSyscall(unix.SYS_IOCTL, uintptr(fd), request, uintptr(argument)); errno != unix.EINTR {
			return errno == 0
		}
	}
}

// poll returns how many are ready, or -1 after a signal.
func poll(fds []unix.PollFd, patience time.Duration) int {
	limit := unix.NsecToTimespec(int64(patience))
	n, _, _ := unix.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(unsafe.SliceData(fds))), uintptr(len(fds)), uintptr(unsafe.Pointer(&limit)), 0, 0, 0)
	return int(n)
}

// Ready polls without waiting, and reports whether any descriptor is ready.
func Ready(fds []unix.PollFd) bool {
	for {
		if n := poll(fds, 0); n >= 0 {
			return n > 0
		}
	}
}
