//go:build linux

package supervisor

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/linux/space"
)

// host is a node's namespace. It implements network.Host.
type host struct {
	*kernel.Host
	lab   *lab
	group *pace.Group
	// container is the id of the node's, under Docker.
	container string
	// ended has a channel for each service, closed when its latest process has ended.
	ended []chan struct{}
	marks [][2]airtimeMark
	// problems are those of its commands, since it last booted.
	problems []string

	// sockets are those that the lab has opened inside, its agent's included.
	sockets map[int]bool
}

func (h *host) build() (err error) {
	if h.container == "" {
		if h.Space, err = space.Create(); err != nil {
			return err
		}
	}
	var settings []string
	// Nothing in such a node uses IPv6, and without its chatter the run begins as it does in virtual time.
	if h.RunsAgent() && h.lab.record.Temporary && h.Software().Run == nil {
		settings = []string{"ipv6/conf/default/disable_ipv6=1"}
	}
	return errors.Join(h.Space.Mark(h.lab.record.Label), h.Build(h.addPort, settings...))
}

// attach joins a host that has been built to the loop.
func (h *host) attach() (err error) {
	h.sockets = map[int]bool{}
	h.Node.KeepStations()
	if h.group, err = h.lab.loop.NewGroup(); err != nil {
		return err
	}
	for i, device := range h.Radios {
		if device.Descriptor >= 0 {
			err = cmp.Or(err, h.connect(device, func(frame []byte) { h.SendFrame(i, frame) }))
		} else if h.lab.Sorter != nil {
			err = cmp.Or(err, h.countInKernel(device.Index()))
		}
	}
	if h.Tunnel != nil {
		err = cmp.Or(err, h.connect(h.Tunnel, h.SendPacket))
	}
	return errors.Join(err, h.serveNode())
}

func (h *host) describe() state.Node {
	node := state.Node{Node: h.Furnishing(), Container: h.container}
	if h.Space != nil {
		node.Namespace = h.Space.Descriptor()
	}
	return node
}

// connect reads a device from now on.
func (h *host) connect(device *space.Device, take func(data []byte)) error {
	return h.group.Watch(device.Descriptor, pace.Readable, func() {
		const mostAtOnce = 16
		for range mostAtOnce {
			n, err := pace.Read(device.Descriptor, h.lab.buffer[:])
			if errors.Is(err, unix.EBADFD) { // a program has deleted the device
				h.group.Forget(device.Descriptor)
			}
			if err != nil {
				return
			}
			if take(bytes.Clone(h.lab.buffer[:n])); !h.backlogged() {
				return
			}
			h.lab.loop.Rest(h.group)
		}
	})
}

// backlogged reports whether a further frame would wait for long in any of the node's queues. With classes it might not.
func (h *host) backlogged() bool {
	const deep = 32
	return h.lab.plain && len(h.Radios) > 0 && !slices.ContainsFunc(h.Node.Ports(), func(p air.Port) bool { return p.QueueLength() < deep })
}

// discardFrames drops what the kernel has sent while the lab was being built. It would all go on the air at once.
func (h *host) discardFrames() {
	for _, device := range h.Radios {
		for n := 1; n > 0; {
			n, _ = unix.Read(device.Descriptor, h.lab.buffer[:])
		}
	}
}

func (h *host) close() {
	for fd := range h.sockets {
		// A socket with data to send would keep the namespace alive for minutes.
		_ = unix.SetsockoptLinger(fd, unix.SOL_SOCKET, unix.SO_LINGER, &unix.Linger{Onoff: 1})
		h.closeSocket(fd)
	}
	if h.group != nil {
		h.group.Close()
	}
	h.Close()
}

func (h *host) closeSocket(fd int) {
	delete(h.sockets, fd)
	h.group.Forget(fd)
	_ = unix.Close(fd)
}
