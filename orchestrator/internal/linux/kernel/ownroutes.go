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
	if ipv6 {
		return netip.PrefixFrom(topology.Twin(address.IP()), topology.Prefix6.Bits()+bits).Masked()
	}
	return netip.PrefixFrom(address.IP(), bits).Masked()
}

// InstallRoutes adds meshlab's own, once the hosts are built. Fixed routes lead only to the ends of a run's flows,
// unless all are asked for.
func (m *Mesh) InstallRoutes(ctx context.Context, all bool) error {
	if protocol := m.topology.Routing.Protocol; protocol == topology.Static || protocol == topology.NoRouting {
		m.planned = plan.NewRoutes(m.topology, m.Network.Medium)
		m.destinations = m.findDestinations(all)
	}
	for _, to := range m.destinations {
		if gateway, ok := m.planned.Gateway(to); ok {
			m.Network.Claim(gateway, to)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	for _, h := range m.hosts {
		if err := cmp.Or(h.addTunnelRoutes(), h.addOwnRoutes(anyPort)); err != nil {
			return fmt.Errorf("node %q: cannot add a route: %w", h.Name, err)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// findDestinations returns the hosts that need routes to them.
func (m *Mesh) findDestinations(all bool) []topology.NodeID {
	if m.standing || all && m.topology.Routing.Protocol == topology.Static {
		return m.topology.Hosts()
	}
	var ends []topology.NodeID
	for _, flow := range m.flows {
		ends = append(ends, flow.From, flow.To)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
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
	for _, to := range h.mesh.destinations {
		if hop, ok := h.mesh.planned.Next(h.ID, to); ok && err == nil && (port == anyPort || !hop.Wired() && hop.Radio == port) {
			err = h.addPlannedRoutes(to, hop)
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
// no ARP. Only a standing lab with no routing is left to ARP, like a bare radio.
func (h *Host) addPlannedRoutes(to topology.NodeID, hop plan.Hop) (err error) {
	bare := h.mesh.topology.Routing.Protocol == topology.NoRouting && h.mesh.standing
	device := h.Tunnel
	switch {
	case hop.Wired():
	case bare && hop.Radio == 0:
		return nil
	default:
		if device, h.routed[hop.Radio] = h.Radios[hop.Radio], true; !bare && !h.fixed[hop] {
			err, h.fixed[hop] = h.fixNeighbour(hop), true
		}
	}
	for _, ipv6 := range h.mesh.versions() {
		route := newRoute(only(topology.IP(to, ipv6)), device)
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
