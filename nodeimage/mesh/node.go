package mesh

import (
	"math/rand/v2"
	"time"
)

// Node is everything that a protocol can see and do.
type Node interface {
	// Address returns the node's IP address, the same on all its radios.
	Address() Address
	// Radios returns the node's radios in the order of wlan0, wlan1 and so on,
	// and then its cables.
	Radios() []Radio
	// Wire returns the wired network, or nil if the node is not a gateway.
	Wire() Wire

	// Now returns the time. It stands still during an event.
	Now() Instant
	// After calls fire once, after delay.
	After(delay time.Duration, fire func()) Timer
	// Rand returns the node's own seeded random stream.
	Rand() *rand.Rand

	// Deliver hands a packet to the programs on this node.
	Deliver(packet Packet)
	// Drop counts a packet that the protocol gives up on. A flow's losses take it for the one that the present event
	// has brought; see DropPacket.
	Drop(cause DropCause)
	// ReportRoute records a new, changed or lost route in the results. It has
	// no effect on forwarding.
	ReportRoute(route Route)
	// Log writes a line to the log of the lab or run.
	Log(line string)
}

// DropPacket is like Node.Drop, and says which packet it is, so that its flow's losses name the cause. It takes the
// packet, or the payload of a frame that ends with it.
func DropPacket(node Node, cause DropCause, packet []byte) {
	if n, ok := node.(interface{ DropPacket(DropCause, []byte) }); ok {
		n.DropPacket(cause, packet)
	} else {
		node.Drop(cause)
	}
}

// Timer is a pending call from Node.After.
type Timer interface {
	// Stop cancels the call if it has not happened yet.
	Stop()
}

// Wire is a gateway's port on the wired network, which joins all gateways and
// the host at the address Internet.
type Wire interface {
	// Send passes a packet to Internet, to the gateway that it is addressed
	// to, or to the gateway that serves its destination.
	Send(packet Packet)
	// Claim makes this gateway the one that serves a node. Sending one of that
	// node's packets to Internet does the same. Packets for unclaimed nodes go
	// to the first gateway that is up.
	Claim(node Address)
}

// Route is a protocol's account of how it reaches a destination.
type Route struct {
	To Address
	// Via is the next hop; zero says that the route is lost.
	Via     Address
	Channel Channel
	// Hops is the length of the path; zero if the protocol does not know it.
	Hops int
	// Retuned says that the node has changed its channels for this route.
	Retuned bool
}

// DropCause names a reason for dropping a packet, in lower case with
// underscores. Protocols may add their own.
type DropCause string

// The causes that all protocols share.
const (
	NoRoute    DropCause = "no_route"
	TTLExpired DropCause = "ttl_expired"
	Malformed  DropCause = "malformed"
	// BufferFull is for a packet that the protocol itself had no room to hold.
	BufferFull DropCause = "buffer_full"
	// BrokenRoute is for a packet whose source route cannot be followed.
	BrokenRoute DropCause = "broken_route"
)
