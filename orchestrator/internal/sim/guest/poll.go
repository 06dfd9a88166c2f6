//go:build linux

package guest

import (
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
)

// The answers of select and poll are meshlab's own, since the kernel would write back how much real time is left.

func (t *thread) plainSelect() { t.selectWithin(time.Microsecond, 0) }

func (t *thread) pselect() { t.selectWithin(time.Nanosecond, load[address](t, t.address(5))) }

// selectEvents has, for each of select's sets, what to ask and what counts as ready.
var selectEvents = [3]struct{ ask, ready int16 }{
	{unix.POLLIN, unix.POLLIN | unix.POLLHUP | unix.POLLERR}, {unix.POLLOUT, unix.POLLOUT | unix.POLLERR}, {unix.POLLPRI, unix.POLLPRI},
}

// mostDescriptors bounds what a call may ask about.
const mostDescriptors = 1 << 20

func (t *thread) selectWithin(unit time.Duration, mask address) {
	count := t.number(0)
	if count < 0 || count > mostDescriptors {
		t.refuse(unix.EINVAL)
		return
	}
	deadline, ok := t.deadline(t.address(4), unit, fromNow)
	if !ok {
		return
	}
	var (
		asks []ask
		sets [len(selectEvents)][]byte
	)
	for set := range sets {
		if t.address(1+set) != 0 {
			sets[set] = t.peek(t.address(1+set), (count+63)/64*8)
		}
		for number := range min(count, 8*len(sets[set])) {
			if sets[set][number/8]>>(number%8)&1 != 0 {
				asks = append(asks, ask{number: int32(number), events: selectEvents[set].ask})
			}
		}
	}
	found, invalid := 0, false
	ready := func() bool {
		t.poll(asks)
		found = 0
		for set, events := range selectEvents {
			clear(sets[set])
			for _, a := range asks {
				if invalid = invalid || a.answer == unix.POLLNVAL; a.events == events.ask && a.answer&events.ready != 0 {
					sets[set][a.number/8] |= 1 << (a.number % 8)
					found++
				}
			}
		}
		return found > 0 || invalid
	}
	t.block(wait{ready: ready, deadline: deadline, mask: mask, finish: func(result outcome) {
		if deadline < never {
			t.storeRest(t.address(4), deadline, unit)
		}
		if invalid {
			t.refuse(unix.EBADF)
		} else if result != interrupted {
			for set, bits := range sets {
				t.poke(t.address(1+set), bits)
			}
			t.reply(int64(found))
		}
	}})
}

func (t *thread) plainPoll() { t.pollUntil(t.inMilliseconds(2), 0, 0) }

func (t *thread) ppoll() {
	if deadline, ok := t.deadline(t.address(2), time.Nanosecond, fromNow); ok {
		t.pollUntil(deadline, t.address(2), t.address(3))
	}
}

func (t *thread) pollUntil(deadline mesh.Instant, rest, mask address) {
	if t.size(1) > mostDescriptors {
		t.refuse(unix.EINVAL)
		return
	}
	asks, found := make([]ask, t.size(1)), 0 // an ask is laid out as struct pollfd
	list := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(asks))), len(asks)*int(unsafe.Sizeof(ask{})))
	copy(list, t.peek(t.address(0), len(list)))
	ready := func() bool {
		found = t.poll(asks)
		return found > 0
	}
	t.block(wait{ready: ready, deadline: deadline, mask: mask, finish: func(result outcome) {
		if t.poke(t.address(0), list); deadline < never {
			t.storeRest(rest, deadline, time.Nanosecond)
		}
		if result != interrupted {
			t.reply(int64(found))
		}
	}})
}

func (t *thread) epollWait()  { t.epollUntil(t.inMilliseconds(3), 0) }
func (t *thread) epollPwait() { t.epollUntil(t.inMilliseconds(3), t.address(4)) }

func (t *thread) epollPwait2() {
	if deadline, ok := t.deadline(t.address(3), time.Nanosecond, fromNow); ok {
		t.epollUntil(deadline, t.address(4))
	}
}

func (t *thread) epollUntil(deadline mesh.Instant, mask address) {
	t.block(wait{ready: t.isReady(t.number(0), unix.POLLIN), deadline: deadline, mask: mask, finish: func(result outcome) {
		if data, found := t.signalEvent(t.descriptor(t.number(0))); found && result == happened {
			store(t, t.address(1), epollEvent(unix.EPOLLIN, data))
			t.reply(1)
		} else {
			t.proceedOr(0)(result)
		}
	}})
}
