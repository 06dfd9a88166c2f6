package hyacinth

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
)

// offer is the way to the wire through a node (IV-A2).
type offer struct {
	// path runs from the gateway to the node.
	path []mesh.Address
	// weak sums the weakness of its links.
	weak uint8
	// gateway and capacity are what is left at the gateway, and at the path's narrowest link.
	gateway, capacity mesh.Rate
}

// maxDepth keeps a path from one tree to another within a packet's TTL.
const maxDepth = mesh.InitialTTL/2 - 1

// rawCapacity is that of a channel.
func (p *protocol) rawCapacity() mesh.Rate {
	if p.capacity == 0 {
		p.capacity = slices.Max(p.radios[0].Rates())
	}
	return p.capacity
}

// margin is the least difference in load that is acted on (V-C1).
func (p *protocol) margin() mesh.Rate { return p.rawCapacity() / 10 }

// residual is what the vicinity leaves of a channel.
func (p *protocol) residual(channel mesh.Channel) mesh.Rate {
	return p.rawCapacity() - p.usageOf(channel, nil).load
}

func (p *protocol) gatewayResidual() (left mesh.Rate) {
	for _, r := range p.down {
		left += p.rawCapacity() - r.load
	}
	return left
}

func (p *protocol) widest(lanes []lane) mesh.Rate {
	left := anyResidual
	for _, l := range lanes {
		left = max(left, p.residual(l.radio.channel))
	}
	return left
}

// current is the way through the parent, as this node experiences it.
func (p *protocol) current() offer {
	o := p.parent.offer
	o.capacity = min(o.capacity, p.widest(p.parent.lanes))
	o.weak += p.neighbours.Ensure(p.parent.address).weakness(p.node.Now())
	return o
}

// offer has no path while the node is detached.
func (p *protocol) offer() (o offer) {
	switch {
	case p.parent != nil:
		o = p.current()
	case p.attached():
		o = offer{gateway: p.gatewayResidual(), capacity: p.rawCapacity()}
	default:
		return o
	}
	down := anyResidual
	for _, r := range p.down {
		down = max(down, p.residual(r.channel))
	}
	o.path, o.capacity = append(slices.Clip(o.path), p.self), min(o.capacity, down)
	return o
}

func (c *config) residualOf(o offer) mesh.Rate {
	switch c.metric {
	case byGateway:
		return o.gateway
	case byPath:
		return o.capacity
	}
	return 0
}

// gain says why a subtree with some load should leave one way for another.
type gain uint8

const (
	noGain gain = iota
	shorter
	wider
	sounder
)

// judge compares ways. One is wider if it has a margin more left after the move than the present has before it,
// so that no node is drawn back by its own traffic.
func (c *config) judge(present, other offer, load, margin mesh.Rate) gain {
	lead := c.residualOf(other) - c.residualOf(present)
	switch {
	case other.weak < present.weak:
		return sounder
	case other.weak > present.weak:
		return noGain
	case c.metric != byHops && lead-load > margin:
		return wider
	}
	if c.metric != byHops && other.path[0] != present.path[0] { // in its own tree the load is counted already
		lead -= load
	}
	if len(other.path) < len(present.path) && lead >= -margin/2 {
		return shorter
	}
	return noGain
}

// floor is what the other way must still have left, less the load, when the JOIN comes by (IV-A2). Other subtrees
// may have acted on the same offer.
func (c *config) floor(g gain, present, other offer, load, margin mesh.Rate) mesh.Rate {
	switch {
	case g == sounder || c.metric == byHops:
		return anyResidual
	case g == wider:
		return c.residualOf(present)
	case other.path[0] == present.path[0]:
		return c.residualOf(present) - margin/2 - load
	}
	return c.residualOf(present) - margin/2
}

// candidates returns the neighbours that could be the parent, the best first, with the link to each in its offer.
func (p *protocol) candidates() (found []neighbour) {
	now := p.node.Now()
	excluded := func(a mesh.Address) bool { return a == p.self || slices.Contains(p.failed, a) }
	for address, n := range p.neighbours.All() {
		if n.tried || n.offer.path == nil || len(n.offer.path) > maxDepth || now.Sub(n.advertised) > p.lifetime() ||
			slices.ContainsFunc(n.offer.path, excluded) || p.members.Get(address) != nil {
			continue
		}
		found = append(found, *n)
		found[len(found)-1].offer.weak += n.weakness(now)
	}
	step := func(o offer) mesh.Rate {
		return (p.rawCapacity()*mesh.Rate(len(p.down)) - p.residualOf(o)) / p.margin()
	}
	slices.SortStableFunc(found, func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(a.offer.weak, b.offer.weak), cmp.Compare(step(a.offer), step(b.offer)), cmp.Compare(len(a.offer.path), len(b.offer.path)))
	})
	return found
}

// improve asks a better parent to take the node. Only a balancing phase moves it for the sake of load.
func (p *protocol) improve(balancing bool) {
	if p.parent == nil || p.asked != nil {
		return
	}
	present := p.current()
	for _, n := range p.candidates() {
		if n.address == p.parent.address {
			continue
		}
		if g := p.judge(present, n.offer, p.parent.load, p.margin()); g != noGain && (g != wider || balancing || len(n.offer.path) < len(present.path)) {
			p.join(n.address, p.floor(g, present, n.offer, p.parent.load, p.margin()))
			return
		}
	}
}
