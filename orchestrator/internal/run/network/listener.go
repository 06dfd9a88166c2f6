package network

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/scenario/topology"
)

// listener is a Node as its ports see it.
type listener Node

// Listener returns what the node's ports report to.
func (n *Node) Listener() air.Listener { return (*listener)(n) }

func (l *listener) Receive(port int, lane air.Lane, frame mesh.Reception) {
	n := (*Node)(l)
	if n.stations != nil {
		n.noteReception(port, &frame)
	}
	n.network.Tracer.Reached(n.id, topology.AddressOf(frame.From), n.tuned[port], frame.Payload, frame.To.IsGroup())
	if lane == air.ProtocolLane {
		if n.enter() {
			n.protocol.Receive(n.instance.radios[port], frame)
			n.leave()
		}
		if n.tuned[port] == mesh.Wired {
			n.recycle(frame.Payload)
		}
		return
	}
	if packet, ok := mesh.ParsePacket(frame.Payload); ok && frame.Type == mesh.TypeIPv4 && packet.Destination() == topology.Address(n.id) {
		n.network.Observer.Delivered(n.id, packet)
	}
	n.network.Tracer.ToKernel(n.id, frame.Payload, func() { n.host.Receive(port, frame) })
}

func (l *listener) Overhear(port int, lane air.Lane, frame mesh.Reception) {
	if n := (*Node)(l); lane == air.ProtocolLane && n.enter() {
		n.protocol.Overhear(n.instance.radios[port], frame)
		n.leave()
	}
}

func (l *listener) Transmitted(port int, lane air.Lane, report mesh.Report) {
	n := (*Node)(l)
	if n.stations != nil {
		n.noteReport(port, &report)
	}
	if report.Acknowledged && !report.Frame.Control {
		n.CountUse(LinkUse{report.Frame.To, n.ports[port].Channel(), 1, int64(len(report.Frame.Payload))})
	}
	if lane == air.ProtocolLane && n.enter() {
		n.protocol.Transmitted(n.instance.radios[port], report)
		n.leave()
	}
	if report.Attempts > 0 && n.tuned[port] != mesh.Wired { // a cable is done with a frame before it arrives
		n.recycle(report.Frame.Payload)
	}
}

func (l *listener) Tuned(port int) {
	n := (*Node)(l)
	if channel := n.ports[port].Channel(); n.tuned[port] != channel {
		n.tuned[port] = channel
		n.network.Observer.ChannelChanged(n.id, port, channel)
	}
	if n.enter() {
		n.protocol.Tuned(n.instance.radios[port])
		n.leave()
	}
}

func (l *listener) Lost(payload []byte, to mesh.MAC, cause air.Cause) {
	if l.network.Tracer.Lost(l.id, payload, to, cause); cause == air.QueueFull {
		(*Node)(l).recycle(payload)
	}
}
