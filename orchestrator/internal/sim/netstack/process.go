package netstack

import (
	"slices"
	_ "unsafe" // for go:linkname

	"gvisor.dev/gvisor/pkg/tcpip/header"
	"gvisor.dev/gvisor/pkg/tcpip/network/ipv4"
	"gvisor.dev/gvisor/pkg/tcpip/stack"
	"gvisor.dev/gvisor/pkg/tcpip/transport/tcp"

	"meshlab/nodeimage/mesh"
)

// These are what gVisor's goroutines do with a segment, by its endpoint's state: see processor.start in its dispatcher.go,
// which is to be read again when gVisor is updated. Waking and pausing them, one for each core, costs more than TCP does.

//go:linkname handleConnected gvisor.dev/gvisor/pkg/tcpip/transport/tcp.handleConnected
func handleConnected(*tcp.Endpoint)

//go:linkname handleConnecting gvisor.dev/gvisor/pkg/tcpip/transport/tcp.handleConnecting
func handleConnecting(*tcp.Endpoint)

//go:linkname handleListen gvisor.dev/gvisor/pkg/tcpip/transport/tcp.handleListen
func handleListen(*tcp.Endpoint)

// mostOpened bounds the steps of handshakes between two turns of the goroutines, whose queues hold on to every connection.
const mostOpened = 64

// shortcut is off only in the test that compares the two ways.
var shortcut = true

type connection struct {
	id       connectionID
	endpoint *tcp.Endpoint
}

// open reports whether the handshake is over, and the connection is not.
func (c connection) open() bool {
	if c.endpoint == nil {
		return false
	}
	switch c.endpoint.EndpointState() {
	case tcp.StateEstablished, tcp.StateFinWait1, tcp.StateFinWait2, tcp.StateCloseWait, tcp.StateClosing, tcp.StateLastAck:
		return true
	default:
		return false
	}
}

// process has gVisor deal with a packet that it has queued. Nothing else gives its goroutines work; timers and calls
// run on the caller's.
func (s *Stack) process(packet mesh.Packet) {
	if shortcut && s.opened < mostOpened && s.handle(packet) {
		return
	}
	s.work()
	// A listener may have passed a segment to a goroutine that had paused already.
	if slices.ContainsFunc(s.woken, func(socket *socket) bool { return socket.listens }) {
		s.work()
	}
}

// handle does their work, unless the segment may be queued once more, and reports whether it has.
func (s *Stack) handle(packet mesh.Packet) bool {
	segment := header.TCP(packet.Payload())
	if len(segment) < header.TCPMinimumSize {
		return false
	}
	c := s.connectionOf(packet, segment)
	if c.open() {
		handleConnected(c.endpoint)
		return true
	}
	if c.endpoint == nil || len(segment) > int(segment.DataOffset()) || segment.Flags().Contains(header.TCPFlagFin) {
		return false
	}
	switch state := c.endpoint.EndpointState(); {
	case state == tcp.StateSynSent || state == tcp.StateSynRecv:
		handleConnecting(c.endpoint)
	case state == tcp.StateListen && !segment.Flags().Contains(header.TCPFlagAck):
		handleListen(c.endpoint)
	default:
		return false
	}
	s.opened++
	return true
}

// work lets the goroutines run until they have nothing left to do.
func (s *Stack) work() {
	s.opened = 0
	s.gvisor.Resume()
	s.gvisor.Pause()
}

func (s *Stack) connectionOf(packet mesh.Packet, segment header.TCP) connection {
	if id := (connectionID{packet.Source(), segment.DestinationPort(), segment.SourcePort()}); id != s.latest.id || !s.latest.open() {
		found := s.gvisor.FindTransportEndpoint(ipv4.ProtocolNumber, tcp.ProtocolNumber, stack.TransportEndpointID{
			LocalPort: id.local, LocalAddress: ip(packet.Destination()), RemotePort: id.remote, RemoteAddress: ip(id.peer),
		}, nic)
		s.latest.id = id
		s.latest.endpoint, _ = found.(*tcp.Endpoint)
	}
	return s.latest
}
