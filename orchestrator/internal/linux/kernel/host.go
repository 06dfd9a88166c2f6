//go:build linux

package kernel

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"slices"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// The names of a host's devices, beside those of its ports.
const (
	wireDevice  = "eth0"
	AgentDevice = "mesh0"
)

// Host is the network namespace of a node, or of Internet.
type Host struct {
	ID   topology.NodeID
	Name string
	Node *network.Node
	// Space must be set before Build.
	Space *space.Namespace
	// Radios carry the kernel's own frames.
	Radios []*space.Device
	// Tunnel carries IP packets to and from the agent, or else the wire. A host with neither has none.
	Tunnel *space.Device
	// Table has the kernel's routes as they were last read.
	Table Table

	mesh    *Mesh
	planned []plannedRoute
	// reported has the routes that the observer knows.
	reported map[topology.NodeID]mesh.Route
	// fixed has the hops whose MAC address meshlab has set, and routed the ports that it has added routes to.
	fixed  map[plan.Hop]bool
	routed map[int]bool
}

// Settings are every host's. A relay sends packets back out of the interface that they came in by, and all
// its interfaces have one address. Only IPv6's chatter at start-up is turned off.
var Settings = []string{
	"ipv4/ip_forward=1", "ipv4/ip_default_ttl=64", "ipv4/tcp_no_metrics_save=1",
	"ipv4/conf/all/rp_filter=0", "ipv4/conf/default/rp_filter=0",
	"ipv4/conf/all/send_redirects=0", "ipv4/conf/default/send_redirects=0",
	"ipv4/conf/all/accept_redirects=0", "ipv4/conf/default/accept_redirects=0",
	"ipv6/conf/all/forwarding=1", "ipv6/conf/default/disable_ipv6=0",
	"ipv6/conf/all/accept_dad=0", "ipv6/conf/default/accept_dad=0", "ipv6/conf/default/router_solicitations=0",
	"ipv4/conf/all/arp_notify=1", "ipv6/conf/all/keep_addr_on_down=1",
}

// RunsAgent reports whether the host routes by a built-in protocol, and not by its kernel's table.
func (h *Host) RunsAgent() bool {
	return h.ID != topology.Internet && h.mesh.topology.Routing.Config != nil
}

// Build applies Settings and some more, and brings up the devices with their addresses.
func (h *Host) Build(addPort func(index int) (*space.Device, error), more ...string) error {
	settings := append(slices.Clip(Settings), fmt.Sprintf("ipv4/ping_group_range=%d %[1]d", os.Getegid()))
	if h.mesh.topology.Routing.IPv6 {
		settings = append(settings, "ipv6/conf/lo/disable_ipv6=0", "ipv6/conf/all/ndisc_notify=1")
	}
	loopback := &netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: 1}}
	if err := errors.Join(h.Space.Tune(append(settings, more...)...), h.Space.Links.LinkSetUp(loopback)); err != nil {
		return err
	}
	for i := range h.Node.Ports() {
		device, err := addPort(i)
		if err != nil {
			return err
		}
		if h.Radios = append(h.Radios, device); h.addressed() {
			err = h.address(device, h.radioAddress(i), !h.RunsAgent())
		}
		if err := cmp.Or(err, h.Space.Links.LinkSetUp(device.Link)); err != nil {
			return err
		}
	}
	return h.buildTunnel()
}

// AddTAP makes the device of a port whose frames pass through the model.
func (h *Host) AddTAP(index int) (*space.Device, error) {
	mac := h.Node.Ports()[index].MAC()
	return h.Space.AddDevice(h.PortName(index), mac[:], h.mesh.PortMTU())
}

// PortName returns the name of a port's device.
func (h *Host) PortName(index int) string { return h.mesh.topology.Nodes[h.ID].PortName(index) }

// Blame names the host in an error.
func (h *Host) Blame(err error) error {
	if err != nil {
		return fmt.Errorf("node %q: %w", h.Name, err)
	}
	return nil
}

func (h *Host) buildTunnel() (err error) {
	name := wireDevice
	if h.RunsAgent() {
		name = AgentDevice
	} else if h.ID != topology.Internet && !h.mesh.topology.Nodes[h.ID].Gateway {
		return nil
	}
	if h.Tunnel, err = h.Space.AddDevice(name, nil, h.mesh.mtu()); err != nil {
		return err
	}
	settings := []string{"ipv6/conf/" + name + "/disable_ipv6=1"}
	if h.mesh.topology.Routing.IPv6 { // it needs no link-local address
		settings = []string{"ipv6/conf/" + name + "/addr_gen_mode=1", "ipv6/conf/" + name + "/disable_ipv6=0"}
	}
	if err := h.Space.Tune(settings...); err != nil {
		return err
	}
	return cmp.Or(h.address(h.Tunnel, topology.Address(h.ID), true), h.Space.Links.LinkSetUp(h.Tunnel.Link))
}

// addressed reports whether the radios have the node's addresses.
func (h *Host) addressed() bool { return !h.mesh.Bridges() }

func (h *Host) radioAddress(radio int) mesh.Address {
	if d := h.mesh.topology.Routing.Daemon; d != nil && d.Preset.OwnAddresses {
		return topology.RadioAddress(h.ID, radio)
	}
	return topology.Address(h.ID)
}

// address gives a device an IPv4 address and, if the mesh routes IPv6 over it, the host's address of that.
func (h *Host) address(device *space.Device, own mesh.Address, carriesIPv6 bool) error {
	err := h.Space.Links.AddrAdd(device.Link, &netlink.Addr{IPNet: space.Net(netip.PrefixFrom(own.IP(), 16)), Flags: unix.IFA_F_NOPREFIXROUTE})
	if err == nil && carriesIPv6 && h.mesh.topology.Routing.IPv6 {
		err = h.Space.Links.AddrAdd(device.Link, &netlink.Addr{IPNet: space.Net(only(topology.Address6(h.ID))), Flags: unix.IFA_F_NOPREFIXROUTE | unix.IFA_F_NODAD})
	}
	return err
}

// Devices returns the tunnel and the radios.
func (h *Host) Devices() []*space.Device {
	if h.Tunnel == nil {
		return h.Radios
	}
	return append([]*space.Device{h.Tunnel}, h.Radios...)
}

// Close lets go of the devices and the namespace.
func (h *Host) Close() {
	for _, device := range h.Devices() {
		device.Close()
	}
	if h.Space != nil {
		h.Space.Close()
	}
}
