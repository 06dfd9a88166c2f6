//go:build linux

package furnish

import (
	"errors"
	"os"
	"os/exec"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/linux/container"
)

// BecomeCommand is the command that must call Become.
const BecomeCommand = "become"

// Become replaces this process with a command, or returns an *exec.Error.
func Become(command []string) error {
	path, env, err := Find(command[0], os.Environ())
	if err != nil {
		return err
	}
	return &exec.Error{Name: command[0], Err: unix.Exec(path, command, env)}
}

// Through lets meshlab start a command in a container, so that one which cannot
// be started gets the same message and exit code as in a namespace.
func Through(command []string) []string {
	return append([]string{container.Program, BecomeCommand, "--"}, command...)
}

// ShellCode returns the exit code that a shell gives a command which does not start.
func ShellCode(err error) int {
	const notRunnable, notFound = 126, 127
	if errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist) {
		return notFound
	}
	return notRunnable
}
