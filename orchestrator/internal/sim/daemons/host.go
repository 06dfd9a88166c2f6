//go:build linux

package daemons

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/sim/guest"
)

// host implements network.Host and guest.Host.
type host struct {
	*kernel.Host
	mesh    *Mesh
	machine *guest.Machine
	seed    random.Seed
	arrive  func(mesh.Packet)

	// outlets are the descriptors on which the kernel may have something, and takers has a function for each.
	outlets []unix.PollFd
	takers  []func(data []byte)
	// sockets are meshlab's own inside the host, and raw has those of them that flows are sent through, by family.
	sockets []int
	raw     map[int]int

	neighbours []*neighbour
	// lastID is that of the latest IP packet that the host has made.
	lastID uint32
	// routesChanged is set until they have been read, which routePause may hold back.
	routesChanged bool
	routePause    *event.Timer
	// ending counts the commands of the node's last life that are still there, and then is what waits for them.
	ending int
	then   func()
	boots  int64
}

func (m *Mesh) newHost(id topology.NodeID) *host {
	h := &host{Host: m.Host(id), mesh: m, raw: map[int]int{}}
	h.machine, h.seed, h.routePause = m.world.NewMachine(h.Name, h), m.run.Seed.Named("daemon").Named(h.Name), m.events.NewTimer(h.readRoutes)
	return h
}

func (h *host) build() (err error) {
	if h.Space, err = space.Create(); err != nil {
		return err
	}
	if err := h.Build(h.AddTAP, steadySettings(h.seed)...); err != nil {
		return err
	}
	var settings []string
	for port, device := range h.Radios {
		settings = append(settings, patientNeighbours(h.PortName(port))...)
		h.watch(device.Descriptor, func(frame []byte) { h.takeFrame(port, bytes.Clone(frame)) })
	}
	if h.Tunnel != nil {
		h.watch(h.Tunnel.Descriptor, func(packet []byte) {
			if packet = bytes.Clone(packet); h.steady(packet) {
				h.SendPacket(packet)
			}
		})
	}
	return h.Space.Tune(settings...)
}

func (h *host) watch(fd int, take func([]byte)) {
	h.outlets, h.takers = append(h.outlets, unix.PollFd{Fd: int32(fd), Events: unix.POLLIN}), append(h.takers, take)
}

func (h *host) openSocket(family, protocol int) (fd int, err error) {
	if fd, err = h.Space.Socket(family, unix.SOCK_RAW, protocol); err == nil {
		h.sockets = append(h.sockets, fd)
	}
	return fd, err
}

// collect takes all that the kernel has sent. It has done so by the end of the call that gave it cause to.
func (h *host) collect() {
	for guest.Ready(h.outlets) {
		i := slices.IndexFunc(h.outlets, func(fd unix.PollFd) bool { return fd.Revents != 0 })
		switch n, err := unix.Read(int(h.outlets[i].Fd), h.mesh.buffer[:]); {
		case err == nil || errors.Is(err, unix.ENOBUFS): // netlink has had more to say than there was room for
			h.takers[i](h.mesh.buffer[:max(n, 0)])
		case !errors.Is(err, unix.EINTR): // a program has deleted the device, or set it down
			h.outlets[i].Fd = -h.outlets[i].Fd
			defer func() { h.outlets[i].Fd = -h.outlets[i].Fd }()
		}
	}
}

func (h *host) takeFrame(port int, frame []byte) {
	if len(frame) >= phy.EthernetHeader && (!carriesIP(frame) || h.steady(frame[phy.EthernetHeader:])) {
		h.noteSent(port, frame)
		h.SendFrame(port, frame)
	}
}

// Receive implements network.Host.
func (h *host) Receive(port int, frame mesh.Reception) {
	data := h.Frame(nil, frame)
	if !carriesIP(data) || !h.takeFlow(frame.Payload) {
		h.noteReceived(port, data)
		h.handOver(h.Radios[port], data)
	}
}

// Deliver implements network.Host.
func (h *host) Deliver(packet mesh.Packet) {
	if data := h.Unpack(packet); !h.takeFlow(data) {
		h.handOver(h.Tunnel, data)
	}
}

func (h *host) handOver(device *space.Device, data []byte) {
	_, _ = unix.Write(device.Descriptor, data) // it fails if a program has set the device down
	h.collect()
	h.machine.Nudge()
}

// follow has the host's routes and devices looked at whenever its programs change them.
func (h *host) follow() error {
	fd, err := h.openSocket(unix.AF_NETLINK, unix.NETLINK_ROUTE)
	if err != nil {
		return err
	}
	h.watch(fd, func(message []byte) {
		const typeAt = 4
		if h.routesChanged = true; len(message) < unix.NLMSG_HDRLEN || binary.NativeEndian.Uint16(message[typeAt:]) == unix.RTM_NEWLINK {
			if err := h.FollowPorts(); err != nil {
				h.mesh.Warn(err.Error())
			}
		}
	})
	return unix.Bind(fd, &unix.SockaddrNetlink{Family: unix.AF_NETLINK, Groups: kernel.RouteGroups})
}

// readRoutes does so if they have changed, and have not just been read.
func (h *host) readRoutes() {
	if !h.routesChanged || h.routePause.Pending() || h.ID == topology.Internet {
		return
	}
	var err error
	if h.Table, err = h.ReadRoutes(); err != nil {
		h.mesh.Fail(h.Blame(fmt.Errorf("cannot read its routes: %w", err)))
	}
	h.routesChanged = false
	h.routePause.After(h.mesh.RoutePause())
	h.ReportRoutes()
}

// Ran implements guest.Host.
func (h *host) Ran() {
	h.collect()
	h.readRoutes()
}

// Enter implements guest.Host.
func (h *host) Enter(f func() error) error { return h.Space.Do(f) }

// Logged implements guest.Host.
func (h *host) Logged(line string) { h.mesh.Network.Observer.Logged(h.ID, line) }

// Unrepeatable implements guest.Host.
func (h *host) Unrepeatable(what string) {
	if !h.mesh.named[what] { // most nodes do the same
		h.mesh.named[what] = true
		h.mesh.Problem(fmt.Sprintf("node %q: %s; virtual time does not cover that, so the run may not repeat", h.Name, what))
	}
}

func (h *host) close() {
	for _, fd := range h.sockets {
		_ = unix.Close(fd)
	}
	h.Close()
}
