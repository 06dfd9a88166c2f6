// Package netstack runs gVisor's TCP in virtual time. gVisor handles segments on
// goroutines of its own; this package keeps them paused between packets,
// so that the outside sees one deterministic state machine.
package netstack

import (
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"

	"gvisor.dev/gvisor/pkg/buffer"
	"gvisor.dev/gvisor/pkg/tcpip"
	"gvisor.dev/gvisor/pkg/tcpip/header"
	"gvisor.dev/gvisor/pkg/tcpip/network/ipv4"
	"gvisor.dev/gvisor/pkg/tcpip/stack"
	"gvisor.dev/gvisor/pkg/tcpip/transport/tcp"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/traffic"
)

const nic tcpip.NICID = 1

// Stack is one host's TCP/IP.
type Stack struct {
	gvisor *stack.Stack
	link   link
	acks   delayedACKs
	// sockets counts those made, which gives them an order.
	sockets  int
	settling bool
	// latest is the connection that a segment has arrived for last.
	latest connection
	// opened counts the steps of handshakes since gVisor's goroutines have had a turn.
	opened int

	// mu guards what gVisor's goroutines reach: the fields below and the event queue.
	mu     sync.Mutex
	events *event.Queue
	spare  func(size int) []byte
	caused
	// passed is what settle has dealt with last, and lends its memory.
	passed caused
}

// caused is what calls into gVisor have led to.
type caused struct {
	output []mesh.Packet
	woken  []*socket
}

// New returns a stack that writes its packets into empty buffers from spare, and hands them to send.
func New(events *event.Queue, address mesh.Address, seed random.Seed, spare func(size int) []byte, send func(mesh.Packet)) (*Stack, error) {
	s := &Stack{events: events, spare: spare, acks: delayedACKs{events, send, map[connectionID]*ackState{}}}
	s.link.stack = s
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(seed))
	s.gvisor = stack.New(stack.Options{
		NetworkProtocols:   []stack.NetworkProtocolFactory{ipv4.NewProtocol},
		TransportProtocols: []stack.TransportProtocolFactory{tcp.NewProtocolCUBIC},
		Clock:              (*clock)(s),
		RandSource:         source{seed.Stream()},
		SecureRNG:          rand.NewChaCha8(key),
	})
	own := tcpip.ProtocolAddress{Protocol: ipv4.ProtocolNumber, AddressWithPrefix: ip(address).WithPrefix()}
	const size = traffic.BufferSize
	err := errors.Join(
		wrap(s.gvisor.CreateNIC(nic, &s.link)),
		wrap(s.gvisor.AddProtocolAddress(nic, own, stack.AddressProperties{})),
		wrap(s.gvisor.SetTransportProtocolOption(tcp.ProtocolNumber, &tcpip.TCPSendBufferSizeRangeOption{Min: size, Default: size, Max: size})),
		// Not RACK: after a timeout, gVisor's repairs two segments for each further timeout.
		wrap(s.gvisor.SetTransportProtocolOption(tcp.ProtocolNumber, new(tcpip.TCPRecovery))),
		// gVisor, like Linux, offers half of its receive buffer as the window.
		wrap(s.gvisor.SetTransportProtocolOption(tcp.ProtocolNumber, &tcpip.TCPReceiveBufferSizeRangeOption{Min: 2 * size, Default: 2 * size, Max: 2 * size})),
	)
	s.gvisor.SetRouteTable([]tcpip.Route{{Destination: header.IPv4EmptySubnet, NIC: nic}})
	s.gvisor.Pause()
	return s, err
}

// Close ends the stack's goroutines.
func (s *Stack) Close() {
	s.gvisor.Resume()
	s.gvisor.Destroy()
}

// Deliver takes a packet from the network.
func (s *Stack) Deliver(packet mesh.Packet) {
	buffered := stack.NewPacketBuffer(stack.PacketBufferOptions{Payload: buffer.MakeWithData(packet)})
	s.link.dispatcher.DeliverNetworkPacket(ipv4.ProtocolNumber, buffered)
	buffered.DecRef()
	s.process(packet)
	s.settle()
}

// settle passes on all that a call into gVisor has caused.
func (s *Stack) settle() {
	if s.settling {
		return
	}
	s.settling = true
	for s.take() {
		for _, packet := range s.passed.output {
			s.acks.pass(packet)
		}
		slices.SortFunc(s.passed.woken, func(a, b *socket) int { return a.number - b.number })
		for _, socket := range slices.Compact(s.passed.woken) {
			if socket.ready != nil {
				socket.ready()
			}
		}
	}
	s.settling = false
}

// take moves what has been caused to passed, and reports whether there is any.
func (s *Stack) take() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.passed, s.caused = s.caused, caused{s.passed.output[:0], s.passed.woken[:0]}
	return len(s.passed.output)+len(s.passed.woken) > 0
}

func ip(address mesh.Address) tcpip.Address { return tcpip.AddrFrom4(address.IP().As4()) }

func wrap(err tcpip.Error) error {
	if err == nil {
		return nil
	}
	return errors.New(err.String())
}

// source gives a stream the interface of math/rand, which gVisor uses.
type source struct{ stream *rand.Rand }

func (s source) Int63() int64 { return s.stream.Int64() }
func (source) Seed(int64)     {}
