package trace

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// nobody is no host.
const nobody = topology.Internet - 1

type state uint8

const (
	// arrived also stands for a slot that is empty.
	arrived state = iota
	moving
	// doubtful is lost, unless it turns up again.
	doubtful
	lost
)

// packet is where one has last been seen, and what became of it there.
type packet struct {
	since mesh.Instant
	// number is the one that it carries, and ordinal counts only the packets that have been made.
	number, ordinal uint32
	step            int32
	// next is the neighbour that it was lost on the way to, counted from nobody.
	next  uint16
	cause cause
	state state
}

func (p *packet) move(now mesh.Instant) { p.lose(now, underWay, nobody, moving) }

func (p *packet) lose(now mesh.Instant, why cause, next topology.NodeID, s state) {
	p.since, p.cause, p.next, p.state = now, why, uint16(next-nobody), s
}

// A flow keeps its packets from the oldest whose fate is open, so its memory does not grow with the run.
const (
	leastKept, mostKept = 16, 1 << 20
	// doubtLasts is longer than Linux waits for ARP.
	doubtLasts = 4 * time.Second
)

// Flow follows the packets of one flow.
type Flow struct {
	*scenario.Flow
	tracer *Tracer
	number int
	begin  mesh.Instant
	// numbered says that the packets carry their numbers, and that Sent and Arrived are called for them.
	numbered bool

	// ring has the latest packets, by their numbers. Its length is a power of two.
	ring []packet
	// displaced has those whose slot was taken while their fate was open.
	displaced []packet
	opened    int64
	// These are for packets that are not numbered: keys goes with ring, and numbers is its inverse.
	keys    []key
	numbers map[key]uint32

	paths
	tally
}

func newFlow(t *Tracer, index int) Flow {
	described := &t.run.Flows[index]
	return Flow{
		Flow: described, tracer: t, number: index + 1, begin: mesh.Instant(t.run.Warmup + described.Start), paths: newPaths(described),
		numbered: described.Tool == scenario.BuiltIn && (described.Transport == scenario.UDP || described.Transport == scenario.Ping),
	}
}

func (f *Flow) destination(back bool) topology.NodeID {
	if back {
		return f.From
	}
	return f.To
}

// Sent notes a datagram just before its host gets it.
func (f *Flow) Sent(number uint32) {
	if t := f.tracer; t.events.Now() >= f.begin {
		t.see(f, f.open(number, outward), f.To)
	} else {
		t.latest.packet = nil
	}
}

// Arrived notes a datagram that has come to its program, or the answer to a ping.
func (f *Flow) Arrived(number uint32) {
	if p := f.at(number); p != nil {
		f.arrive(p)
	}
	f.tracer.latest.packet = nil
}

func (f *Flow) arrive(p *packet) {
	p.state = arrived
	// What a web flow carries comes back to its From.
	f.notePath(p.step, f.destination(f.Transport == scenario.Web), f.tracer.events.Now(), f.tracer.run.Interval)
}

func (f *Flow) slot(number uint32) uint32 { return number & uint32(len(f.ring)-1) }

// at returns nil for a packet that has arrived, or is not kept.
func (f *Flow) at(number uint32) *packet {
	if f.ring == nil {
		return nil
	}
	if p := &f.ring[f.slot(number)]; p.number == number && p.state != arrived {
		return p
	}
	for i := range f.displaced {
		if p := &f.displaced[i]; p.number == number && p.state != arrived {
			return p
		}
	}
	return nil
}

// kept yields every slot, the empty ones too.
func (f *Flow) kept(yield func(*packet) bool) {
	for _, packets := range [][]packet{f.ring, f.displaced} {
		for i := range packets {
			if !yield(&packets[i]) {
				return
			}
		}
	}
}

// open adds a packet, which its host has so far, in the place of an older one.
func (f *Flow) open(number uint32, root int32) *packet {
	now := f.tracer.events.Now()
	for f.ring == nil || f.ring[f.slot(number)].isOpen(now) && len(f.ring) < mostKept {
		f.makeRoom(number, now)
	}
	p := &f.ring[f.slot(number)]
	if p.state != arrived {
		f.settle(p)
	}
	p.number, p.ordinal, p.step = number, uint32(f.opened), root
	f.opened++
	p.lose(now, notForwarded, nobody, doubtful)
	return p
}

func (p *packet) isOpen(now mesh.Instant) bool {
	return p.state == moving || p.state == doubtful && now.Sub(p.since) < doubtLasts
}

// makeRoom does not grow the ring for a few doubts, nor while it is mostly empty: that of a source whose datagrams
// mostly overflow would have to span all their numbers.
func (f *Flow) makeRoom(number uint32, now mesh.Instant) {
	const sparse, fewDoubts = 4, 16
	if f.ring == nil || !f.numbered {
		f.grow()
		return
	}
	f.displaced = slices.DeleteFunc(f.displaced, func(p packet) bool {
		if !p.isOpen(now) {
			f.settle(&p)
		}
		return !p.isOpen(now)
	})
	p := &f.ring[f.slot(number)]
	if p.state == doubtful && len(f.displaced) < fewDoubts || uint32(f.opened)-p.ordinal < uint32(len(f.ring)/sparse) {
		f.displaced = append(f.displaced, *p)
		p.state = arrived
	} else {
		f.grow()
	}
}

func (f *Flow) grow() {
	packets, keys := f.ring, f.keys
	if f.ring = make([]packet, max(leastKept, 2*len(packets))); !f.numbered {
		f.keys = make([]key, len(f.ring))
	}
	for i, p := range packets {
		if p.state != arrived {
			f.ring[f.slot(p.number)] = p
		}
		if keys != nil {
			f.keys[f.slot(p.number)] = keys[i]
		}
	}
}

func (f *Flow) openKeyed(k key, back bool) *packet {
	root, number := outward, uint32(f.opened)
	if back {
		root = homeward
	}
	if f.numbers == nil {
		f.numbers = map[key]uint32{}
	}
	p := f.open(number, root)
	own := &f.keys[f.slot(number)]
	if f.numbers[*own] == number-uint32(len(f.ring)) {
		delete(f.numbers, *own)
	}
	*own, f.numbers[k] = k, number
	return p
}
