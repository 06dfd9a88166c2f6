package rnr

import (
	"encoding/binary"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/linkcache"
)

type kind uint8

// The types of the thesis's figure 21.
const (
	queryKind   kind = 0x01
	replyKind   kind = 0x02
	dataKind    kind = 0x04
	gatewayKind kind = 0x08
)

const (
	version = 10
	// errorFlag marks a reply that reports a failing link.
	errorFlag = 1
	// splitFlag marks data of a flow that goes over several paths.
	splitFlag = 2

	headerSize, linkSize = 28, 24
	// maxLinks leaves room for a packet of 1500 bytes.
	maxLinks = 31
)

// message has the header of figure 21.
type message struct {
	kind kind
	// next is the index of the link that the message is crossing.
	next  int
	flags uint16
	// gateway is eth0ip: the advertising gateway, or a flow's designated one.
	gateway mesh.Address
	// target is qdst.
	target mesh.Address
	// sequence numbers a flood, or the packets of a split flow. Extra is seq2: a
	// gateway's load in bytes, or how many paths a flow is split over.
	sequence, extra uint32
	// links is the source route. A flood's is the way that it has come, and a
	// report of a failing link has that link after its route.
	links []link
	data  []byte
}

// link has its ETT in microseconds, in each direction.
type link struct {
	from, to         mesh.Address
	forward, reverse linkcache.Cost
	sequence         uint32
	age              time.Duration
}

func (m *message) encode() []byte {
	w := make(codec.Writer, 0, headerSize+linkSize*len(m.links)+len(m.data))
	w.Bytes([]byte{version, uint8(m.kind), uint8(len(m.links)), uint8(m.next)})
	w.U16(uint16(maxLinks - m.next)) // TTL
	w.U16(0)
	w.U16(m.flags)
	w.U16(uint16(len(m.data)))
	w.Address(m.gateway)
	w.Address(m.target)
	w.U32(m.sequence)
	w.U32(m.extra)
	for _, l := range m.links {
		w.Address(l.from)
		w.U32(uint32(l.forward))
		w.U32(uint32(l.reverse))
		w.U32(l.sequence)
		w.U32(uint32(l.age.Milliseconds()))
		w.Address(l.to)
	}
	binary.BigEndian.PutUint16(w[6:], mesh.Checksum(w))
	return append(w, m.data...)
}

func decode(frame []byte) (m message, ok bool) {
	r := codec.NewReader(frame)
	if r.U8() != version {
		return m, false
	}
	m.kind = kind(r.U8())
	count := int(r.U8())
	m.next = int(r.U8())
	r.Bytes(4)
	m.flags = r.U16()
	size := int(r.U16())
	m.gateway, m.target, m.sequence, m.extra = r.Address(), r.Address(), r.U32(), r.U32()
	if count == 0 || count > maxLinks+1 || len(r.Rest()) < count*linkSize+size || mesh.Checksum(frame[:headerSize+count*linkSize]) != 0 {
		return m, false
	}
	m.links = make([]link, count)
	for i := range m.links {
		m.links[i] = link{
			from: r.Address(), forward: linkcache.Cost(r.U32()), reverse: linkcache.Cost(r.U32()), sequence: r.U32(),
			age: time.Duration(r.U32()) * time.Millisecond, to: r.Address(),
		}
	}
	m.data = r.Bytes(size)
	return m, m.next < count
}
