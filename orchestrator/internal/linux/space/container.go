//go:build linux

package space

import (
	"errors"
	"fmt"

	"golang.org/x/sys/unix"
)

// DoInContainer is like Do for a namespace that was joined. What f starts also has the files, the process ids and the
// host name of the process that it was joined by.
func (n *Namespace) DoInContainer(f func() error) error {
	return n.Do(func() error {
		err := unix.Unshare(unix.CLONE_FS) // a thread that shares its root cannot change it
		for _, kind := range []string{"uts", "ipc", "pid", "mnt"} {
			fd, openErr := unix.Openat(int(n.process.Fd()), "ns/"+kind, unix.O_RDONLY|unix.O_CLOEXEC, 0)
			if openErr == nil {
				openErr = errors.Join(unix.Setns(fd, 0), unix.Close(fd))
			}
			if err = errors.Join(err, openErr); err != nil {
				return fmt.Errorf("cannot enter its container: %w", err)
			}
		}
		return f()
	})
}
