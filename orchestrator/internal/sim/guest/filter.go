//go:build linux

package guest

import (
	"fmt"
	"maps"
	"slices"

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
