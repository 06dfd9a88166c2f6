//go:build linux

package daemons

import (
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/scenario/topology"
)

// The kernel sends the first request of ARP or neighbour discovery, and answers those of others, at once. All that
// it would do later is done here in model time, with Linux's default times, and its own entries are kept permanent.
const (
	retransmitTime, probes = time.Second, 3
	firstProbeDelay        = 5 * time.Second
	// baseReachableTime is the mean of a time between half of it and one and a half.
	baseReachableTime = 30 * time.Second
)

// patientNeighbours returns the settings under which the kernel never asks twice.
func patientNeighbours(device string) []string {
	return []string{
		fmt.Sprintf("ipv4/neigh/%s/retrans_time_ms=%d", device, never.Milliseconds()), fmt.Sprintf("ipv6/neigh/%s/retrans_time_ms=%d", device, never.Milliseconds()),
	}
}

type neighbour struct {
	port int
	// own is the address from which the host asks for ip.
	ip, own netip.Addr
	// mac is mesh.Broadcast until it is known.
	mac mesh.MAC
	// stale is when it has to be asked again, if it is still in use.
	stale mesh.Instant
	asked int
	timer *event.Timer
}

// query is a message of ARP or neighbour discovery. A request asks for target, and an answer gives sender's.
type query struct {
	request        bool
	sender, target netip.Addr
}

const arpSize, arpRequest = 28, 1

func parseQuery(frame []byte) (q query, ok bool) {
	const targetAt, leastSize = 8, 24
	body := frame[phy.EthernetHeader:]
	if etherType(frame) == kernel.TypeARP && len(body) >= arpSize {
		return query{order.Uint16(body[6:]) == arpRequest, netip.AddrFrom4([4]byte(body[14:])), netip.AddrFrom4([4]byte(body[24:]))}, true
	}
	p, ok := kernel.ParsePacket6(body)
	if !ok || etherType(frame) != kernel.TypeIPv6 || p.NextHeader() != unix.IPPROTO_ICMPV6 || len(p.Payload()) < leastSize {
		return q, false
	}
	about := netip.AddrFrom16([16]byte(p.Payload()[targetAt:]))
	if p.Payload()[0] == solicitation {
		return query{true, p.Source(), about}, true
	}
	return query{false, about, p.Destination()}, p.Payload()[0] == advertisement
}

func (h *host) neighbour(port int, ip netip.Addr) *neighbour {
	if i := slices.IndexFunc(h.neighbours, func(n *neighbour) bool { return n.port == port && n.ip == ip }); i >= 0 {
		return h.neighbours[i]
	}
	return nil
}

// noteSent takes a frame that the kernel has sent.
func (h *host) noteSent(port int, frame []byte) {
	to := mesh.MAC(frame)
	q, isQuery := parseQuery(frame)
	if !isQuery {
		for _, n := range h.neighbours {
			if n.mac == to && n.port == port && !to.IsGroup() && n.ip.Is4() == (etherType(frame) == mesh.TypeIPv4) && n.stale <= h.mesh.events.Now() && !n.timer.Pending() {
				n.timer.After(firstProbeDelay)
			}
		}
		return
	}
	if q.sender == q.target || q.sender.IsUnspecified() || q.target.IsUnspecified() || !q.request && to.IsGroup() { // it only announces an address
		return
	}
	n := h.neighbour(port, q.target)
	if n == nil {
		n = &neighbour{port: port, ip: q.target, own: q.sender, mac: mesh.Broadcast}
		n.timer = h.mesh.events.NewTimer(func() { h.ask(n) })
		h.neighbours = append(h.neighbours, n)
	}
	if q.request {
		n.mac, n.asked = mesh.Broadcast, 1
		n.timer.After(retransmitTime)
	} else { // in answering, the kernel has made an entry for the asker
		h.fix(n, to)
	}
}

// noteReceived takes a frame before the kernel does.
func (h *host) noteReceived(port int, frame []byte) {
	q, isQuery := parseQuery(frame)
	if !isQuery {
		return
	}
	n, from := h.neighbour(port, q.sender), mesh.MAC(frame[len(mesh.MAC{}):])
	if n == nil {
		return
	}
	if !q.request || n.mac != from {
		n.asked = 0
		n.timer.Stop()
	}
	if !q.request {
		share := 0.5 + h.seed.Named("reachable").Numbered(int64(h.mesh.events.Now())).Uniform()
		n.stale = h.mesh.events.Now().Add(time.Duration(share * float64(baseReachableTime)))
	}
	if n.mac != from {
		h.fix(n, from)
	}
}

func (h *host) entry(n *neighbour) *netlink.Neigh {
	return &netlink.Neigh{LinkIndex: h.Radios[n.port].Index(), IP: n.ip.AsSlice(), HardwareAddr: n.mac[:], State: netlink.NUD_PERMANENT}
}

// fix also has the kernel send what has waited for the address.
func (h *host) fix(n *neighbour, mac mesh.MAC) {
	n.mac = mac
	_ = h.Space.Links.NeighSet(h.entry(n)) // it fails if a program has deleted the device
}

// ask sends a request, or gives the neighbour up. The kernel then drops what has waited, and says so by ICMP.
func (h *host) ask(n *neighbour) {
	if n.asked++; n.asked > probes {
		h.neighbours = slices.DeleteFunc(h.neighbours, func(other *neighbour) bool { return other == n })
		_ = h.Space.Links.NeighDel(h.entry(n))
		h.collect()
		h.machine.Nudge()
		return
	}
	n.timer.After(retransmitTime)
	h.SendFrame(n.port, n.request(h.mesh.Network.Addresses.Shown(topology.MAC(h.ID, n.port))))
}

func (n *neighbour) request(from mesh.MAC) []byte {
	to := n.mac
	if n.ip.Is4() {
		const ethernetAndIPv4 = "\x00\x01\x08\x00\x06\x04"
		return slices.Concat(to[:], from[:], order.AppendUint16(nil, uint16(kernel.TypeARP)), order.AppendUint16([]byte(ethernetAndIPv4), arpRequest), from[:], n.own.AsSlice(), make([]byte, len(to)), n.ip.AsSlice())
	}
	const linkLocalHops, sourceOption = 255, "\x01\x01"
	destination := n.ip
	if ip := n.ip.As16(); to.IsGroup() { // RFC 4291, 2.7.1, and RFC 2464, 7
		destination, to = netip.AddrFrom16([16]byte{0xff, 2, 11: 1, 0xff, ip[13], ip[14], ip[15]}), mesh.MAC{0x33, 0x33, 0xff, ip[13], ip[14], ip[15]}
	}
	body := slices.Concat([]byte{solicitation, 7: 0}, n.ip.AsSlice(), []byte(sourceOption), from[:])
	return slices.Concat(to[:], from[:], order.AppendUint16(nil, uint16(kernel.TypeIPv6)), sealed(kernel.NewPacket6(n.own, destination, 0, linkLocalHops, unix.IPPROTO_ICMPV6, body)))
}
