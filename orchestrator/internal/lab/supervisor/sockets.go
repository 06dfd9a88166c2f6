//go:build linux

package supervisor

import (
	"encoding/binary"
	"errors"
	"io"
	"net/netip"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// The methods here and tools.Launch implement traffic.Hosts, with the kernel's
// sockets opened inside the nodes.

func (h *host) openSocket(family, kind, protocol int) (fd int, err error) {
	if fd, err = h.Space.Socket(family, kind, protocol); err == nil {
		h.sockets[fd] = true
	}
	if err == nil && kind == unix.SOCK_DGRAM && h.lab.hub != nil { // the radio's queue must fill first
		const room = 4 << 20
		err = errors.Join(unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUFFORCE, room), unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUFFORCE, room))
	}
	return fd, err
}

// version has the numbers that differ between IPv4 and IPv6.
type version struct {
	family, level, receiveTTL, icmp int
	echoRequest                     byte
	unspecified                     netip.Addr
}

func versionOf(ipv6 bool) version {
	if ipv6 {
		return version{unix.AF_INET6, unix.IPPROTO_IPV6, unix.IPV6_RECVHOPLIMIT, unix.IPPROTO_ICMPV6, 128, netip.IPv6Unspecified()}
	}
	return version{unix.AF_INET, unix.IPPROTO_IP, unix.IP_RECVTTL, unix.IPPROTO_ICMP, traffic.EchoRequest, netip.IPv4Unspecified()}
}

// mark has a socket's packets ask for a flow's class.
func mark(fd int, flow *scenario.Flow) error {
	if flow.IPv6 {
		return unix.SetsockoptInt(fd, unix.IPPROTO_IPV6, unix.IPV6_TCLASS, int(flow.Class.DSCP().TOS()))
	}
	return unix.SetsockoptInt(fd, unix.IPPROTO_IP, unix.IP_TOS, int(flow.Class.DSCP().TOS()))
}

func socketAddress(ip netip.Addr, port mesh.Port) unix.Sockaddr {
	if ip.Is6() {
		return &unix.SockaddrInet6{Addr: ip.As16(), Port: int(port)}
	}
	return &unix.SockaddrInet4{Addr: ip.As4(), Port: int(port)}
}

func (l *lab) Datagrams(flow *scenario.Flow, port mesh.Port, arrive traffic.Arrival) (func([]byte), error) {
	v := versionOf(flow.IPv6)
	if _, err := l.hosts[flow.To].openReceiver(v, unix.IPPROTO_UDP, port, arrive); err != nil {
		return nil, err
	}
	h, to := l.hosts[flow.From], socketAddress(topology.IP(flow.To, flow.IPv6), port)
	fd, err := h.openSocket(v.family, unix.SOCK_DGRAM, 0)
	if err == nil {
		err = mark(fd, flow)
	}
	if err == nil && flow.Broadcast != 0 {
		to = socketAddress(mesh.Everyone.IP(), port)
		radio := h.PortName(flow.BroadcastRadio(l.topology))
		err = errors.Join(unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_BROADCAST, 1), unix.BindToDevice(fd, radio))
	}
	return func(payload []byte) { h.CountUnroutable(h.sendDatagram(fd, payload, to)) }, err
}

func (h *host) sendDatagram(fd int, payload []byte, to unix.Sockaddr) error {
	defer h.group.Collect()
	return unix.Sendto(fd, payload, 0, to)
}

// pinger is a ping socket, for which the kernel fills in the identifier and the checksum.
type pinger struct {
	host *host
	fd   int
	ipv6 bool
}

func (h *host) openPinger(ipv6 bool, id mesh.Port, arrive traffic.Arrival) (*pinger, error) {
	v := versionOf(ipv6)
	fd, err := h.openReceiver(v, v.icmp, id, func(message []byte, ttl int) { arrive(message[traffic.EchoHeaderSize:], ttl) })
	return &pinger{h, fd, ipv6}, err
}

func (p *pinger) send(to topology.NodeID, payload []byte) error {
	request := [traffic.EchoHeaderSize]byte{versionOf(p.ipv6).echoRequest}
	return p.host.sendDatagram(p.fd, append(request[:], payload...), socketAddress(topology.IP(to, p.ipv6), 0))
}

func (l *lab) Echoes(flow *scenario.Flow, id mesh.Port, arrive traffic.Arrival) (func([]byte), error) {
	p, err := l.hosts[flow.From].openPinger(flow.IPv6, id, arrive)
	if err == nil {
		err = mark(p.fd, flow)
	}
	return func(payload []byte) { p.host.CountUnroutable(p.send(flow.To, payload)) }, err
}

func (h *host) openReceiver(v version, protocol int, port mesh.Port, arrive traffic.Arrival) (int, error) {
	fd, err := h.openSocket(v.family, unix.SOCK_DGRAM, protocol)
	if err != nil {
		return 0, err
	}
	control := make([]byte, unix.CmsgSpace(4))
	return fd, errors.Join(
		unix.SetsockoptInt(fd, v.level, v.receiveTTL, 1),
		unix.Bind(fd, socketAddress(v.unspecified, port)),
		h.group.Watch(fd, pace.Readable, func() {
			n, _, _, _, err := unix.Recvmsg(fd, h.lab.buffer[:], control, 0)
			ttl := int(binary.NativeEndian.Uint32(control[unix.CmsgLen(0):]))
			if h.lab.Bridges() {
				ttl = traffic.NoTTL
			}
			if err == nil {
				arrive(h.lab.buffer[:n], ttl)
			}
		}),
	)
}

func (h *host) openStream(flow *scenario.Flow) (int, error) {
	fd, err := h.openSocket(versionOf(flow.IPv6).family, unix.SOCK_STREAM, 0)
	if err != nil {
		return 0, err
	}
	return fd, errors.Join(
		mark(fd, flow),
		unix.SetsockoptString(fd, unix.IPPROTO_TCP, unix.TCP_CONGESTION, traffic.CongestionControl),
		unix.SetsockoptInt(fd, unix.IPPROTO_TCP, unix.TCP_MAXSEG, traffic.MaxSegment),
		// The kernel doubles both, and offers half of the receive buffer as the window.
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF, traffic.BufferSize/2),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, traffic.Window(flow)),
	)
}

func (l *lab) Listen(flow *scenario.Flow, port mesh.Port, accept func(traffic.Conn)) error {
	h := l.hosts[flow.To]
	fd, err := h.openStream(flow)
	if err != nil {
		return err
	}
	return errors.Join(
		unix.Bind(fd, socketAddress(versionOf(flow.IPv6).unspecified, port)),
		unix.Listen(fd, traffic.Backlog),
		h.group.Watch(fd, pace.Readable, func() {
			if accepted, _, err := unix.Accept4(fd, unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC); err == nil {
				h.sockets[accepted] = true
				accept(&stream{host: h, fd: accepted})
			}
		}),
	)
}

func (l *lab) Dial(flow *scenario.Flow, port mesh.Port) (traffic.Conn, error) {
	h := l.hosts[flow.From]
	fd, err := h.openStream(flow)
	if err != nil {
		return nil, err
	}
	// Whatever goes wrong, such as a missing route, shows at the first read or write.
	_ = unix.Connect(fd, socketAddress(topology.IP(flow.To, flow.IPv6), port))
	return &stream{host: h, fd: fd}, nil
}

// stream implements traffic.Conn.
type stream struct {
	host *host
	fd   int
}

func (s *stream) Watch(ready func()) {
	if err := s.host.group.Watch(s.fd, pace.ChangedOrWritable, ready); err != nil {
		s.host.lab.broke(err)
	}
}

func (s *stream) Read(into []byte) (int, error) {
	n, err := unix.Read(s.fd, into)
	if n == 0 {
		return 0, io.EOF
	}
	return unlessBlocked(n, err)
}

func (s *stream) Write(data []byte) (int, error) {
	return unlessBlocked(unix.SendmsgN(s.fd, data, nil, nil, unix.MSG_NOSIGNAL))
}

func (s *stream) Close() {
	if s.fd >= 0 {
		s.host.closeSocket(s.fd)
		s.fd = -1
	}
}

func unlessBlocked(n int, err error) (int, error) {
	if errors.Is(err, unix.EAGAIN) {
		return 0, nil
	}
	return max(n, 0), err
}
