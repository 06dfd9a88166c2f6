//go:build linux

package supervisor

import (
	"errors"
	"fmt"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/run/traffic"
)

// ProbeCommand is the command that must call ServeProbe.
const ProbeCommand = "probe"

// ServeProbe is the main function of a process that tries what a lab needs.
func ServeProbe() error {
	namespace, err := space.Create()
	if err != nil {
		return err
	}
	if _, err := namespace.AddDevice("probe", nil, 1500); err != nil {
		return err
	}
	return errors.Join(namespace.Tune(kernel.Settings...), namespace.Do(func() error {
		fd, err := unix.Socket(unix.AF_INET, unix.SOCK_STREAM, 0)
		if err == nil {
			err = unix.SetsockoptString(fd, unix.IPPROTO_TCP, unix.TCP_CONGESTION, traffic.CongestionControl)
		}
		if err != nil {
			return fmt.Errorf("the kernel's TCP lacks CUBIC (modprobe tcp_cubic): %w", err)
		}
		return nil
	}))
}
