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

// transfer is a list of places in both processes.
type transfer struct {
	here  []unix.Iovec
	there []unix.RemoteIovec
}

func (x *transfer) add(at address, data []byte) {
	if at != 0 && len(data) > 0 {
		x.here, x.there = append(x.here, unix.Iovec{Base: &data[0]}), append(x.there, unix.RemoteIovec{Base: uintptr(at), Len: len(data)})
		x.here[len(x.here)-1].SetLen(len(data))
	}
}

// make returns how many bytes have been moved, and empties the list.
func (x *transfer) make(call uintptr, id outerID) int {
	if len(x.here) == 0 {
		return 0
	}
	n, _, _ := unix.RawSyscall6(call, uintptr(id), uintptr(unsafe.Pointer(&x.here[0])), uintptr(len(x.here)), uintptr(unsafe.Pointer(&x.there[0])), uintptr(len(x.there)), 0)
	x.here, x.there = x.here[:0], x.there[:0]
	return max(0, int(n))
}

func (t *thread) read(at address, into []byte) {
	t.flush()
	t.transfer.add(at, into)
	t.transfer.make(unix.SYS_PROCESS_VM_READV, t.id)
}

// flush writes what has been poked. It is a call's costliest part, so all of an answer is written at once.
func (t *thread) flush() int { return t.transfer.make(unix.SYS_PROCESS_VM_WRITEV, t.id) }

// peek returns zeros for what cannot be read.
func (t *thread) peek(at address, size int) []byte {
	data := make([]byte, size)
	t.read(at, data)
	return data
}

// poke does nothing at the address 0, by which callers say that they do not want to know.
func (t *thread) poke(at address, data []byte) { t.transfer.add(at, data) }

// load and store are for values that are laid out as the kernel's.
func load[T any](t *thread, at address) (value T) {
	t.read(at, unsafe.Slice((*byte)(unsafe.Pointer(&value)), unsafe.Sizeof(value)))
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
func (t *thread) scatter(spans []span, data []byte) int {
	t.flush()
	for _, s := range spans {
		size := min(uint64(len(data)), s.size)
		t.poke(s.at, data[:size])
		data = data[size:]
	}
	return t.flush()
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
