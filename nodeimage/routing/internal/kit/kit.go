// Package kit has the few steps that every protocol takes in the same way.
package kit

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// UpTo draws a time from zero to limit.
func UpTo(node mesh.Node, limit time.Duration) time.Duration {
	return time.Duration(node.Rand().Int64N(int64(max(limit, 1))))
}

// Every calls tick at some point of the first period, and then once a period,
// give or take a tenth, so that neighbours do not fall into step and collide.
func Every(node mesh.Node, period time.Duration, tick func()) {
	var again func()
	again = func() {
		node.After(period*9/10+UpTo(node, period/5), again)
		tick()
	}
	node.After(UpTo(node, period), again)
}

// Control returns a frame with one of a protocol's own messages, which passes waiting data.
func Control(to mesh.MAC, payload []byte) mesh.Frame {
	return mesh.Frame{To: to, Type: mesh.TypeExperimental, Payload: payload, Control: true, Priority: true}
}

// Carrying returns a frame with one of a protocol's messages that has a packet inside, in that packet's class.
func Carrying(to mesh.MAC, payload, inside []byte) mesh.Frame {
	frame := mesh.Frame{To: to, Type: mesh.TypeExperimental, Payload: payload}
	if packet, ok := mesh.ParsePacket(inside); ok {
		frame.Class = packet.Class()
	}
	return frame
}

// Arrive delivers a packet that has come from another host, or else passes it to onward with its TTL lowered.
func Arrive(node mesh.Node, packet mesh.Packet, onward func(mesh.Packet)) {
	if packet.Destination() == node.Address() {
		node.Deliver(packet)
	} else if next, ok := packet.RelayedInto(Spare(node, len(packet))); ok {
		onward(next)
	} else {
		mesh.DropPacket(node, mesh.TTLExpired, packet)
	}
}

// Sequence numbers a node's messages. It keeps pace with the clock, as a number
// kept on disk would, so that it goes on rising after a restart.
type Sequence uint32

// Next moves s on, and returns it.
func (s *Sequence) Next(now mesh.Instant) Sequence {
	*s = max(*s+1, Sequence(time.Duration(now)/(10*time.Millisecond)))
	return *s
}

// Debounce is a call that is wanted soon, and once however often it is asked for.
type Debounce struct{ pending bool }

// Ask has fire called after delay, unless a call is pending.
func (d *Debounce) Ask(node mesh.Node, delay time.Duration, fire func()) {
	if !d.pending {
		d.pending = true
		node.After(delay, func() {
			d.pending = false
			fire()
		})
	}
}

// Distinct reports whether a list has channels, and none twice.
func Distinct(channels []mesh.Channel) bool {
	return len(channels) > 0 && len(slices.Compact(slices.Sorted(slices.Values(channels)))) == len(channels)
}
