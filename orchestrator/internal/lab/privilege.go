//go:build linux

package lab

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/program"
)

// StoreVariable names the store in the environment.
const StoreVariable = "MESHLAB_STATE_DIR"

// Privileged reports whether this process can make labs itself. An ordinary
// user's are made by a process that is root in a user namespace of its own.
func Privileged() bool { return os.Geteuid() == 0 }

func startPrivileged(cmd *exec.Cmd) error {
	if Privileged() {
		return cmd.Start()
	}
	attributes := cmd.SysProcAttr
	attributes.Cloneflags = unix.CLONE_NEWUSER
	attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: 0, HostID: os.Geteuid(), Size: 1}}
	attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: 0, HostID: os.Getegid(), Size: 1}}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("labs and real daemons need root, or else user namespaces, which this system refuses (%w); use sudo, or a built-in protocol in virtual time", err)
	}
	return nil
}

// Rerun runs this program's command line again in a process that is Privileged,
// and returns its exit code.
func Rerun(ctx context.Context, store state.Store) (int, error) {
	cmd := &exec.Cmd{
		Path: program.SelfPath, Args: os.Args, Env: withStore(store), Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: unix.SIGTERM},
	}
	if err := startPrivileged(cmd); err != nil {
		return 0, err
	}
	defer context.AfterFunc(ctx, func() { _ = cmd.Process.Signal(unix.SIGTERM) })()
	if err := cmd.Wait(); cmd.ProcessState == nil || !cmd.ProcessState.Exited() {
		return 0, err
	}
	return cmd.ProcessState.ExitCode(), nil
}

// rerunInside replaces this process with the same command line in a supervisor's
// user namespace. Only a process with one thread can join one, which rules out Go.
func rerunInside(store state.Store, supervisor state.Process) error {
	nsenter, err := exec.LookPath("nsenter")
	if err != nil {
		return fmt.Errorf("entering a lab without root needs nsenter, from the package util-linux: %w", err)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	args := []string{"nsenter", fmt.Sprintf("--user=/proc/%d/ns/user", supervisor.PID), "--preserve-credentials", "--", self}
	return unix.Exec(nsenter, append(args, os.Args[1:]...), withStore(store))
}

// withStore keeps a process that seems to be root from looking in root's store.
func withStore(store state.Store) []string {
	_ = os.Setenv(StoreVariable, string(store))
	return os.Environ()
}
