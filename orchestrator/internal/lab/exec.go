//go:build linux

package lab

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/lab/state"
)

// Exec replaces this process with a command inside a node, so that input,
// output, signals and the exit code are the command's own. It returns only if
// that fails, with an *exec.Error if the command is at fault.
func Exec(record *state.Record, node state.Node, command []string) error {
	if !Privileged() {
		return rerunInside(state.Store(filepath.Dir(record.Folder)), record.Supervisor)
	}
	runtime.LockOSThread()
	if err := enter(record, node); err != nil {
		return fmt.Errorf("cannot enter node %q: %w", node.Name, err)
	}
	path, err := exec.LookPath(command[0])
	if err != nil && !errors.Is(err, exec.ErrDot) {
		return err
	}
	env := errors.Join(os.Setenv("MESHLAB_LAB", record.Name), os.Setenv("MESHLAB_NODE", node.Name))
	if env != nil {
		return env
	}
	return &exec.Error{Name: command[0], Err: unix.Exec(path, command, os.Environ())}
}

// enter moves the calling thread into a node, with the node's own name, names and /sys.
func enter(record *state.Record, node state.Node) error {
	namespace, err := os.Open(fmt.Sprintf("/proc/%d/fd/%d", record.Supervisor.PID, node.Namespace))
	if err != nil {
		return err
	}
	defer namespace.Close()
	if !record.Supervisor.Alive() { // then the descriptor may be a stranger's
		return errors.New("the lab's supervisor has ended")
	}
	if err := unix.Setns(int(namespace.Fd()), unix.CLONE_NEWNET); err != nil {
		return err
	}
	if err := unix.Unshare(unix.CLONE_NEWNS | unix.CLONE_NEWUTS); err != nil {
		return err
	}
	// Without this, the mounts below would show on the machine.
	if err := unix.Mount("", "/", "", unix.MS_REC|unix.MS_SLAVE, ""); err != nil {
		return err
	}
	for _, name := range nameFiles {
		if err := unix.Mount(record.Path(name), "/etc/"+name, "", unix.MS_BIND, ""); err != nil && !errors.Is(err, unix.ENOENT) {
			return fmt.Errorf("/etc/%s: %w", name, err)
		}
	}
	// The first hides a name cache, where there is one. The second is refused
	// where parts of /sys are masked; /sys/class/net then stays the machine's.
	_ = unix.Mount("tmpfs", "/var/run/nscd", "tmpfs", 0, "")
	_ = unix.Mount("sysfs", "/sys", "sysfs", unix.MS_NOSUID|unix.MS_NODEV|unix.MS_NOEXEC, "")
	return unix.Sethostname([]byte(node.Name))
}
