package dsr

import (
	"encoding/binary"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
)

const (
	dsrProtocol  mesh.IPProtocol = 48
	noNextHeader mesh.IPProtocol = 59
	// maxPath is what the options' lengths allow, with room for one more node.
	maxPath = 60
)

type optionType uint8

const (
	requestOption optionType = 1
	replyOption   optionType = 2
	errorOption   optionType = 3
	routeOption   optionType = 96
	pad1Option    optionType = 224
)

const (
	nodeUnreachable = 1
	// These say that a source route's first or last hop lies outside the mesh.
	firstExternal, lastExternal = 0x8000, 0x4000
)

// message is an IP packet with a DSR options header (section 6).
type message struct {
	// header is the IP packet that lends its addresses and TTL, and data what follows the options.
	header   mesh.Packet
	ttl      int
	protocol mesh.IPProtocol
	data     []byte

	request *request
	// reply is the route after its initiator, who is the packet's destination.
	reply   []mesh.Address
	failure *routeError
	// path is the source route with both its ends, and next the index of the node that the packet is for.
	// Once it is salvaged, and for a packet from Internet, it does not start at the packet's source.
	path          []mesh.Address
	next, salvage int
}

type request struct {
	id     uint16
	target mesh.Address
	// record has the nodes after the initiator.
	record []mesh.Address
}

type routeError struct{ source, destination, unreachable mesh.Address }

func control(from, to mesh.Address) message {
	return message{header: mesh.NewPacket(from, to, dsrProtocol, 0), ttl: mesh.InitialTTL, protocol: noNextHeader}
}

func (m *message) isData() bool { return m.protocol != noNextHeader }

// inner returns the packet without its options.
func (m *message) inner() mesh.Packet { return m.header.With(m.ttl, m.protocol, m.data) }

func (m *message) encode() mesh.Packet {
	w := append(make(codec.Writer, 0, 64), uint8(m.protocol), 0, 0, 0)
	option := func(t optionType, head []byte, addresses ...mesh.Address) {
		w.Bytes([]byte{uint8(t), uint8(len(head) + 4*len(addresses))})
		w.Bytes(head)
		for _, address := range addresses {
			w.Address(address)
		}
	}
	if e := m.failure; e != nil {
		option(errorOption, []byte{nodeUnreachable, 0}, e.source, e.destination, e.unreachable)
	}
	if q := m.request; q != nil {
		option(requestOption, []byte{uint8(q.id >> 8), uint8(q.id)}, append([]mesh.Address{q.target}, q.record...)...)
	}
	if m.reply != nil {
		var flags uint8
		if m.reply[len(m.reply)-1] == mesh.Internet {
			flags = 0x80
		}
		option(replyOption, []byte{flags}, m.reply...)
	}
	if m.path != nil {
		between, bits := m.path[1:len(m.path)-1], m.salvage<<6|(len(m.path)-1-m.next)
		if m.header.Source() == mesh.Internet {
			bits |= firstExternal
		}
		if m.header.Destination() == mesh.Internet {
			bits |= lastExternal
		}
		if m.salvage > 0 || bits&firstExternal != 0 {
			between = m.path[:len(m.path)-1]
		}
		option(routeOption, []byte{uint8(bits >> 8), uint8(bits)}, between...)
	}
	binary.BigEndian.PutUint16(w[2:], uint16(len(w)-4))
	return m.header.With(m.ttl, dsrProtocol, w, m.data)
}

func decode(frame []byte) (m message, ok bool) {
	if m.header, ok = mesh.ParsePacket(frame); !ok || m.header.Protocol() != dsrProtocol {
		return m, false
	}
	r := codec.NewReader(m.header.Payload())
	m.ttl, m.protocol = m.header.TTL(), mesh.IPProtocol(r.U8())
	r.U8()
	options := codec.NewReader(r.Bytes(int(r.U16())))
	for m.data = r.Rest(); len(options.Rest()) > 0 && ok; {
		if t := optionType(options.U8()); t != pad1Option {
			ok = m.readOption(t, codec.NewReader(options.Bytes(int(options.U8()))))
		}
	}
	return m, ok && r.OK() && options.OK()
}

func (m *message) readOption(t optionType, r codec.Reader) bool {
	addresses := func(into []mesh.Address) []mesh.Address {
		for into = slices.Grow(into, 2+len(r.Rest())/4); len(r.Rest()) > 0; {
			into = append(into, r.Address())
		}
		return into
	}
	switch t {
	case requestOption:
		m.request = &request{r.U16(), r.Address(), addresses(nil)}
	case replyOption:
		r.U8()
		if m.reply = addresses(nil); len(m.reply) == 0 {
			return false
		}
	case errorOption:
		if r.U16()>>8 == nodeUnreachable {
			m.failure = &routeError{r.Address(), r.Address(), r.Address()}
		}
	case routeOption:
		bits := r.U16()
		if m.path, m.salvage = nil, int(bits>>6&0xf); m.salvage == 0 && bits&firstExternal == 0 {
			m.path = append(make([]mesh.Address, 0, 3+len(r.Rest())/4), m.header.Source())
		}
		m.path = append(addresses(m.path), m.header.Destination())
		if m.next = len(m.path) - 1 - int(bits&0x3f); m.next < 1 {
			return false
		}
	}
	return r.OK()
}
