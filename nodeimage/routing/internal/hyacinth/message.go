package hyacinth

import (
	"math"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
)

type kind uint8

const (
	// helloKind is padded, and counted to judge a link. solicitKind asks for an ADVERTISE.
	helloKind kind = iota + 1
	solicitKind
	advertiseKind
	usageKind // CHNL_USAGE
	// routedKind carries another message through the virtual control network.
	routedKind
	joinKind
	acceptKind
	rejectKind
	leaveKind
	addKind    // RT_ADD
	deleteKind // RT_DEL
	changeKind // CHNL_CHANGE
	failureKind
	aliveKind
)

// port is a radio as its neighbours need to know it.
type port struct {
	channel mesh.Channel
	mac     mesh.MAC
}

// message has the fields of all kinds.
type message struct {
	kind kind
	// tries counts how often this hop has failed.
	tries uint8
	// from is the node that made it; for ACCEPT and REJECT, the one that asked.
	from   mesh.Address
	number uint32

	// addresses are ADVERTISE's well-heard neighbours, CHNL_USAGE's neighbours, a routed message's destinations,
	// the nodes that a JOIN has passed, the members that come or go, or the nodes that have failed.
	addresses []mesh.Address
	// ports are ADVERTISE's DOWN radios, JOIN's UP radios, or what each of those is bound to.
	ports []port
	// load is the traffic that moves with a subtree. A JOIN is admitted where floor is left after that.
	load, floor mesh.Rate
	offer       offer

	// hops is the sender's distance from its gateway, and reach how much further a flood goes.
	hops, reach uint8
	// uses are those of the DOWN radios, and ups those of the radios that are bound to the parent.
	uses, ups []use
	parent    mesh.Address

	inner []byte
}

// anyResidual is the floor of a JOIN that no load speaks against.
const anyResidual = math.MinInt32 * mesh.Kbps

func (m *message) encode() []byte {
	w := append(make(codec.Writer, 0, 64), uint8(m.kind), m.tries)
	w.Address(m.from)
	w.U32(m.number)
	rate := func(r mesh.Rate) { w.U32(uint32(int32(r / mesh.Kbps))) }
	codec.WriteList(&w, m.addresses, w.Address)
	codec.WriteList(&w, m.ports, func(p port) {
		w.Channel(p.channel)
		w.Bytes(p.mac[:])
	})
	switch m.kind {
	case helloKind:
		w.Pad(helloSize)
	case joinKind, addKind, deleteKind:
		rate(m.load)
		rate(m.floor)
	case advertiseKind, acceptKind:
		codec.WriteList(&w, m.offer.path, w.Address)
		w.U8(m.offer.weak)
		rate(m.offer.gateway)
		rate(m.offer.capacity)
	case usageKind:
		w.U8(m.hops)
		w.U8(m.reach)
		w.Address(m.parent)
		for _, uses := range [][]use{m.uses, m.ups} {
			codec.WriteList(&w, uses, func(u use) {
				w.Channel(u.channel)
				w.U8(uint8(min(u.nodes, math.MaxUint8)))
				rate(u.load)
			})
		}
	default:
		w.Bytes(m.inner)
	}
	return w
}

func decode(data []byte) (m message, ok bool) {
	r := codec.NewReader(data)
	m = message{kind: kind(r.U8()), tries: r.U8(), from: r.Address(), number: r.U32()}
	rate := func() mesh.Rate { return mesh.Rate(int32(r.U32())) * mesh.Kbps }
	m.addresses = codec.ReadList(&r, r.Address)
	m.ports = codec.ReadList(&r, func() (p port) {
		p.channel = r.Channel()
		copy(p.mac[:], r.Bytes(len(p.mac)))
		return p
	})
	switch m.kind {
	case joinKind, addKind, deleteKind:
		m.load, m.floor = rate(), rate()
	case advertiseKind, acceptKind:
		m.offer = offer{codec.ReadList(&r, r.Address), r.U8(), rate(), rate()}
	case usageKind:
		read := func() use { return use{r.Channel(), int(r.U8()), rate()} }
		m.hops, m.reach, m.parent, m.uses, m.ups = r.U8(), r.U8(), r.Address(), codec.ReadList(&r, read), codec.ReadList(&r, read)
	case routedKind:
		m.inner = r.Rest()
	default:
	}
	return m, r.OK() && m.kind >= helloKind && m.kind <= aliveKind
}
