package air

import "meshlab/nodeimage/mesh"

// Cause is why a frame was dropped by its sender or missed by its receiver.
type Cause uint8

// The causes. A sender drops frames for the first four and the last, and a
// receiver misses them for NodeDown and the rest.
const (
	QueueFull Cause = iota
	RetryLimit
	TooLong
	NodeDown
	// WeakSignal is a frame under the sensitivity, or damaged by noise alone.
	WeakSignal
	// LinkLoss is a frame lost to a measured link's delivery ratio, or on a cable.
	LinkLoss
	// Collision is a frame damaged by others, or one that found the receiver taken.
	Collision
	// Captured is a frame that a stronger one took the receiver from.
	Captured
	// HalfDuplex is a frame that overlapped the receiver's own.
	HalfDuplex
	// OffChannel is a frame whose receiver was elsewhere, or switching.
	OffChannel
	// WrongStandard is a frame whose modulation the receiver lacks.
	WrongStandard
	// BurstLoss is a frame lost to a link that suffers under long bursts.
	BurstLoss
	// Withdrawn is a frame that its protocol took back, perhaps to send it another way.
	Withdrawn

	causes
)

// Causes is how many there are.
const Causes = int(causes)

var causeNames = [causes]string{
	"queue_full", "retry_limit", "too_long", "node_down", "weak_signal", "link_loss",
	"collision", "captured", "half_duplex", "off_channel", "wrong_standard", "burst_loss", "withdrawn",
}

func (c Cause) String() string { return causeNames[c] }

// Counters are a radio's running totals.
type Counters struct {
	// Offered counts the frames handed to the radio. Each is Sent, Dropped or still queued.
	Offered int64
	// Sent counts broadcasts that went out and unicast frames that were acknowledged.
	Sent int64
	// Retries counts the attempts after a frame's first.
	Retries int64
	// Received counts the data frames passed up, and Duplicates those discarded.
	Received, Duplicates int64
	// ControlFrames and ControlBytes count routing frames put on the air, once
	// each, with their payloads.
	ControlFrames, ControlBytes int64
	// Dropped counts frames that this radio gave up on.
	Dropped [causes]int64
	// Missed counts transmissions that did not reach this radio: every attempt
	// addressed to it, ACK, RTS and CTS included, and broadcasts from in range.
	Missed  [causes]int64
	Airtime mesh.Airtime
}

// Since returns what has been counted after an earlier reading.
func (c Counters) Since(earlier Counters) Counters {
	c.Offered -= earlier.Offered
	c.Sent -= earlier.Sent
	c.Retries -= earlier.Retries
	c.Received -= earlier.Received
	c.Duplicates -= earlier.Duplicates
	c.ControlFrames -= earlier.ControlFrames
	c.ControlBytes -= earlier.ControlBytes
	for cause := range causes {
		c.Dropped[cause] -= earlier.Dropped[cause]
		c.Missed[cause] -= earlier.Missed[cause]
	}
	c.Airtime.Sending -= earlier.Airtime.Sending
	c.Airtime.Receiving -= earlier.Airtime.Receiving
	c.Airtime.Overheard -= earlier.Airtime.Overheard
	c.Airtime.Foreign -= earlier.Airtime.Foreign
	c.Airtime.Busy -= earlier.Airtime.Busy
	return c
}

// CountControl counts a frame that goes out, if it is a routing frame.
func (c *Counters) CountControl(frame *mesh.Frame) {
	if frame.Control {
		c.ControlFrames++
		c.ControlBytes += int64(len(frame.Payload))
	}
}
