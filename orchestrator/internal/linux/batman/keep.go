//go:build linux

package batman

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netlink/nl"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Node says how to set one up.
type Node struct {
	// Algorithm is "iv" or "v".
	Algorithm string
	Interval  time.Duration
	Radios    []string
	Gateway   bool
	Address   netip.Addr
	IPv6      bool
}

// A Device's MAC address is this and the node's IPv4 address, so that a gateway can be found by it.
var macPrefix = []byte{0xba, 0x7a}

// Keep has the node in the mesh until ctx is done. batman-adv only chooses a gateway, and leaves the route through
// it to DHCP. Keep stands in for that.
func Keep(ctx context.Context, n Node) error {
	remove()
	defer remove()
	s, err := n.create()
	if err != nil {
		return err
	}
	var routed netip.Addr
	for {
		if gateway := s.gateway(); !n.Gateway && gateway != routed && n.routeVia(s, gateway) == nil {
			if routed = gateway; gateway.IsValid() {
				fmt.Println("the gateway is", gateway)
			}
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(200 * time.Millisecond):
		}
	}
}

func remove() {
	if link, err := netlink.LinkByName(Device); err == nil {
		_ = netlink.LinkDel(link)
	}
}

// addDevice says what the netlink package cannot: the algorithm.
func addDevice(algorithm string, mac []byte) error {
	const nameOfAlgorithm = 1
	request := nl.NewNetlinkRequest(unix.RTM_NEWLINK, unix.NLM_F_CREATE|unix.NLM_F_EXCL|unix.NLM_F_ACK)
	info := nl.NewRtAttr(unix.IFLA_LINKINFO, nil)
	info.AddRtAttr(nl.IFLA_INFO_KIND, nl.NonZeroTerminated("batadv"))
	info.AddRtAttr(nl.IFLA_INFO_DATA, nil).AddRtAttr(nameOfAlgorithm, nl.ZeroTerminated(algorithm))
	request.AddData(nl.NewIfInfomsg(unix.AF_UNSPEC))
	request.AddData(nl.NewRtAttr(unix.IFLA_IFNAME, nl.ZeroTerminated(Device)))
	request.AddData(nl.NewRtAttr(unix.IFLA_ADDRESS, mac))
	request.AddData(info)
	if _, err := request.Execute(unix.NETLINK_ROUTE, 0); errors.Is(err, unix.EOPNOTSUPP) {
		return errors.New(`the kernel has no batman-adv; try "modprobe batman-adv"`)
	} else if err != nil {
		return fmt.Errorf("cannot create %s with %s, which the module may lack: %w", Device, algorithm, err)
	}
	return nil
}

func (n Node) create() (s session, err error) {
	algorithm := "BATMAN_" + strings.ToUpper(n.Algorithm)
	if err := addDevice(algorithm, append(bytes.Clone(macPrefix), n.Address.AsSlice()...)); err != nil {
		return s, err
	}
	if s, err = open(); err != nil {
		return s, err
	}
	if about, err := s.ask(getMesh, 0); err != nil || len(about) == 0 || unix.ByteSliceToString(about[0][algorithmName]) != algorithm {
		return s, cmp.Or(err, fmt.Errorf("choosing %s needs Linux 5.11, or else the module's parameter routing_algo", algorithm))
	}
	mode := byte(gatewayClient)
	if n.Gateway {
		mode = gatewayServer
	}
	// No bridge joins two nodes, so there is no loop to avoid.
	interval := int(n.Interval.Milliseconds())
	_, err = s.ask(setMesh, unix.NLM_F_ACK, number(originatorInterval, interval), nl.NewRtAttr(gatewayMode, []byte{mode}), nl.NewRtAttr(loopAvoidance, []byte{0}))
	for _, name := range n.Radios {
		err = cmp.Or(err, s.addRadio(name, interval))
	}
	link := &netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: s.index}}
	for _, prefix := range n.addresses(n.Address, 16) {
		err = cmp.Or(err, netlink.AddrAdd(link, &netlink.Addr{IPNet: space.Net(prefix), Flags: unix.IFA_F_NODAD}))
	}
	return s, cmp.Or(err, netlink.LinkSetUp(link))
}

func (s session) addRadio(name string, interval int) error {
	radio, err := netlink.LinkByName(name)
	if err == nil {
		err = netlink.LinkSetMasterByIndex(radio, s.index)
	}
	if err == nil { // BATMAN V probes twice as often as it announces, by default too
		_, err = s.ask(setPort, unix.NLM_F_ACK, number(portIndex, radio.Attrs().Index), number(probeInterval, interval/2))
	}
	if err != nil {
		return fmt.Errorf("cannot add %s to %s: %w", name, Device, err)
	}
	return nil
}

// addresses returns a prefix of IPv4, and its like in IPv6 if that is in use.
func (n Node) addresses(ip netip.Addr, bits int) []netip.Prefix {
	prefixes := []netip.Prefix{netip.PrefixFrom(ip, bits)}
	if n.IPv6 {
		prefixes = append(prefixes, topology.TwinPrefix(prefixes[0]))
	}
	return prefixes
}

// gateway returns the address of the one that is chosen, if there is one.
func (s session) gateway() (address netip.Addr) {
	for _, gateway := range s.chosen(getGateways) {
		for _, client := range s.chosen(getClients) {
			if ip, ours := bytes.CutPrefix(client[clientMAC], macPrefix); ours && client.mac(originatorMAC) == gateway.mac(originatorMAC) {
				address, _ = netip.AddrFromSlice(ip)
			}
		}
	}
	return address
}

func (n Node) routeVia(s session, gateway netip.Addr) (err error) {
	for i, to := range n.addresses(mesh.Internet.IP(), 32) {
		route := &netlink.Route{Dst: space.Net(to), LinkIndex: s.index}
		if !gateway.IsValid() {
			_ = netlink.RouteDel(route)
			continue
		}
		route.Gw = net.IP(n.addresses(gateway, 32)[i].Addr().AsSlice())
		err = errors.Join(err, netlink.RouteReplace(route))
	}
	return err
}
