package netstack

import (
	"bytes"

	"gvisor.dev/gvisor/pkg/tcpip"
	"gvisor.dev/gvisor/pkg/tcpip/network/ipv4"
	"gvisor.dev/gvisor/pkg/tcpip/transport/tcp"
	"gvisor.dev/gvisor/pkg/waiter"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/run/traffic"
)

// socket implements traffic.Conn.
type socket struct {
	stack    *Stack
	number   int
	endpoint tcpip.Endpoint
	entry    waiter.Entry
	listens  bool
	ready    func()
	// These would be allocated for each call.
	reader bytes.Reader
	writer tcpip.SliceWriter
}

func (s *Stack) adopt(endpoint tcpip.Endpoint, queue *waiter.Queue, dscp mesh.DSCP) *socket {
	_ = endpoint.SetSockOptInt(tcpip.IPv4TOSOption, int(dscp.TOS())) // TCP takes any value
	s.sockets++
	c := &socket{stack: s, number: s.sockets, endpoint: endpoint}
	c.entry.Init(c, waiter.ReadableEvents|waiter.WritableEvents|waiter.EventErr|waiter.EventHUp)
	queue.EventRegister(&c.entry)
	return c
}

func (s *Stack) open(dscp mesh.DSCP) (*socket, error) {
	queue := &waiter.Queue{}
	endpoint, err := s.gvisor.NewEndpoint(tcp.ProtocolNumber, ipv4.ProtocolNumber, queue)
	if err != nil {
		return nil, wrap(err)
	}
	return s.adopt(endpoint, queue, dscp), nil
}

// Listen accepts connections to a port, and offers each a window of so many bytes.
func (s *Stack) Listen(port mesh.Port, dscp mesh.DSCP, window int, accept func(traffic.Conn)) error {
	listener, err := s.open(dscp)
	if err != nil {
		return err
	}
	listener.listens = true
	listener.endpoint.SocketOptions().SetReceiveBufferSize(2*int64(window), false)
	listener.ready = func() {
		for endpoint, queue, err := listener.endpoint.Accept(nil); err == nil; endpoint, queue, err = listener.endpoint.Accept(nil) {
			accept(s.adopt(endpoint, queue, dscp))
		}
	}
	if err := listener.endpoint.Bind(tcpip.FullAddress{Port: uint16(port)}); err != nil {
		return wrap(err)
	}
	return wrap(listener.endpoint.Listen(traffic.Backlog))
}

// Dial begins a connection.
func (s *Stack) Dial(to mesh.Address, port mesh.Port, dscp mesh.DSCP) (traffic.Conn, error) {
	c, err := s.open(dscp)
	if err != nil {
		return nil, err
	}
	outcome := c.endpoint.Connect(tcpip.FullAddress{Addr: ip(to), Port: uint16(port)})
	if _, started := outcome.(*tcpip.ErrConnectStarted); !started {
		return nil, wrap(outcome)
	}
	s.settle()
	return c, nil
}

// NotifyEvent implements waiter.EventListener.
func (c *socket) NotifyEvent(waiter.EventMask) {
	c.stack.mu.Lock()
	defer c.stack.mu.Unlock()
	c.stack.woken = append(c.stack.woken, c)
}

func (c *socket) Watch(ready func()) {
	c.ready = ready
	c.NotifyEvent(0)
	c.stack.settle()
}

func (c *socket) Read(into []byte) (int, error) {
	c.writer = into
	read, err := c.endpoint.Read(&c.writer, tcpip.ReadOptions{})
	c.stack.settle()
	return read.Count, unlessBlocked(err)
}

func (c *socket) Write(data []byte) (int, error) {
	c.reader.Reset(data)
	written, err := c.endpoint.Write(&c.reader, tcpip.WriteOptions{Atomic: true})
	c.stack.settle()
	return int(written), unlessBlocked(err)
}

func (c *socket) Close() {
	c.ready = nil
	c.endpoint.Close()
	c.stack.settle()
}

func unlessBlocked(err tcpip.Error) error {
	if _, blocked := err.(*tcpip.ErrWouldBlock); blocked {
		return nil
	}
	return wrap(err)
}
