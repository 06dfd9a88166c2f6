package topology

import (
	"slices"
	"strconv"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/units"
)

// Cable is a node's end of a wired link.
type Cable struct {
	air.Cable
	Peer NodeID
	// PeerPort is the index of the far end among the peer's ports.
	PeerPort int
}

const maxCables = 10000

// Ports counts the node's radios, and the cables that follow them.
func (n *Node) Ports() int { return len(n.Channels) + len(n.Cables) }

// PortName returns the name of a port as Linux shows it. A gateway's wire is eth0, so cables start at eth1.
func (n *Node) PortName(index int) string {
	if index < len(n.Channels) {
		return "wlan" + strconv.Itoa(index)
	}
	return "eth" + strconv.Itoa(1+index-len(n.Channels))
}

// FirstChannel returns the channel that a port starts on.
func (n *Node) FirstChannel(port int) mesh.Channel {
	if port < len(n.Channels) {
		return n.Channels[port]
	}
	return mesh.Wired
}

// CableTo returns the node's first port with a cable to a peer, or -1.
func (n *Node) CableTo(peer NodeID) int {
	if i := slices.IndexFunc(n.Cables, func(c Cable) bool { return c.Peer == peer }); i >= 0 {
		return len(n.Channels) + i
	}
	return -1
}

func (t *Topology) readCable(item document.Reader) {
	document.RefuseUnused(item, item.Key("wired"), linkKeys.Names(), []string{"between", "wired", "rate", "delay", "loss"}, "a wired link")
	cable := air.Cable{Rate: 100 * mesh.Mbps}
	document.Read(item.Key("rate"), units.CableRate, &cable.Rate)
	document.Read(item.Key("delay"), units.Delay, &cable.Delay)
	document.Read(item.Key("loss"), units.Share, &cable.Loss)
	var x, y NodeID
	if between := item.Need("between", "[a, b]"); !between.Present() || !ReadBetween(between, t.FindNode, &x, &y) {
		return
	}
	switch a, b := &t.Nodes[x], &t.Nodes[y]; {
	case max(len(a.Cables), len(b.Cables)) == maxCables:
		item.Errorf("a node has at most %d wired links", maxCables)
	case a.CableTo(y) >= 0:
		item.Errorf("%q and %q have a wired link already; remove one", a.Name, b.Name)
	default:
		t.addCable(x, y, cable)
	}
}

func (t *Topology) addCable(x, y NodeID, cable air.Cable) {
	a, b := &t.Nodes[x], &t.Nodes[y]
	a.Cables, b.Cables = append(a.Cables, Cable{cable, y, b.Ports()}), append(b.Cables, Cable{cable, x, a.Ports()})
}
