//go:build linux

package guest

import (
	"errors"
	"io"

	"golang.org/x/sys/unix"
)

// A layout returns the buffers of a call that reads or writes, or nil if meshlab is not to make the call itself.
type layout func(*thread) []span

func oneBuffer(t *thread) []span  { return []span{{t.address(1), t.call.args[2]}} }
func bufferList(t *thread) []span { return t.spans(t.address(1), t.size(2)) }
func noBuffers(*thread) []span    { return nil }

// messageHeader is struct msghdr.
type messageHeader struct {
	_, _        uint64
	list        address
	count       uint64
	_           address
	controlSize uint64
}

func message(t *thread) []span {
	if header := load[messageHeader](t, t.address(1)); header.controlSize == 0 {
		return t.spans(header.list, int(header.count))
	}
	return nil
}

// noFlags stands for the argument of a call that has no MSG_ flags.
const noFlags = -1

func (t *thread) flags(argument int) int {
	if argument == noFlags {
		return 0
	}
	return t.number(argument)
}

// reading serves the calls that read or accept.
func reading(buffers layout, flags int) func(*thread) {
	return func(t *thread) {
		switch d := t.descriptor(t.number(0)); {
		case d.kind == chanceDevice:
			const most = 1 << 20
			spans := buffers(t)
			t.reply(int64(t.scatter(spans, t.machine.draw(min(totalSize(spans), most)))))
		case d.compose != nil:
			t.readMadeUp(d, buffers(t))
		case d.kind == file || t.flags(flags)&unix.MSG_ERRQUEUE != 0 || !d.blocks():
			t.proceed()
		default:
			deadline := t.patience(d, unix.SO_RCVTIMEO)
			t.block(wait{ready: t.isReady(t.number(0), unix.POLLIN), deadline: deadline, restarts: deadline == never, finish: t.proceedOr(unix.EAGAIN)})
		}
	}
}

func (t *thread) readMadeUp(d *descriptor, spans []span) {
	offset, _ := unix.Seek(d.fd, 0, io.SeekCurrent)
	if offset == 0 {
		d.text = d.compose(t)
	}
	n := int64(t.scatter(spans, d.text[min(int(offset), len(d.text)):]))
	_, _ = unix.Seek(d.fd, offset+n, io.SeekStart)
	t.reply(n)
}

// wholeWrite is what a stream that is ready takes without blocking.
const wholeWrite = 4096

// writing serves the calls that write.
func writing(buffers layout, flags int) func(*thread) {
	return func(t *thread) {
		d := t.descriptor(t.number(0))
		t.machine.wrote = t.machine.wrote || d.kind == stream && d.family == 0
		_ = t.choosePort(d, nil)
		if d.kind < stream || t.flags(flags)&unix.MSG_DONTWAIT != 0 || !d.blocks() {
			t.proceed()
			return
		}
		w := wait{ready: t.isReady(t.number(0), unix.POLLOUT), deadline: t.patience(d, unix.SO_SNDTIMEO), finish: t.proceedOr(unix.EAGAIN)}
		if w.restarts = w.deadline == never; d.kind == stream {
			if spans := buffers(t); totalSize(spans) > wholeWrite {
				w.ready, w.finish = t.writeInParts(spans)
			}
		}
		t.block(w)
	}
}

// writeInParts writes in the thread's place, as the kernel would block it half way.
func (t *thread) writeInParts(spans []span) (ready func() bool, finish func(outcome)) {
	const part = 64 << 10
	written, total := 0, totalSize(spans)
	ready = func() bool {
		d, before := t.descriptor(t.number(0)), written
		var err error
		d.atOnce(func() {
			for err == nil && written < total {
				var n int
				n, err = unix.Write(d.fd, t.gather(spans, written, part))
				written += max(n, 0)
			}
		})
		if written > before {
			t.machine.wrote = true
			t.machine.Nudge() // for the reader, and then for the rest
		}
		return !errors.Is(err, unix.EAGAIN)
	}
	return ready, func(result outcome) {
		if written > 0 {
			t.reply(int64(written))
		} else { // the kernel has the error, and the signal that goes with it
			t.proceedOr(unix.EAGAIN)(result)
		}
	}
}
