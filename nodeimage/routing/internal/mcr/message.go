package mcr

import (
	"math"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/kit"
)

type kind uint8

const (
	helloKind kind = iota + 1
	requestKind
	replyKind
	errorKind
	dataKind
)

// station is a node with its fixed interface.
type station struct {
	address mesh.Address
	channel mesh.Channel
	mac     mesh.MAC
}

// message starts with its kind and its sender. Its kind says which other fields count.
type message struct {
	kind kind
	from station
	// table is a hello's: the fixed channels of the sender's neighbours.
	table []station

	// target is a request's or a reply's, and for an error the node that was not reached.
	target   mesh.Address
	sequence kit.Sequence
	// path starts at the source of a request or of data. Replies and errors go back along it.
	path []mesh.Address
	// at is the index of the node that the message is for.
	at int
	// links has an entry for each hop of a request, the one that it is crossing included, and of a reply.
	links []link
	data  []byte
}

const maxPath = 40

func (m *message) encode() []byte {
	w := append(make(codec.Writer, 0, 32+4*len(m.path)+len(m.data)), uint8(m.kind))
	w.Address(m.from.address)
	w.Channel(m.from.channel)
	w.Bytes(m.from.mac[:])
	if m.kind == helloKind {
		codec.WriteList(&w, m.table, func(s station) {
			w.Address(s.address)
			w.Channel(s.channel)
		})
		return w
	}
	codec.WriteList(&w, m.path, w.Address)
	if w.U8(uint8(m.at)); m.kind == dataKind {
		return append(w, m.data...)
	}
	w.Address(m.target)
	w.U32(uint32(m.sequence))
	codec.WriteList(&w, m.links, func(l link) {
		w.Channel(l.channel)
		w.U32(uint32(min(l.switching*256, math.MaxUint32)))
	})
	return w
}

func decode(frame []byte) (m message, ok bool) {
	r := codec.NewReader(frame)
	m.kind, m.from.address, m.from.channel = kind(r.U8()), r.Address(), r.Channel()
	copy(m.from.mac[:], r.Bytes(len(m.from.mac)))
	if m.kind == helloKind {
		m.table = codec.ReadList(&r, func() station { return station{address: r.Address(), channel: r.Channel()} })
		return m, r.OK()
	}
	if m.path, m.at = codec.ReadList(&r, r.Address), int(r.U8()); m.kind == dataKind {
		m.data = r.Rest()
	} else {
		m.target, m.sequence = r.Address(), kit.Sequence(r.U32())
		m.links = codec.ReadList(&r, func() link { return link{r.Channel(), float64(r.U32()) / 256} })
	}
	return m, r.OK() && m.at < len(m.path) && m.kind > helloKind && m.kind <= dataKind
}
