//go:build linux

package lab

import (
	"bytes"
	"errors"
	"strings"
	"syscall"

	"meshlab/orchestrator/internal/linux/program"
)

// Probe runs one of this program's commands that try something, with the privileges that a lab would have.
func Probe(command string) error {
	var complaint bytes.Buffer
	cmd := program.Self(command)
	cmd.Stderr, cmd.SysProcAttr = &complaint, &syscall.SysProcAttr{}
	if err := startPrivileged(cmd); err != nil {
		return err
	}
	if cmd.Wait() != nil {
		return errors.New(strings.TrimPrefix(strings.TrimSpace(complaint.String()), "meshlab: "))
	}
	return nil
}
