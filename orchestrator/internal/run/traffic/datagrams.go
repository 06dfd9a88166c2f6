package traffic

import (
	"encoding/binary"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// A datagram's payload starts with its number (4 bytes) and the time of sending (8).
const stampSize = 12

// ICMP's echo messages, of RFC 792.
const (
	EchoReply      = 0
	EchoRequest    = 8
	EchoHeaderSize = 8
)

// startDatagrams starts a UDP flow or a ping.
func (f *flow) startDatagrams() error {
	open, gap := f.hosts.Echoes, float64(f.Interval)
	if f.Transport == scenario.UDP {
		open, gap = f.hosts.Datagrams, float64(8*f.Size)/float64(f.Rate)*float64(time.Second)
	}
	var seen window
	send, err := open(f.Flow, f.port, func(payload []byte, ttl int) {
		if len(payload) < stampSize || !seen.add(binary.BigEndian.Uint32(payload)) {
			return
		}
		now, sent := f.events.Now(), mesh.Instant(binary.BigEndian.Uint64(payload[4:]))
		// The number has wrapped as often as that of the latest datagram, or nearly.
		f.holes.add(arrival{f.numbered - int64(uint32(f.numbered)-binary.BigEndian.Uint32(payload)), sent})
		if f.countBytes(now, len(payload)); sent < f.begin {
			return
		}
		f.received++
		f.trace.Arrived(binary.BigEndian.Uint32(payload))
		f.countHops(ttl)
		if age := now.Sub(sent); f.Transport == scenario.UDP {
			f.countDelay(age)
		} else {
			f.responses.add(float64(age))
		}
	})
	if err != nil {
		return err
	}
	payload := make([]byte, f.Size)
	overflows := func() (topology.NodeID, bool) { return 0, false }
	if hosts, can := f.hosts.(Foreseeing); can && f.Transport == scenario.UDP && f.Broadcast == 0 {
		overflows = hosts.Overflows(f.Flow)
	}
	f.repeat(gap, func() {
		number := uint32(f.numbered)
		f.numbered++
		f.sent++
		if next, full := overflows(); full {
			f.trace.Overflowed(next)
			return
		}
		binary.BigEndian.PutUint32(payload, number)
		binary.BigEndian.PutUint64(payload[4:], uint64(f.events.Now()))
		f.trace.Sent(number)
		send(payload)
	})
	return nil
}

// repeat calls act while the flow is active, at gaps of a mean length in
// nanoseconds. The gap is not rounded, so that the rate does not drift.
//
// Every flow but the first starts at a random point of its first gap. Programs on different machines never send in
// step, and sources that do so collide for the whole run.
func (f *flow) repeat(gap float64, act func()) {
	stream := f.seed.Stream()
	first, done := f.events.Now(), 0.0
	if f.Poisson {
		first = first.Add(random.Exponential(stream, time.Duration(gap)))
	} else if f.port != FirstPort {
		first = first.Add(time.Duration(stream.Float64() * min(gap, float64(f.Duration))))
	}
	var timer *event.Timer
	schedule := func(at mesh.Instant) {
		if at < f.end {
			timer.Set(at)
		}
	}
	timer = f.events.NewTimer(func() {
		act()
		if done++; f.Poisson {
			schedule(f.events.Now().Add(random.Exponential(stream, time.Duration(gap))))
		} else {
			schedule(first.Add(time.Duration(done*gap + 0.5)))
		}
	})
	schedule(first)
}

// window remembers which of the latest datagrams have arrived.
type window struct {
	next uint32 // one past the highest number seen
	bits [windowSize / 64]uint64
}

const windowSize = 4096

// add reports whether a number is new. One that is older than the window is taken to be.
func (w *window) add(number uint32) bool {
	ahead := int32(number - w.next)
	switch {
	case ahead < -windowSize:
		return true
	case ahead >= windowSize:
		w.bits, w.next = [windowSize / 64]uint64{}, number+1
	case ahead >= 0:
		for ; w.next != number+1; w.next++ {
			w.bits[w.next%windowSize/64] &^= 1 << (w.next % 64)
		}
	}
	word, bit := &w.bits[number%windowSize/64], uint64(1)<<(number%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}
