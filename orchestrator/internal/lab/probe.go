//go:build linux

package lab

import (
	"bytes"
	"errors"
	"strings"
	"syscall"

	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/linux/program"
)

// Probe tries what a lab needs, as the supervisor would, and leaves nothing behind.
func Probe() error {
	var complaint bytes.Buffer
	cmd := program.Self(supervisor.ProbeCommand)
	cmd.Stderr, cmd.SysProcAttr = &complaint, &syscall.SysProcAttr{}
	if err := startPrivileged(cmd); err != nil {
		return err
	}
	if cmd.Wait() != nil {
		return errors.New(strings.TrimPrefix(strings.TrimSpace(complaint.String()), "meshlab: "))
	}
	return nil
}
