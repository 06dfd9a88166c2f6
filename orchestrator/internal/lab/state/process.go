//go:build linux

package state

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// Process names one process for good, although its id may be reused.
type Process struct {
	PID int `json:"pid"`
	// Birth is the boot's id and the process's start time in clock ticks.
	Birth string `json:"birth"`
}

// Self returns the calling process.
func Self() Process {
	birth, _ := inspect(os.Getpid())
	return Process{os.Getpid(), birth}
}

func inspect(pid int) (birth string, running bool) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	// The fields after the command's name, from the state on; see proc(5).
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	const state, threads, startTime = 0, 17, 19
	if err != nil || len(fields) <= startTime {
		return "", false
	}
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return strings.TrimSpace(string(boot)) + "/" + fields[startTime], fields[state] != "Z" || fields[threads] != "1"
}

// Alive reports whether the process still runs.
func (p Process) Alive() bool {
	birth, running := inspect(p.PID)
	return running && birth == p.Birth
}

// End asks the process to end, and kills it if it has not within grace.
func (p Process) End(grace time.Duration) error {
	if p.PID <= 0 {
		return nil
	}
	// The handle is taken before the check, so that the id cannot change hands in between.
	handle, err := os.FindProcess(p.PID)
	if err != nil || !p.Alive() {
		return err
	}
	defer func() { _ = handle.Release() }()
	_ = handle.Signal(unix.SIGTERM)
	_ = handle.Signal(unix.SIGCONT)
	if p.awaitEnd(grace) {
		return nil
	}
	_ = handle.Kill()
	if p.awaitEnd(10 * time.Second) {
		return nil
	}
	return fmt.Errorf("process %d does not end, even when killed", p.PID)
}

func (p Process) awaitEnd(patience time.Duration) bool {
	for deadline := time.Now().Add(patience); p.Alive(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// AwaitReaping gives the parent of a process that has ended a moment to collect
// it, so that it is no longer listed. Some init processes look only every two seconds.
func (p Process) AwaitReaping() {
	for deadline := time.Now().Add(2500 * time.Millisecond); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if born, _ := inspect(p.PID); born == "" || born != p.Birth {
			return
		}
	}
}
