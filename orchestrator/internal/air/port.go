package air

import "meshlab/nodeimage/mesh"

// Port is a node's radio, or its end of a cable.
type Port interface {
	mesh.Radio
	// SendOn queues a frame in a lane.
	SendOn(lane Lane, frame mesh.Frame)
	// Counters returns the running totals.
	Counters() Counters
	PowerOn(channel mesh.Channel)
	PowerOff()
}

// Lane keeps a protocol's frames apart from those that its host sends itself.
// The air treats both alike, and hands the lane over with the frame.
type Lane uint8

// The lanes.
const (
	ProtocolLane Lane = iota
	HostLane
)

// Listener is told what happens at a node's ports, which it knows by their
// indexes. It is called only from events, never from inside a call on a port.
type Listener interface {
	Receive(port int, lane Lane, frame mesh.Reception)
	Overhear(port int, lane Lane, frame mesh.Reception)
	Transmitted(port int, lane Lane, report mesh.Report)
	Tuned(port int)
	// Lost alone may be called from inside a call, and must not call a port. It says that one of the node's frames was
	// given up on its way to an address, which is zero if that had no part in it. The frame may have arrived all the
	// same, if only its ACKs were lost. A host's broadcast is Lost for each radio in range that misses it, and then
	// for Broadcast, which stands for those out of range. What a port holds when it loses power is not reported.
	Lost(payload []byte, to mesh.MAC, cause Cause)
}
