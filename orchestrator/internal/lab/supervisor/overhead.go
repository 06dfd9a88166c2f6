//go:build linux

package supervisor

import (
	"encoding/binary"
	"errors"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/pace"
)

// countInKernel counts the routing frames of a radio whose frames do not pass through the model.
func (h *host) countInKernel(index int) error {
	s, filter := h.lab.Sorter, h.lab.Sorter.Prefilter()
	fd, err := h.openSocket(unix.AF_PACKET, unix.SOCK_DGRAM, 0)
	if err != nil {
		return err
	}
	inNetworkOrder := func(n uint16) uint16 { return binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(nil, n)) }
	return errors.Join(
		unix.SetsockoptSockFprog(fd, unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}),
		unix.Bind(fd, &unix.SockaddrLinklayer{Ifindex: index, Protocol: inNetworkOrder(unix.ETH_P_ALL)}),
		h.group.Watch(fd, pace.Readable, func() {
			n, from, err := unix.Recvfrom(fd, h.lab.buffer[:], 0)
			if link, ok := from.(*unix.SockaddrLinklayer); err == nil && ok && h.Node.Up() && s.Routing(mesh.EtherType(inNetworkOrder(link.Protocol)), h.lab.buffer[:n]) {
				h.Node.Control().Frames++
				h.Node.Control().Bytes += int64(n)
			}
		}),
	)
}
