//go:build linux

package pace

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Read and Write are for descriptors that do not block. They spare the Go scheduler a system call's book-keeping,
// which would keep its monitor thread waking every 20 µs.

// Read returns -1 with an error.
func Read(fd int, into []byte) (int, error) { return move(unix.SYS_READ, fd, into) }

// Write is like Read.
func Write(fd int, data []byte) (int, error) { return move(unix.SYS_WRITE, fd, data) }

func move(call uintptr, fd int, data []byte) (int, error) {
	n, _, errno := unix.RawSyscall(call, uintptr(fd), uintptr(unsafe.Pointer(unsafe.SliceData(data))), uintptr(len(data)))
	if errno != 0 {
		return -1, errno
	}
	return int(n), nil
}
