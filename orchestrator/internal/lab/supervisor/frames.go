//go:build linux

package supervisor

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/linux/space"
)

// Deliver implements network.Host.
func (h *host) Deliver(packet mesh.Packet) { h.handOver(h.Tunnel, h.Unpack(packet)) }

// Receive implements network.Host.
func (h *host) Receive(radio int, frame mesh.Reception) {
	h.handOver(h.Radios[radio], h.Frame(h.lab.buffer[:0], frame))
}

// handOver relies on the kernel forwarding inside the write: what a relay makes
// of a frame can be collected at once, and keeps its place in the model's time.
func (h *host) handOver(device *space.Device, data []byte) {
	h.lab.loop.HandOver()
	_, _ = pace.Write(device.Descriptor, data) // it fails if a program has set the device down
	h.group.Collect()
}
