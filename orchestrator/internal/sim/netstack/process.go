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

// handleConnected is all that one of gVisor's goroutines does for an open connection: see processor.start in its
// dispatcher.go, which is to be read again when gVisor is updated. Waking and pausing them costs more than TCP does.
//
//go:linkname handleConnected gvisor.dev/gvisor/pkg/tcpip/transport/tcp.handleConnected
func handleConnected(*tcp.Endpoint)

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
	if c := s.connectionOf(packet); shortcut && c.open() {
		if handleConnected(c.endpoint); c.open() {
			return
		}
	}
	s.work()
	// A listener may have passed a segment to a goroutine that had paused already.
	if slices.ContainsFunc(s.woken, func(socket *socket) bool { return socket.listens }) {
		s.work()
	}
}

// work lets the goroutines run until they have nothing left to do.
func (s *Stack) work() {
	s.gvisor.Resume()
	s.gvisor.Pause()
}

func (s *Stack) connectionOf(packet mesh.Packet) connection {
	segment := header.TCP(packet.Payload())
	if len(segment) < header.TCPMinimumSize {
		return connection{}
	}
	if id := (connectionID{packet.Source(), segment.DestinationPort(), segment.SourcePort()}); id != s.latest.id || !s.latest.open() {
		found := s.gvisor.FindTransportEndpoint(ipv4.ProtocolNumber, tcp.ProtocolNumber, stack.TransportEndpointID{
			LocalPort: id.local, LocalAddress: ip(packet.Destination()), RemotePort: id.remote, RemoteAddress: ip(id.peer),
		}, nic)
		s.latest.id = id
		s.latest.endpoint, _ = found.(*tcp.Endpoint)
	}
	return s.latest
}
