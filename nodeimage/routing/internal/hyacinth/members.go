package hyacinth

import (
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

type child struct {
	link
	// joined is the number of its JOIN, and ups are its UP radios.
	joined uint32
	ups    []port
	// members has the latest word on each node, so that a repeated RT_ADD cannot undo a later RT_DEL.
	members kit.Table[mesh.Address, membership]
}

type membership struct {
	present bool
	number  uint32
}

func (p *protocol) child(address mesh.Address) *child {
	if i := slices.IndexFunc(p.children, func(c *child) bool { return c.address == address }); i >= 0 {
		return p.children[i]
	}
	return nil
}

func (p *protocol) adopt(address mesh.Address, a *applicant) *child {
	if c := p.child(address); c != nil {
		p.release(c)
	}
	c := &child{link: link{address: address, heard: p.node.Now()}, joined: a.request, ups: a.ups}
	c.lanes = p.bindDown(a)
	p.children = append(p.children, c)
	p.reportSoon()
	return c
}

// release forgets a child and all below it.
func (p *protocol) release(c *child) {
	p.children = slices.DeleteFunc(p.children, func(other *child) bool { return other == c })
	m := message{kind: deleteKind, number: math.MaxUint32, load: c.load}
	for address := range c.members.All() {
		m.addresses = append(m.addresses, address)
	}
	p.hearMembers(c, m)
	c.withdraw()
	p.reportSoon()
}

// hearMembers takes RT_ADD or RT_DEL, and passes on what is news to the parent. While a subtree moves, two
// children may both claim a node. The later claim counts.
func (p *protocol) hearMembers(c *child, m message) {
	var news []mesh.Address
	for _, address := range m.addresses {
		word := c.members.Ensure(address)
		if m.number <= word.number || address == p.self {
			continue
		}
		*word = membership{m.kind == addKind, m.number}
		if known := p.members.Get(address); word.present {
			// Even a known node is passed on: it may have been claimed elsewhere meanwhile.
			*p.members.Ensure(address), news = c, append(news, address)
		} else if known != nil && *known == c {
			if *known = p.otherClaim(address); *known == nil {
				p.members.Delete(address)
				news = append(news, address)
			}
		}
	}
	if news == nil {
		return
	}
	moved := m.load
	if m.kind == deleteKind {
		moved = -moved
	}
	c.shift(moved)
	for _, l := range c.lanes {
		l.radio.shift(moved / mesh.Rate(len(c.lanes)))
	}
	if p.parent != nil {
		p.parent.shift(moved)
	}
	p.passMembers(m.kind, news, m.load)
	p.advertiseChange()
}

func (p *protocol) otherClaim(address mesh.Address) *child {
	for _, c := range p.children {
		if word := c.members.Get(address); word != nil && word.present {
			return c
		}
	}
	return nil
}

func (p *protocol) passMembers(k kind, addresses []mesh.Address, load mesh.Rate) {
	if p.isGateway() && k == addKind {
		p.claim(addresses)
	}
	if p.parent == nil {
		return
	}
	for part := range slices.Chunk(addresses, math.MaxUint8) {
		p.tell(&p.parent.link, message{kind: k, from: p.self, number: p.number(), addresses: part, load: load})
		load = 0
	}
}

// claim repeats itself, because packets that are still in the old tree claim their senders for its gateway.
func (p *protocol) claim(addresses []mesh.Address) {
	claim := func() {
		for _, address := range addresses {
			if p.members.Get(address) != nil {
				p.node.Wire().Claim(address)
			}
		}
	}
	claim()
	for delay := 50 * time.Millisecond; delay < 5*time.Second; delay *= 4 {
		p.node.After(delay, claim)
	}
}
