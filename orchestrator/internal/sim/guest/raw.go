//go:build linux

package guest

import (
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// These calls, and those on memory, do not tell Go's scheduler. It would wake other threads for each.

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
