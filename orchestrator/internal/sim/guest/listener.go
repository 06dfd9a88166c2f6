//go:build linux

package guest

import (
	"fmt"

	"golang.org/x/sys/unix"
)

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
