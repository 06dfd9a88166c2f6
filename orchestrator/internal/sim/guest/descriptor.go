//go:build linux

package guest

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
)

type kind uint8

const (
	// file never blocks. Nor does a number that is not open.
	file kind = iota
	chanceDevice
	// stream is a pipe or a stream socket, which may take part of a write.
	stream
	// messages are read and written whole.
	messages
	signalFile
)

// descriptor is meshlab's copy of one of a program's, by which it asks the kernel about that. It is kept until the
// program closes its own.
type descriptor struct {
	fd   int
	kind kind
	// family is that of a socket, and protocol that of one of IP.
	family, protocol int
	// hasPort says that a socket is known to be bound.
	hasPort bool
	// compose makes the text of a file in madeUp, and text is the latest.
	compose func(*thread) []byte
	text    []byte
}

var notOpen = &descriptor{fd: -1}

func (t *thread) descriptor(number int) *descriptor {
	if d := t.descriptors[number]; d != nil {
		return d
	}
	fd, err := unix.PidfdGetfd(t.handle, number, 0)
	if errors.Is(err, unix.ESRCH) { // the process's first thread has ended
		const ofThread = unix.O_EXCL
		if handle, failure := unix.PidfdOpen(int(t.id), ofThread); failure == nil {
			fd, err = unix.PidfdGetfd(handle, number, 0)
			_ = unix.Close(handle)
		}
	}
	if err != nil {
		if !errors.Is(err, unix.EBADF) {
			t.machine.world.fail(t.machine.host.Blame(fmt.Errorf("cannot borrow a descriptor of %s: %w", t.name(), err)))
		}
		return notOpen
	}
	d := &descriptor{fd: fd, kind: messages}
	t.classify(d)
	t.descriptors[number] = d
	return d
}

func (t *thread) classify(d *descriptor) {
	var stat unix.Stat_t
	_ = unix.Fstat(d.fd, &stat)
	switch format := stat.Mode & unix.S_IFMT; {
	case format == unix.S_IFSOCK:
		style, _ := unix.GetsockoptInt(d.fd, unix.SOL_SOCKET, unix.SO_TYPE)
		if style == unix.SOCK_STREAM {
			d.kind = stream
		}
		d.family, _ = unix.GetsockoptInt(d.fd, unix.SOL_SOCKET, unix.SO_DOMAIN)
		if style != unix.SOCK_RAW && (d.family == unix.AF_INET || d.family == unix.AF_INET6) {
			d.protocol, _ = unix.GetsockoptInt(d.fd, unix.SOL_SOCKET, unix.SO_PROTOCOL)
		}
	case format == unix.S_IFIFO:
		d.kind = stream
	case format == unix.S_IFCHR && (stat.Rdev == unix.Mkdev(1, 8) || stat.Rdev == unix.Mkdev(1, 9)):
		d.kind = chanceDevice
	case format == unix.S_IFREG && stat.Size > 0 && stat.Blocks > 0:
		d.kind = file
	default:
		path, _ := os.Readlink(fmt.Sprint("/proc/self/fd/", d.fd))
		if path == "anon_inode:[signalfd]" {
			d.kind = signalFile
		} else if format != unix.S_IFCHR && !strings.HasPrefix(path, "anon_inode:") {
			d.kind, d.compose = file, madeUp[path]
		}
		if slices.ContainsFunc(telltales, func(start string) bool { return strings.HasPrefix(path, start) }) {
			t.unrepeatable("reads %s", path)
		}
	}
}

func (d *descriptor) info() fields { return readFields("/proc/self/fdinfo/%d", d.fd) }

func (d *descriptor) blocks() bool {
	flags, _, errno := unix.RawSyscall(unix.SYS_FCNTL, uintptr(d.fd), unix.F_GETFL, 0)
	return errno == 0 && flags&unix.O_NONBLOCK == 0
}

// atOnce makes a call of meshlab's own on a descriptor that blocks. No program runs meanwhile.
func (d *descriptor) atOnce(call func()) {
	_ = unix.SetNonblock(d.fd, true)
	call()
	_ = unix.SetNonblock(d.fd, false)
}

// patience returns the deadline that SO_RCVTIMEO or SO_SNDTIMEO sets.
func (t *thread) patience(d *descriptor, option int) mesh.Instant {
	if d.family != 0 {
		if limit, err := unix.GetsockoptTimeval(d.fd, unix.SOL_SOCKET, option); err == nil && limit.Nano() > 0 {
			return t.machine.clock.Add(time.Duration(limit.Nano()))
		}
	}
	return never
}

// ask is a question to poll about one of the program's descriptors.
type ask struct {
	number         int32
	events, answer int16
}

// poll answers the questions, and returns how many have an answer.
func (t *thread) poll(asks []ask) (ready int) {
	var room [16]unix.PollFd
	fds := room[:0]
	for _, a := range asks {
		fd := unix.PollFd{Fd: -1, Events: a.events}
		if a.number >= 0 {
			fd.Fd = int32(t.descriptor(int(a.number)).fd)
		}
		fds = append(fds, fd)
	}
	Ready(fds)
	for i := range asks {
		a := &asks[i]
		switch a.answer = fds[i].Revents; {
		case a.number >= 0 && fds[i].Fd < 0:
			a.answer = unix.POLLNVAL
		case t.hasSignalFile && a.number >= 0:
			a.answer = t.withSignals(t.descriptor(int(a.number)), a.answer)
		}
		if a.answer != 0 {
			ready++
		}
	}
	return ready
}

func (t *thread) isReady(number int, events int16) func() bool {
	return func() bool { return t.poll([]ask{{number: int32(number), events: events}}) > 0 }
}

func (p *process) drop(number int) {
	if d := p.descriptors[number]; d != nil {
		giveBack(d.fd)
		delete(p.descriptors, number)
	}
}

func (p *process) dropDescriptors() {
	for _, number := range slices.Sorted(maps.Keys(p.descriptors)) {
		p.drop(number)
	}
}

// closing serves a call that closes the descriptor in one of its arguments.
func closing(argument int) func(*thread) {
	return func(t *thread) {
		t.drop(t.number(argument))
		t.proceed()
	}
}

func (t *thread) closeRange() {
	t.dropDescriptors()
	t.proceed()
}
