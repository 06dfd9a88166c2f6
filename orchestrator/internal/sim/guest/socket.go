//go:build linux

package guest

import (
	"encoding/binary"
	"errors"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The ports that Linux hands out by default.
const leastPort, portCount = 32768, 28232

// portAt is the place of the port in the addresses of both versions.
const portAt = 2

// takesPort is true of sockets for UDP, and of those for echoes, whose id is their port.
func (d *descriptor) takesPort() bool { return d.protocol != 0 && d.kind == messages }

// choosePort binds a socket that has no port, since the kernel would draw one. A nil address is any.
func (t *thread) choosePort(d *descriptor, to []byte) (err error) {
	if !d.takesPort() || d.hasPort && to == nil {
		return nil
	}
	if to == nil {
		to = native.AppendUint16(nil, uint16(d.family))
		to = append(to, make([]byte, unix.SizeofSockaddrInet6-len(to))...)
	}
	d.hasPort = true // or else binding fails, as it has one
	m := t.machine
	for range portCount {
		next := (m.lastPort + 1) % portCount
		binary.BigEndian.PutUint16(to[portAt:], uint16(leastPort+next))
		if err = withAddress(unix.SYS_BIND, d.fd, to); err == nil || errors.Is(err, unix.EADDRINUSE) {
			m.lastPort = next
		}
		if !errors.Is(err, unix.EADDRINUSE) {
			break
		}
	}
	return err
}

func withAddress(call uintptr, fd int, to []byte) error {
	if _, _, errno := unix.Syscall(call, uintptr(fd), uintptr(unsafe.Pointer(unsafe.SliceData(to))), uintptr(len(to))); errno != 0 {
		return errno
	}
	return nil
}

func (t *thread) socketAddress() []byte {
	return t.peek(t.address(1), min(t.size(2), unix.SizeofSockaddrAny))
}

func (t *thread) bind() {
	d, to := t.descriptor(t.number(0)), t.socketAddress()
	if !d.takesPort() || len(to) < unix.SizeofSockaddrInet4 || binary.BigEndian.Uint16(to[portAt:]) != 0 {
		t.proceed()
		return
	}
	err := t.choosePort(d, to)
	d.hasPort = err == nil
	t.conclude(err)
}

// connect lets the model go on while the kernel's TCP connects, although the run then cannot be repeated.
func (t *thread) connect() {
	d := t.descriptor(t.number(0))
	_ = t.choosePort(d, nil)
	if d.protocol == 0 || d.kind != stream {
		t.proceed()
		return
	}
	if t.unrepeatable("calls connect for the kernel's TCP, whose timers follow the real clock"); !d.blocks() {
		t.proceed()
		return
	}
	var err error
	if d.atOnce(func() { err = withAddress(unix.SYS_CONNECT, d.fd, t.socketAddress()) }); !errors.Is(err, unix.EINPROGRESS) {
		t.conclude(err)
		return
	}
	// The kernel answers a second call with the outcome of the first.
	t.block(wait{ready: t.isReady(t.number(0), unix.POLLOUT), deadline: t.patience(d, unix.SO_SNDTIMEO), finish: t.proceedOr(unix.EINPROGRESS)})
}
