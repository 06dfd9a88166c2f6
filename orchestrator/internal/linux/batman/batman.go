//go:build linux

// Package batman sets up the kernel's batman-adv in the calling thread's network namespace, and reads its routes.
// It speaks netlink, so nodes need no batctl.
package batman

import (
	"errors"
	"fmt"
	"os"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netlink/nl"
	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/linux/program"
)

const (
	// Device has the node's addresses.
	Device = "bat0"
	// Headroom is what the radios' MTU needs beyond Device's, so that nothing is cut into fragments.
	Headroom = 60
)

// The numbers of <linux/batman_adv.h>.
const (
	getMesh, getClients, getOriginators, getGateways, setMesh, setPort = 1, 7, 8, 10, 15, 16

	algorithmName, meshIndex, portIndex, originatorMAC, clientMAC, best, neighbourMAC = 2, 3, 6, 9, 16, 22, 24
	loopAvoidance, gatewayMode, originatorInterval, probeInterval                     = 46, 51, 57, 58

	gatewayClient, gatewayServer = 1, 2
)

// Available returns nil if the kernel has the module, loaded or not. It loads nothing.
func Available() error {
	_, _, file := program.Module("batman-adv")
	if _, err := os.Stat("/sys/module/batman_adv"); err == nil || file != "" {
		return nil
	}
	return errors.New("this kernel has no module batman-adv; use one that has, such as Debian's linux-image-amd64 or Ubuntu's with linux-modules-extra")
}

// session is about one Device.
type session struct{ family, index int }

func open() (session, error) {
	link, err := netlink.LinkByName(Device)
	if err != nil {
		return session{}, err
	}
	family, err := netlink.GenlFamilyGet("batadv")
	if err != nil {
		return session{}, fmt.Errorf("batman-adv does not answer on netlink: %w", err)
	}
	return session{int(family.ID), link.Attrs().Index}, nil
}

// entry has a message's attributes by their numbers.
type entry map[uint16][]byte

func (e entry) mac(attribute uint16) (mac mesh.MAC) {
	copy(mac[:], e[attribute])
	return mac
}

func number(attribute, value int) *nl.RtAttr {
	return nl.NewRtAttr(attribute, nl.Uint32Attr(uint32(value)))
}

func (s session) ask(command byte, flags int, attributes ...*nl.RtAttr) (entries []entry, err error) {
	const version = 1
	request := nl.NewNetlinkRequest(s.family, flags)
	request.AddRawData([]byte{command, version, 0, 0})
	for _, attribute := range append(attributes, number(meshIndex, s.index)) {
		request.AddRawData(attribute.Serialize())
	}
	messages, err := request.Execute(unix.NETLINK_GENERIC, 0)
	for _, message := range messages {
		parsed, _ := nl.ParseRouteAttr(message[nl.SizeofGenlmsg:])
		e := entry{}
		for _, attribute := range parsed {
			e[attribute.Attr.Type] = attribute.Value
		}
		entries = append(entries, e)
	}
	return entries, err
}

// chosen returns the entries of a table that are in use.
func (s session) chosen(table byte) (entries []entry) {
	all, _ := s.ask(table, unix.NLM_F_DUMP) // it refuses while no radio is up
	for _, e := range all {
		if _, is := e[best]; is {
			entries = append(entries, e)
		}
	}
	return entries
}

// Route is the way to an originator.
type Route struct {
	To, Via mesh.MAC
	// Interface is the index of the radio's device.
	Interface int
}

// Routes returns none while there is no Device.
func Routes() (routes []Route) {
	s, err := open()
	if err != nil {
		return nil
	}
	for _, e := range s.chosen(getOriginators) {
		if len(e[portIndex]) == 4 {
			routes = append(routes, Route{e.mac(originatorMAC), e.mac(neighbourMAC), int(nl.NativeEndian().Uint32(e[portIndex]))})
		}
	}
	return routes
}
