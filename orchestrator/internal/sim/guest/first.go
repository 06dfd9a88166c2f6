//go:build linux

package guest

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// firstProcess holds a world's namespaces. It ends when meshlab's end of its line is closed, however that comes
// about, and the kernel then kills all other processes inside. Until then it sets the next id, which only a process
// inside can do.
type firstProcess struct{ child }

// idDigits is the width of a request.
const idDigits = 8

func startFirstProcess() (*firstProcess, error) {
	const namespaces = unix.CLONE_NEWPID | unix.CLONE_NEWNS | unix.CLONE_NEWIPC
	c, err := fork(namespaces, -1, func(s *script) {
		const lastID, ignore = lineFD + 1, 1
		request, workingFolder := keep(s, new([idDigits]byte)), unix.AT_FDCWD
		s.add("leave orphans to the kernel", unix.SYS_RT_SIGACTION, uintptr(unix.SIGCHLD), keep(s, &[4]uint64{ignore}), 0, signalSetSize)
		s.add("keep mounts from the machine", unix.SYS_MOUNT, 0, s.text("/"), 0, unix.MS_REC|unix.MS_SLAVE)
		s.add("mount /proc (in a container, add --privileged)", unix.SYS_MOUNT, s.text("proc"), s.text("/proc"), s.text("proc"), unix.MS_NOSUID|unix.MS_NODEV|unix.MS_NOEXEC)
		s.add("mount /run", unix.SYS_MOUNT, s.text("tmpfs"), s.text("/run"), s.text("tmpfs"))
		s.add("choose process ids (that needs CONFIG_CHECKPOINT_RESTORE)", unix.SYS_OPENAT, uintptr(workingFolder), s.text("/proc/sys/kernel/ns_last_pid"), unix.O_WRONLY)
		s.add("answer", unix.SYS_WRITE, lineFD, request, 1)
		s.loop = len(s.steps)
		s.add("listen", unix.SYS_READ, lineFD, request, idDigits)
		s.add("choose a process id", unix.SYS_PWRITE64, lastID, request, idDigits)
		s.add("answer", unix.SYS_WRITE, lineFD, request, 1)
	})
	if err != nil {
		return nil, err
	}
	return &firstProcess{c}, nil
}

func (f *firstProcess) setLastID(id innerID) error {
	err := unix.Sendto(f.line, fmt.Appendf(nil, "%-*d", idDigits, id), unix.MSG_NOSIGNAL, nil)
	if n, _ := retry(func() (int, error) { return unix.Read(f.line, make([]byte, idDigits)) }); err != nil || n != 1 {
		return errors.New("the process that holds the run's namespaces has ended, or may not choose process ids")
	}
	return nil
}

// enter moves the calling thread into the namespaces for good, and keeps its working folder.
func (f *firstProcess) enter() error {
	folder, _ := os.Getwd()
	err := unix.Unshare(unix.CLONE_FS)
	if err == nil {
		err = unix.Setns(f.handle, unix.CLONE_NEWPID|unix.CLONE_NEWNS|unix.CLONE_NEWIPC)
	}
	_ = unix.Chdir(folder) // one under /run is out of sight
	return err
}
