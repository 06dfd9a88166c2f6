//go:build linux

package supervisor

import (
	"cmp"
	"fmt"
	"io"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// blockingSocket waits in the kernel, which wakes sooner than Go's poller. It first tries without telling Go's
// scheduler, which would wake other threads on both sides for every turn.
type blockingSocket struct {
	fd int
	// patience is how long it waits in all. A negative one has no end.
	patience time.Duration
}

// soon is how long a call keeps the scheduler in the dark.
const soon = 2 * time.Millisecond

func socketPair() (pair [2]int, err error) {
	pair, err = unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	limit := unix.NsecToTimeval(int64(soon))
	for _, fd := range pair {
		err = cmp.Or(err, unix.SetsockoptTimeval(fd, unix.SOL_SOCKET, unix.SO_RCVTIMEO, &limit), unix.SetsockoptTimeval(fd, unix.SOL_SOCKET, unix.SO_SNDTIMEO, &limit))
	}
	return pair, err
}

// move calls sendto or recvfrom until some bytes have moved.
func (s blockingSocket) move(call uintptr, ready int16, data []byte) (int, error) {
	for {
		n, _, errno := unix.RawSyscall6(call, uintptr(s.fd), uintptr(unsafe.Pointer(unsafe.SliceData(data))), uintptr(len(data)), unix.MSG_NOSIGNAL, 0, 0)
		switch {
		case errno == unix.EAGAIN || errno == unix.EINTR:
		case errno != 0 || n == 0:
			return 0, io.EOF
		default:
			return int(n), nil
		}
		if n, _ := unix.Poll([]unix.PollFd{{Fd: int32(s.fd), Events: ready}}, int(s.patience.Milliseconds())); n == 0 {
			return 0, fmt.Errorf("it gave no answer within %v", s.patience)
		}
	}
}

func (s blockingSocket) Read(into []byte) (int, error) {
	return s.move(unix.SYS_RECVFROM, unix.POLLIN, into)
}

func (s blockingSocket) Write(data []byte) (written int, err error) {
	for err == nil && written < len(data) {
		var n int
		n, err = s.move(unix.SYS_SENDTO, unix.POLLOUT, data[written:])
		written += n
	}
	return written, err
}
