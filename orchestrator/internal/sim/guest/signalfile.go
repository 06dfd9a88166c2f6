//go:build linux

package guest

import (
	"fmt"
	"math"
	"strings"

	"golang.org/x/sys/unix"
)

// A signalfd is ready if a signal is pending for whoever asks, so the kernel cannot tell meshlab about a program's.

func (t *thread) signalfd() {
	t.hasSignalFile = true
	t.proceed()
}

func (t *thread) hasSignalFor(d *descriptor) bool {
	return d.kind == signalFile && t.signalled && t.isPending(signalSet(d.info().integer("sigmask", 16)))
}

// withSignals corrects what poll has said of a descriptor.
func (t *thread) withSignals(d *descriptor, answer int16) int16 {
	if _, found := t.signalEvent(d); found || t.hasSignalFor(d) {
		return answer | unix.POLLIN
	} else if d.kind == signalFile {
		return 0
	}
	return answer
}

// signalEvent returns the data with which an epoll instance would report a signalfd that is ready.
func (t *thread) signalEvent(epoll *descriptor) (data uint64, found bool) {
	if !t.hasSignalFile || epoll.kind != messages || epoll.family != 0 || !t.isPending(math.MaxUint64) {
		return 0, false
	}
	for line := range strings.Lines(string(epoll.info())) {
		var number, events int
		if _, err := fmt.Sscanf(line, "tfd: %d events: %x data: %x", &number, &events, &data); err == nil && events&unix.EPOLLIN != 0 && t.hasSignalFor(t.descriptor(number)) {
			return data, true
		}
	}
	return 0, false
}
