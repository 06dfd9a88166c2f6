package rnr

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// flow is an entry of the table in the thesis's figure 22. It ends when it has
// been idle, which also covers TCP connections that have closed.
type flow struct {
	shares     []share
	designated mesh.Address
	// updated is when the shares were worked out.
	updated, used mesh.Instant
	sequence      uint32
}

// share is a gateway's part of a flow.
type share struct {
	gateway mesh.Address
	// part is of 1, and tokens are in bytes.
	part, tokens float64
}

// divide gives each gateway its GETT's part. If all are at zero, they go by their paths alone.
func divide(choices []choice, before []share) []share {
	weight := func(c choice) float64 { return float64(c.gett) }
	if choices[0].gett == 0 {
		weight = func(c choice) float64 { return 1 / float64(c.path.Cost) }
	}
	var sum float64
	for _, c := range choices {
		sum += weight(c)
	}
	var shares []share
	for _, c := range choices {
		s := share{gateway: c.address, part: weight(c) / sum}
		// Tokens carry over, or a flow with few packets in a period would never reach the second gateway.
		if i := slices.IndexFunc(before, func(old share) bool { return old.gateway == c.address }); i >= 0 {
			s.tokens = before[i].tokens
		}
		if s.part > 0 {
			shares = append(shares, s)
		}
	}
	return shares
}

// take is a deficit round robin: every gateway earns its part of the packet, and the richest pays for it.
func take(shares []share, size int) mesh.Address {
	richest := &shares[0]
	for i := range shares {
		shares[i].tokens += shares[i].part * float64(size)
		if shares[i].tokens > richest.tokens {
			richest = &shares[i]
		}
	}
	richest.tokens -= float64(size)
	return richest.gateway
}

func (p *protocol) split(packet mesh.Packet) {
	f, now := p.flows.Ensure(kit.FlowOf(packet)), p.node.Now()
	if f.used = now; f.shares == nil || now.Sub(f.updated) >= p.advertise {
		p.update(f)
	}
	var path linkcache.Path
	if f.shares != nil {
		path = p.pathTo(take(f.shares, len(packet)))
	}
	if path.Nodes == nil {
		f.shares = nil
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
		return
	}
	f.sequence++
	p.sendAlong(path, message{flags: splitFlag, gateway: f.designated, sequence: f.sequence, extra: uint32(len(f.shares)), data: packet})
}

func (p *protocol) update(f *flow) {
	choices := p.reachable()
	if f.updated = p.node.Now(); choices == nil {
		f.shares = nil
		return
	}
	best := choices[:min(len(choices), p.gateways)]
	f.shares = divide(best, f.shares)
	alive := func(address mesh.Address) bool {
		return slices.ContainsFunc(choices, func(c choice) bool { return c.address == address })
	}
	if alive(f.designated) {
		return
	}
	// The wire knows one way back to each node, so flows that overlap share their designated gateway.
	f.designated = best[p.node.Rand().IntN(len(best))].address
	for _, other := range p.flows.All() {
		if other != f && alive(other.designated) {
			f.designated = other.designated
		}
	}
}
