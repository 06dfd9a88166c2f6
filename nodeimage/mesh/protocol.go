// Package mesh is the interface that routing protocols are written against.
//
// A protocol is a single-threaded state machine. Its host calls it for one
// event at a time and never from inside one of the protocol's own calls, so it
// needs no locks. It must take time and randomness from its Node alone, start
// no goroutines, and not let the order of a Go map decide what it sends: the
// same seed has to give the same run.
//
// The package knows nothing of topologies. A protocol learns what its own
// radios hear and what its own host sends.
package mesh

// Protocol is one node's running instance of a routing protocol.
// Implementations embed Base and override the events that they need.
type Protocol interface {
	// Send routes a packet that a program on this node has sent.
	Send(packet Packet)
	// Receive handles a frame addressed to the radio, or broadcast.
	Receive(radio Radio, frame Reception)
	// Overhear handles a frame for another station. See Radio.SetPromiscuous.
	Overhear(radio Radio, frame Reception)
	// Transmitted reports on a frame that the radio has finished with.
	Transmitted(radio Radio, report Report)
	// Tuned says that the radio has arrived on the channel asked for by Tune.
	Tuned(radio Radio)
	// FromWire handles a packet that reached this gateway over the wired network.
	FromWire(packet Packet)

	embedsBase()
}

// Base ignores every event. Embedding it keeps a protocol compiling when
// Protocol gains an event.
type Base struct{}

// Send implements Protocol.
func (Base) Send(Packet) {}

// Receive implements Protocol.
func (Base) Receive(Radio, Reception) {}

// Overhear implements Protocol.
func (Base) Overhear(Radio, Reception) {}

// Transmitted implements Protocol.
func (Base) Transmitted(Radio, Report) {}

// Tuned implements Protocol.
func (Base) Tuned(Radio) {}

// FromWire implements Protocol.
func (Base) FromWire(Packet) {}

func (Base) embedsBase() {}
