//go:build linux

package guest

import (
	"encoding/binary"
	"math"
	"unsafe"

	"golang.org/x/sys/unix"
)

// address is a place in a program's memory.
type address uintptr

var native = binary.NativeEndian

func (t *thread) move(call uintptr, at address, data []byte) bool {
	if at == 0 || len(data) == 0 {
		return len(data) == 0
	}
	here, there := unix.Iovec{Base: &data[0]}, unix.RemoteIovec{Base: uintptr(at), Len: len(data)}
	here.SetLen(len(data))
	n, _, _ := unix.RawSyscall6(call, uintptr(t.id), uintptr(unsafe.Pointer(&here)), 1, uintptr(unsafe.Pointer(&there)), 1, 0)
	return int(n) == len(data)
}

// peek returns zeros for what cannot be read.
func (t *thread) peek(at address, size int) []byte {
	data := make([]byte, size)
	t.move(unix.SYS_PROCESS_VM_READV, at, data)
	return data
}

// poke does nothing at the address 0, by which callers say that they do not want to know.
func (t *thread) poke(at address, data []byte) bool {
	return t.move(unix.SYS_PROCESS_VM_WRITEV, at, data)
}

// load and store are for values that are laid out as the kernel's.
func load[T any](t *thread, at address) (value T) {
	t.move(unix.SYS_PROCESS_VM_READV, at, unsafe.Slice((*byte)(unsafe.Pointer(&value)), unsafe.Sizeof(value)))
	return value
}

func store[T any](t *thread, at address, value T) {
	t.poke(at, unsafe.Slice((*byte)(unsafe.Pointer(&value)), unsafe.Sizeof(value)))
}

// span is struct iovec.
type span struct {
	at   address
	size uint64
}

func (t *thread) spans(list address, count int) []span {
	const most = 1024
	spans := make([]span, min(count, most))
	for i := range spans {
		spans[i] = load[span](t, list+address(i)*address(unsafe.Sizeof(span{})))
	}
	return spans
}

func totalSize(spans []span) (size int) {
	for _, s := range spans {
		size += int(min(s.size, math.MaxInt32))
	}
	return size
}

// scatter returns how much has fitted.
func (t *thread) scatter(spans []span, data []byte) (written int) {
	for _, s := range spans {
		part := data[written:][:min(uint64(len(data)-written), s.size)]
		if !t.poke(s.at, part) {
			break
		}
		written += len(part)
	}
	return written
}

// gather returns up to limit bytes, from an offset on.
func (t *thread) gather(spans []span, offset, limit int) (data []byte) {
	for _, s := range spans {
		skipped := min(uint64(offset), s.size)
		offset -= int(skipped)
		data = append(data, t.peek(s.at+address(skipped), int(min(s.size-skipped, uint64(limit-len(data)))))...)
	}
	return data
}
