//go:build linux

package supervisor

import (
	"fmt"
	"strings"

	"meshlab/orchestrator/internal/lab/pace"
)

// complaint says how the machine fell behind the real clock, or is empty.
func complaint(lateness pace.Lateness, overflow uint64) string {
	var complaints []string
	if late := lateness.Complaint(); late != "" {
		complaints = append(complaints, late)
	}
	if overflow > 0 {
		complaints = append(complaints, fmt.Sprintf("%d frames were dropped before the model could read them", overflow))
	}
	return strings.Join(complaints, ", and ")
}

func (l *lab) overflow() (dropped uint64) {
	for _, h := range l.hosts {
		for _, device := range h.Devices() {
			dropped += h.Space.Overflow(device)
		}
	}
	return dropped
}
