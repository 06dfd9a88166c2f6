//go:build linux

// Package hub is the kernel's side of the medium "tc": a namespace in which the veth devices of all radios end.
// It implements shaper.Kernel, and knows nothing of radio waves.
//
// A frame leaves its node through HTB, which has the radio's rate and queue. A BPF classifier passes it to the
// ports of those who hear it. There netem, one for each sender and kind of frame, loses and delays it. In a kernel
// without netem the classifier loses frames itself, and only a link's stated delay is kept, by a delayLine.
package hub

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/cilium/ebpf"
	"github.com/cilium/ebpf/rlimit"
	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netlink/nl"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/shaper"
	"meshlab/orchestrator/internal/linux/space"
)

// Hub joins radios.
type Hub struct {
	// Netem says whether the kernel has it.
	Netem bool

	space *space.Namespace
	// firstPort is the interface index of radio 0. The others follow it.
	firstPort      int
	socket         *nl.SocketHandle
	table, numbers *ebpf.Map
	program        *ebpf.Program
	memory         []byte
	cells          []cell
	radios         []radio
	// shaped has what each netem has been set to.
	shaped map[queueKey]shaper.Passage
	lines  map[[2]shaper.Number]*delayLine
	fail   func(error)
}

type radio struct {
	space   *space.Namespace
	link    netlink.Link
	socket  *nl.SocketHandle
	hearers []shaper.Number
}

// New makes a hub for so many radios. It tells fail of errors that come later.
func New(radios int, fail func(error)) (h *Hub, err error) {
	h = &Hub{radios: make([]radio, radios), shaped: map[queueKey]shaper.Passage{}, lines: map[[2]shaper.Number]*delayLine{}, fail: fail}
	if err = h.furnish(); err != nil {
		h.Close()
		return nil, err
	}
	if err = h.load(max(radios, 1)); errors.Is(err, unix.EPERM) {
		err = errors.New("the medium tc loads a BPF program, which needs root; use sudo, or --medium wifi")
	} else if err != nil {
		err = fmt.Errorf("the medium tc needs the BPF of Linux 5.5 or later: %w", err)
	}
	if err != nil {
		h.Close()
		return nil, err
	}
	return h, nil
}

func (h *Hub) furnish() (err error) {
	if h.space, err = space.Create(); err != nil {
		return err
	}
	h.socket, err = openSocket(h.space)
	if err = cmp.Or(err, h.space.Tune("ipv6/conf/default/disable_ipv6=1")); err != nil {
		return err
	}
	h.Netem = h.hasNetem()
	// A spare pair keeps each port's index above its peer's, as the kernel is slow to see the carrier of equals.
	spare, err := h.space.Pair("spare0", "", 1500, h.space, "spare1")
	if err != nil {
		return fmt.Errorf("the medium tc needs root, and the kernel's veth: %w", err)
	}
	last, err := h.space.Links.LinkByName("spare0")
	if err == nil {
		h.firstPort = max(spare, last.Attrs().Index) + 1
	}
	return err
}

func (h *Hub) load(radios int) (err error) {
	const size = unsafe.Sizeof(cell{})
	_ = rlimit.RemoveMemlock() // only old kernels need it
	if h.table, err = ebpf.NewMap(&ebpf.MapSpec{Type: ebpf.Array, KeySize: 4, ValueSize: uint32(size), MaxEntries: uint32(radios * radios), Flags: unix.BPF_F_MMAPABLE}); err != nil {
		return err
	}
	if h.numbers, err = ebpf.NewMap(&ebpf.MapSpec{Type: ebpf.Hash, KeySize: 8, ValueSize: 4, MaxEntries: uint32(radios)}); err != nil {
		return err
	}
	if h.memory, err = unix.Mmap(h.table.FD(), 0, radios*radios*int(size), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED); err != nil {
		return err
	}
	h.cells = unsafe.Slice((*cell)(unsafe.Pointer(&h.memory[0])), radios*radios)
	h.program, err = ebpf.NewProgram(&ebpf.ProgramSpec{Name: "meshlab", Type: ebpf.SchedCLS, License: "Apache-2.0", Instructions: forwarding(int32(radios), int32(h.firstPort), h.table, h.numbers)})
	return err
}

// Close lets go of the namespace, which takes the radios' devices with it.
func (h *Hub) Close() {
	for _, line := range h.lines {
		line.close()
	}
	for _, r := range h.radios {
		if r.socket != nil {
			r.socket.Close()
		}
	}
	if h.socket != nil {
		h.socket.Close()
	}
	if h.space != nil {
		h.space.Close()
	}
	if h.memory != nil {
		_ = unix.Munmap(h.memory)
	}
	_, _, _ = h.program.Close(), h.table.Close(), h.numbers.Close()
}

// Device describes a radio's.
type Device struct {
	Name       string
	MAC        mesh.MAC
	MTU, Queue int
}

// Attach gives a node a radio's device, which is still down. Radios must come in the order of their numbers.
func (h *Hub) Attach(number shaper.Number, node *space.Namespace, d Device) (*space.Device, error) {
	r, port := &h.radios[number], h.firstPort+int(number)
	for _, step := range []func() error{
		func() error {
			index, err := node.Pair(d.Name, d.MAC.String(), d.MTU, h.space, fmt.Sprint("radio", number))
			if err == nil && index != port {
				err = fmt.Errorf("its port has the index %d, not %d", index, port)
			}
			return err
		},
		func() (err error) {
			r.space = node
			r.link, err = node.Links.LinkByName(d.Name)
			return err
		},
		// Or TCP would hand over many segments as one frame.
		func() error { return node.Links.LinkSetGSOMaxSegs(r.link, 1) },
		func() error { return r.addQueue(d.Queue) },
		func() error { return h.addClassifier(port) },
		func() error { return h.numbers.Put(keyOf(d.MAC), uint32(number)) },
	} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("cannot create the device %s, which needs the kernel's veth, sch_htb, sch_ingress and cls_bpf: %w", d.Name, err)
		}
	}
	return &space.Device{Descriptor: -1, Link: r.link}, nil
}

func (h *Hub) cell(from, to shaper.Number) *cell { return &h.cells[int(from)*len(h.radios)+int(to)] }

// SetChannel implements shaper.Kernel.
func (h *Hub) SetChannel(radio shaper.Number, channel mesh.Channel) {
	h.cell(radio, radio).channel.Store(uint32(channel))
}

// SetHearers implements shaper.Kernel. The list is linked from its end, so a frame that walks it meanwhile finds it whole.
func (h *Hub) SetHearers(from shaper.Number, hearers []shaper.Number) {
	next := uint32(0)
	for _, to := range slices.Backward(hearers) {
		h.cell(from, to).next.Store(next)
		next = uint32(to) + 1
	}
	h.cell(from, from).next.Store(next)
	for _, to := range h.radios[from].hearers {
		if _, stays := slices.BinarySearch(hearers, to); !stays {
			h.cell(from, to).unicast.Store(0)
		}
	}
	h.radios[from].hearers = hearers
}

// SetLink implements shaper.Kernel.
func (h *Hub) SetLink(from, to shaper.Number, unicast, broadcast shaper.Passage) {
	threshold := func(class uint32, p shaper.Passage) uint32 {
		if h.Netem && p.Loss < 1 {
			h.check(h.setNetem(queueKey{to, class}, p))
			return always
		}
		return uint32((1 - p.Loss) * always)
	}
	if !h.Netem {
		h.check(h.setLatency(from, to, unicast.Latency))
	}
	h.cell(from, to).unicast.Store(threshold(classOf(from), unicast))
	h.cell(from, to).broadcast.Store(threshold(classOf(from)+1, broadcast))
}

// Sent implements shaper.Kernel.
func (h *Hub) Sent(radio shaper.Number) (unicast int64, broadcast shaper.Tally) {
	broadcast, unicast = h.Carried(radio, radio)
	return unicast, broadcast
}

// Carried implements shaper.Kernel.
func (h *Hub) Carried(from, to shaper.Number) (offered shaper.Tally, passed int64) {
	c := h.cell(from, to)
	return shaper.Tally{Frames: c.frames.Load(), Bytes: c.bytes.Load()}, c.passed.Load()
}

// Received implements shaper.Kernel.
func (h *Hub) Received(number shaper.Number) int64 {
	link, err := h.space.Links.LinkByIndex(h.firstPort + int(number))
	if err != nil || link.Attrs().Statistics == nil {
		return 0
	}
	return int64(link.Attrs().Statistics.TxPackets)
}

// check passes over a device that a program in a node has deleted.
func (h *Hub) check(err error) {
	if err != nil && !errors.Is(err, unix.ENODEV) {
		h.fail(fmt.Errorf("cannot shape a radio's traffic: %w", err))
	}
}
