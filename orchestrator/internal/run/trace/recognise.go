package trace

import (
	"encoding/binary"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

const (
	ipv4Header, ipv6Header, tcpHeader = 20, 40, 20
	// datagramHeader is that of UDP, and of an echo.
	datagramHeader = 8
	// longestWrapping is as far as a packet is looked for in a protocol's own frame. RNR's header has up to 772 bytes.
	longestWrapping = 800

	icmp6, dsr mesh.IPProtocol = 58, 48
)

// key tells a packet that has no number from the others of its flow: it is the start of its TCP or UDP segment, with
// sequence numbers, time stamps and the checksum, which no relay changes.
type key [32]byte

// look makes the packet in some bytes the latest. With wrapped, it may follow other headers. A packet that has no
// number is taken up if it is new, and starts from origin.
func (t *Tracer) look(data []byte, wrapped bool, origin topology.NodeID) {
	t.latest.packet = nil
	last := min(len(data)-ipv4Header-datagramHeader, longestWrapping)
	if !wrapped {
		last = min(last, 0)
	}
	for at := 0; at <= last; at++ {
		if version := data[at] >> 4; version != 4 && version != 6 {
			continue
		}
		if protocol, segment := transport(data[at:]); len(segment) >= datagramHeader && t.recognise(protocol, segment, origin) {
			return
		}
	}
}

// transport takes bytes for an IP packet if the length in their header reaches exactly to their end.
func transport(data []byte) (protocol mesh.IPProtocol, segment []byte) {
	switch {
	case data[0] == 4<<4|ipv4Header/4 && int(binary.BigEndian.Uint16(data[2:])) == len(data):
		protocol, segment = mesh.IPProtocol(data[9]), data[ipv4Header:]
	case data[0]>>4 == 6 && int(binary.BigEndian.Uint16(data[4:])) == len(data)-ipv6Header:
		protocol, segment = mesh.IPProtocol(data[6]), data[ipv6Header:]
	}
	if protocol == dsr && len(segment) >= 4 { // its options, of RFC 4728, come before the segment
		return mesh.IPProtocol(segment[0]), segment[min(len(segment), 4+int(binary.BigEndian.Uint16(segment[2:]))):]
	}
	return protocol, segment
}

// lastHop reports whether the bytes are an IP packet that no router may pass on.
func lastHop(data []byte) bool {
	_, segment := transport(data)
	return segment != nil && (data[0]>>4 == 4 && data[8] <= 1 || data[0]>>4 == 6 && data[7] <= 1)
}

func (t *Tracer) flowAt(port []byte) *Flow {
	if i := int(mesh.Port(binary.BigEndian.Uint16(port)) - t.firstPort); i < len(t.flows) {
		return &t.flows[i]
	}
	return nil
}

// recognise reports whether the search is over. It goes on into what may be a tunnel.
func (t *Tracer) recognise(protocol mesh.IPProtocol, segment []byte, origin topology.NodeID) bool {
	switch protocol {
	case mesh.UDP:
		f := t.flowAt(segment[2:])
		if f != nil && f.Transport == scenario.UDP && len(segment) == datagramHeader+f.Size {
			t.see(f, f.find(segment, false, origin), f.To)
		}
		return f != nil
	case mesh.TCP:
		t.recogniseTCP(segment, origin)
		return true
	case mesh.ICMP, icmp6:
		t.recogniseEcho(protocol, segment)
		return true // an error quotes the packet that it is about
	}
	return false
}

// recogniseTCP leaves out bare ACKs.
func (t *Tracer) recogniseTCP(segment []byte, origin topology.NodeID) {
	const syn = 2
	if len(segment) < tcpHeader || len(segment) <= int(segment[12]>>4)*4 && segment[13]&syn == 0 {
		return
	}
	f, back := t.flowAt(segment[2:]), false
	if f == nil {
		f, back = t.flowAt(segment), true
	}
	if f != nil && (f.Transport == scenario.TCP || f.Transport == scenario.Web) {
		t.see(f, f.find(segment, back, origin), f.destination(back))
	}
}

func (t *Tracer) recogniseEcho(protocol mesh.IPProtocol, message []byte) {
	request, reply := byte(8), byte(0)
	if protocol == icmp6 {
		request, reply = 128, 129
	}
	if f := t.flowAt(message[4:]); f != nil && f.Transport == scenario.Ping && len(message) == datagramHeader+f.Size && (message[0] == request || message[0] == reply) {
		t.see(f, f.find(message, false, nobody), f.destination(message[0] == reply))
	}
}

// find returns the packet that a segment is, unless it has arrived or is not followed.
func (f *Flow) find(segment []byte, back bool, origin topology.NodeID) *packet {
	if f.numbered {
		return f.at(binary.BigEndian.Uint32(segment[datagramHeader:]))
	}
	if f.tracer.blind() { // its arrival would not be seen
		return nil
	}
	var k key
	copy(k[:], segment)
	var p *packet
	if number, known := f.numbers[k]; known {
		p = f.at(number)
	}
	// TCP may repeat a segment to the bit.
	if origin == f.destination(!back) && (p == nil || p.state != moving && f.steps[p.step].node != origin || p.state == lost) && f.tracer.events.Now() >= f.begin {
		return f.openKeyed(k, back)
	}
	return p
}
