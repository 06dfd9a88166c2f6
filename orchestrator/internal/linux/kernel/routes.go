//go:build linux

package kernel

import (
	"cmp"
	"net"
	"net/netip"
	"slices"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/batman"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Route is how the kernel forwards to one host. Its Port is negative for a device that is no radio or cable.
type Route struct {
	converge.Step
	// Next is the next hop's name, or else its address.
	Next   string
	Device string
	// own marks a route that meshlab has added, and subnet one of those that only says where to ask by ARP.
	own, subnet bool
}

// Table has a host's routes.
type Table map[converge.Target]Route

// RouteGroups are those of rtnetlink that tell of a change of routes.
const RouteGroups = unix.RTMGRP_IPV4_ROUTE | unix.RTMGRP_IPV6_ROUTE | unix.RTMGRP_LINK

// ReadRoutes takes them from all tables, since daemons have their own. It may run on any goroutine.
func (h *Host) ReadRoutes() (Table, error) {
	family := netlink.FAMILY_V4
	if h.mesh.topology.Routing.IPv6 {
		family = netlink.FAMILY_ALL
	}
	all, err := h.Space.Links.RouteListFiltered(family, &netlink.Route{Table: unix.RT_TABLE_UNSPEC}, netlink.RT_FILTER_TABLE)
	return h.Resolve(all), err
}

// Resolve finds the route with the longest prefix to each host.
func (h *Host) Resolve(all []netlink.Route) Table {
	type entry struct {
		prefix netip.Prefix
		*netlink.Route
	}
	t, routes := h.mesh.topology, Table{}
	var entries []entry
	for i, r := range all {
		if r.Dst != nil && slices.Contains([]int{unix.RTN_UNICAST, unix.RTN_UNREACHABLE, unix.RTN_BLACKHOLE, unix.RTN_PROHIBIT}, r.Type) {
			bits, _ := r.Dst.Mask.Size()
			entries = append(entries, entry{netip.PrefixFrom(addressOf(r.Dst.IP), bits), &all[i]})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(b.prefix.Bits()-a.prefix.Bits(), cmp.Compare(a.Priority, b.Priority))
	})
	names := map[int]string{}
	for _, e := range entries {
		ipv6 := e.prefix.Addr().Is6()
		var hosts []topology.NodeID
		if id, known := t.HostWith(e.prefix.Addr()); !e.prefix.IsSingleIP() {
			hosts = t.Hosts()
		} else if known {
			hosts = []topology.NodeID{id}
		}
		for _, id := range hosts {
			to := converge.Target{Host: id, IPv6: ipv6}
			if _, taken := routes[to]; !taken && id != h.ID && e.prefix.Contains(topology.IP(id, ipv6)) {
				routes[to] = h.describeRoute(e.Route, id, e.prefix.IsSingleIP(), names)
			}
		}
	}
	if h.mesh.Bridges() {
		h.descend(routes)
	}
	return routes
}

func addressOf(ip net.IP) netip.Addr {
	address, _ := netip.AddrFromSlice(ip)
	return address.Unmap()
}

func (h *Host) describeRoute(r *netlink.Route, to topology.NodeID, single bool, names map[int]string) Route {
	if r.Type != unix.RTN_UNICAST {
		return Route{}
	}
	own := r.Protocol == unix.RTPROT_STATIC && r.Priority >= routeMetric && r.Priority < routeMetric+max(1, len(h.Radios))
	found := Route{Step: converge.Step{Via: to, Way: converge.Open}, own: own, subnet: own && !single && h.mesh.topology.Routing.Protocol != topology.Static}
	index, gateway, other := r.LinkIndex, r.Gw, r.Via
	if len(r.MultiPath) > 0 {
		index, gateway, other = r.MultiPath[0].LinkIndex, r.MultiPath[0].Gw, r.MultiPath[0].Via
	}
	if via, ok := other.(*netlink.Via); ok { // an IPv6 next hop for IPv4
		gateway = via.Addr
	}
	if gateway != nil {
		found.Via, found.Next = h.mesh.neighbourAt(addressOf(gateway)), gateway.String()
	}
	if found.Via != converge.Unknown {
		found.Next = h.mesh.topology.NameOf(found.Via)
	}
	switch found.Port = h.portOf(index); {
	case found.Port >= 0:
		found.Device = h.PortName(found.Port)
	case h.Tunnel != nil && h.Tunnel.Index() == index:
		found.Via, found.Device = topology.Internet, wireDevice
	default:
		if found.Device = h.deviceName(index, names); found.Device != batman.Device || !h.mesh.Bridges() {
			found.Via = converge.Unknown
		}
	}
	if found.subnet || len(r.MultiPath) > 1 {
		found.Way = converge.Unsure
	}
	return found
}

func (h *Host) portOf(index int) int {
	return slices.IndexFunc(h.Radios, func(d *space.Device) bool { return d.Index() == index })
}

func (h *Host) deviceName(index int, names map[int]string) string {
	if _, known := names[index]; !known {
		if link, err := h.Space.Links.LinkByIndex(index); err == nil {
			names[index] = link.Attrs().Name
		}
	}
	return names[index]
}

// descend replaces the routes into batman-adv's device with its own. Whether it knows its originators' clients
// too, only an echo tells.
func (h *Host) descend(routes Table) {
	below := map[topology.NodeID]Route{}
	_ = h.Space.Do(func() error {
		for _, r := range batman.Routes() {
			to, via, port := h.mesh.ownerOf(r.To), h.mesh.ownerOf(r.Via), h.portOf(r.Interface)
			if _, taken := below[to]; !taken && via != converge.Unknown && port >= 0 {
				below[to] = Route{Step: converge.Step{Via: via, Port: port, Way: converge.Unsure}, Next: h.mesh.topology.NameOf(via), Device: h.PortName(port)}
			}
		}
		return nil
	})
	for to, r := range routes {
		if r.Device == batman.Device {
			routes[to] = below[r.Via]
		}
	}
}

// neighbourAt returns the host that has an address, or converge.Unknown.
func (m *Mesh) neighbourAt(ip netip.Addr) topology.NodeID {
	if id, known := m.topology.HostWith(ip); known {
		return id
	}
	b := ip.As16()
	if mac := (mesh.MAC{b[8] ^ 2, b[9], b[10], b[13], b[14], b[15]}); topology.LinkLocal(mac) == ip {
		return m.ownerOf(mac)
	}
	return converge.Unknown
}

func (m *Mesh) ownerOf(mac mesh.MAC) topology.NodeID {
	if id, changed := m.owners.Load(mac); changed {
		return id.(topology.NodeID)
	}
	if id, known := m.topology.NodeAt(topology.AddressOf(mac)); known && id != topology.Internet {
		return id
	}
	return converge.Unknown
}

// To returns the route that stands for a host: that of IPv4, or else that of IPv6.
func (routes Table) To(id topology.NodeID) (Route, bool) {
	for _, ipv6 := range []bool{false, true} {
		if r := routes[converge.Target{Host: id, IPv6: ipv6}]; r.Way > converge.Closed && !r.subnet {
			return r, true
		}
	}
	return Route{}, false
}
