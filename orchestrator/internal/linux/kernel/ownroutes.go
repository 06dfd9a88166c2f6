//go:build linux

package kernel

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"slices"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario/topology"
)

// routeMetric is high, so that routes which users or their daemons add win.
const routeMetric = 4096

func only(ip netip.Addr) netip.Prefix { return netip.PrefixFrom(ip, ip.BitLen()) }

// versions has false for IPv4, and true for IPv6 if the mesh routes that.
func (m *Mesh) versions() []bool {
	if m.topology.Routing.IPv6 {
		return []bool{false, true}
	}
	return []bool{false}
}

// subnet returns the prefix of so many bits around an IPv4 address, or its like in IPv6.
func subnet(address mesh.Address, bits int, ipv6 bool) netip.Prefix {
	prefix := netip.PrefixFrom(address.IP(), bits).Masked()
	if ipv6 {
		return topology.TwinPrefix(prefix)
	}
	return prefix
}

// InstallRoutes adds meshlab's own, once the hosts are built.
func (m *Mesh) InstallRoutes(ctx context.Context) error {
	return m.ForEach(ctx, func(h *Host) error {
		if err := cmp.Or(h.addTunnelRoutes(), h.addOwnRoutes(anyPort)); err != nil {
			return fmt.Errorf("cannot add a route: %w", err)
		}
		return nil
	})
}

func (h *Host) addTunnelRoutes() (err error) {
	const meshBits = 11 // with topology.RadioAddress
	for _, ipv6 := range h.mesh.versions() {
		if h.ID == topology.Internet || h.RunsAgent() {
			err = cmp.Or(err, h.addRoute(newRoute(subnet(topology.Address(0), meshBits, ipv6), h.Tunnel)))
		}
		if h.ID != topology.Internet && h.Tunnel != nil {
			err = cmp.Or(err, h.addRoute(newRoute(subnet(mesh.Internet, 32, ipv6), h.Tunnel)))
		}
	}
	return err
}

const anyPort = -1

// addOwnRoutes adds meshlab's routes over one radio or cable, or all that are left after addTunnelRoutes.
func (h *Host) addOwnRoutes(port int) (err error) {
	if h.ID == topology.Internet {
		return nil
	}
	routing := h.mesh.topology.Routing
	onLink := routing.Protocol == topology.NoRouting || routing.Daemon != nil && routing.Daemon.Preset.OnLink
	for i, radio := range h.Radios {
		for _, ipv6 := range h.mesh.versions() {
			if own := h.radioAddress(i); onLink && (port == anyPort || port == i) {
				if ipv6 {
					own = topology.Address(h.ID)
				}
				route := newRoute(subnet(own, 16, ipv6), radio)
				route.Priority, h.routed[i] = route.Priority+i, true
				err = cmp.Or(err, h.addRoute(route))
			}
		}
	}
	maps.DeleteFunc(h.fixed, func(hop plan.Hop, _ bool) bool { return hop.Radio == port })
	for _, r := range h.planned {
		if err == nil && (port == anyPort || !r.hop.Wired() && r.hop.Radio == port) {
			err = h.addPlannedRoutes(r)
		}
	}
	return err
}

// hasOwnRoutes reports whether a port has not lost all that addOwnRoutes gave it.
func (h *Host) hasOwnRoutes(port int) bool {
	if !h.routed[port] {
		return true
	}
	own := &netlink.Route{LinkIndex: h.Radios[port].Index(), Protocol: unix.RTPROT_STATIC}
	left, _ := h.Space.Links.RouteListFiltered(netlink.FAMILY_V4, own, netlink.RT_FILTER_OIF|netlink.RT_FILTER_PROTOCOL)
	return slices.ContainsFunc(left, func(r netlink.Route) bool { return r.Priority >= routeMetric })
}

// addPlannedRoutes also fixes the next hop's MAC address, as the virtual clock has
// no ARP.
func (h *Host) addPlannedRoutes(r plannedRoute) (err error) {
	bare, hop, device := h.mesh.bare(), r.hop, h.Tunnel
	if !hop.Wired() {
		if device, h.routed[hop.Radio] = h.Radios[hop.Radio], true; !bare && !h.fixed[hop] {
			err, h.fixed[hop] = h.fixNeighbour(hop), true
		}
	}
	for _, ipv6 := range h.mesh.versions() {
		route := newRoute(subnet(r.to, r.bits, ipv6), device)
		if !hop.Wired() && !bare {
			if route.Gw, route.Scope = nextHop(hop, ipv6), netlink.SCOPE_UNIVERSE; !ipv6 {
				route.Flags = int(netlink.FLAG_ONLINK)
			}
		}
		err = cmp.Or(err, h.addRoute(route))
	}
	return err
}

func nextHop(hop plan.Hop, ipv6 bool) net.IP {
	if ipv6 {
		return topology.LinkLocal(topology.MAC(hop.Next, hop.NextRadio)).AsSlice()
	}
	return topology.Address(hop.Next).IP().AsSlice()
}

func (h *Host) fixNeighbour(hop plan.Hop) (err error) {
	mac := h.mesh.Network.Addresses.Shown(topology.MAC(hop.Next, hop.NextRadio))
	for _, ipv6 := range h.mesh.versions() {
		neighbour := &netlink.Neigh{LinkIndex: h.Radios[hop.Radio].Index(), IP: nextHop(hop, ipv6), HardwareAddr: mac[:], State: netlink.NUD_PERMANENT}
		err = cmp.Or(err, h.Space.Links.NeighSet(neighbour))
	}
	return err
}

// newRoute names the congestion control, since a namespace's default can only
// be one that the machine allows to everyone.
func newRoute(to netip.Prefix, device *space.Device) *netlink.Route {
	return &netlink.Route{
		Dst: space.Net(to), LinkIndex: device.Index(), Priority: routeMetric, Scope: netlink.SCOPE_LINK, Protocol: unix.RTPROT_STATIC, Congctl: traffic.CongestionControl,
	}
}

func (h *Host) addRoute(route *netlink.Route) error { return h.Space.Links.RouteReplace(route) }
