package rnr

import (
	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// store keeps both directions of a link. What others say needs a higher
// sequence number than what is known, and never counts for this node's own links.
func (p *protocol) store(l link, own bool) {
	if !own && (l.from == p.self || l.to == p.self || l.from == l.to || l.age >= p.lifetime) {
		return
	}
	now := p.node.Now()
	if known := p.cache.Link(l.from, l.to); !own && known != nil && l.sequence <= known.Sequence && known.Expires > now {
		return
	}
	expires := now.Add(p.lifetime - l.age)
	p.cache.Set(l.from, linkcache.Link{To: l.to, Cost: l.forward, Sequence: l.sequence, Expires: expires}, now)
	p.cache.Set(l.to, linkcache.Link{To: l.from, Cost: l.reverse, Sequence: l.sequence, Expires: expires}, now)
}

// describe returns the latest that is known of a link.
func (p *protocol) describe(from, to mesh.Address) link {
	l := link{from: from, to: to, age: p.lifetime}
	if known := p.cache.Link(from, to); known != nil {
		l.forward, l.reverse, l.sequence = known.Cost, p.cache.Link(to, from).Cost, known.Sequence
		l.age = p.lifetime - known.Expires.Sub(p.node.Now())
	}
	return l
}

func (p *protocol) describeAll(nodes []mesh.Address) []link {
	links := make([]link, len(nodes)-1, len(nodes))
	for i := range links {
		links[i] = p.describe(nodes[i], nodes[i+1])
	}
	return links
}

// pathTo returns a path with no nodes if none fits in a header.
func (p *protocol) pathTo(to mesh.Address) linkcache.Path {
	if path := p.cache.Best(to, p.node.Now()); len(path.Nodes) > 1 && len(path.Nodes) <= maxLinks {
		return path
	}
	return linkcache.Path{}
}

func (p *protocol) reportPath(to mesh.Address, path linkcache.Path) {
	route := mesh.Route{To: to}
	if path.Nodes != nil {
		route.Via, route.Channel, route.Hops = path.Nodes[1], p.neighbours.Get(path.Nodes[1]).best.radio.Channel(), len(path.Nodes)-1
	}
	p.reported.Report(p.node, route)
}
