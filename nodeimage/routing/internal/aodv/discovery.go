package aodv

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

type requestKey struct {
	originator mesh.Address
	id         uint32
}

// seenRequest is the best copy of a request so far.
type seenRequest struct {
	message
	distance distance
	ttl      int
	first    mesh.Instant
	passing  kit.Debounce
}

// jitter keeps the neighbours that pass a broadcast on from colliding.
const jitter = 10 * time.Millisecond

// ring returns the TTL and the wait of an attempt in the expanding ring search
// (6.3 and 6.4), or zeros after the last.
func ring(first, attempt int) (ttl int, wait time.Duration) {
	if ttl = first + attempt*ttlIncrement; ttl <= ttlThreshold {
		return ttl, 2 * nodeTraversalTime * time.Duration(ttl+timeoutBuffer)
	}
	if retry := attempt - max(0, (ttlThreshold-first+ttlIncrement)/ttlIncrement); retry <= requestRetries {
		return netDiameter, netTraversalTime << retry
	}
	return 0, 0
}

// ask implements kit.Pending.Ask.
func (p *protocol) ask(to mesh.Address, attempt int) time.Duration {
	r, first := p.lookUp(to), p.firstTTL
	if r.hops > 0 {
		first = r.hops + ttlIncrement
	}
	ttl, wait := ring(first, attempt)
	if ttl == 0 || p.quiet() || !p.requestLimit.allows(p.node.Now()) {
		return wait
	}
	p.sequence++
	p.requestID++
	m := message{kind: requestKind, id: p.requestID, target: destination{to, r.sequence}, originator: destination{p.self, p.sequence}}
	if !r.numbered {
		m.flags = unknownSequenceFlag
	}
	if r.twoWay { // 6.3
		m.flags |= gratuitousFlag
	}
	p.node.After(kit.UpTo(p.node, jitter/5), func() { p.flood(m, distance{}, ttl) })
	return wait
}

func (p *protocol) flood(m message, d distance, ttl int) {
	for _, radio := range p.node.Radios() {
		p.send(radio, nil, ttl, p.leaving(m, d, radio))
	}
}

// hearRequest follows 6.5, but for betterCopies.
func (p *protocol) hearRequest(from *link, m message, ttl int) {
	p.meetNeighbour(from, nil)
	if m.originator.address == p.self {
		return
	}
	d, seen := p.arriving(&m, from), p.requests.Ensure(requestKey{m.originator.address, m.id})
	if seen.kind == 0 {
		seen.first = p.node.Now()
	} else if !p.betterCopies || !p.shorter(d, seen.distance) {
		return
	}
	back := p.offer(m.originator, &m, from, 2*netTraversalTime-2*time.Duration(min(d.hops, netDiameter))*nodeTraversalTime)
	seen.message, seen.distance, seen.ttl = m, d, ttl
	if p.quiet() || !back.valid || p.answer(m, back) || ttl <= 1 {
		return
	}
	if r := p.routes.Get(m.target.address); r != nil && r.numbered && (m.flags&unknownSequenceFlag != 0 || newer(r.sequence, m.target.sequence)) {
		seen.target.sequence, seen.flags = r.sequence, m.flags&^unknownSequenceFlag
	}
	seen.passing.Ask(p.node, kit.UpTo(p.node, jitter), func() { p.flood(seen.message, seen.distance, seen.ttl-1) })
}

// answer reports whether this node could (6.6).
func (p *protocol) answer(request message, back *route) bool {
	to, known := request.target.address, request.flags&unknownSequenceFlag == 0
	if p.owns(to) {
		if known && newer(request.target.sequence, p.sequence) {
			p.sequence = request.target.sequence
		}
		// A reply carries only its own half of the path, by which WCETT cannot judge it. So the latest must win.
		if p.metric == weightedETT {
			p.sequence++
		}
		p.diversify(back, nil)
		m := message{kind: replyKind, target: destination{to, p.sequence}, originator: request.originator, lifetime: 2 * p.routeTimeout}
		p.send(back.link.radio, back.link, 1, p.leaving(m, distance{}, back.link.radio))
		return true
	}
	r := p.lookUp(to)
	if !r.vouched || request.flags&destinationOnlyFlag != 0 || known && newer(request.target.sequence, r.sequence) || r.link.neighbour == back.link.neighbour {
		return false
	}
	p.tell(to, r, request.originator.address, back)
	if request.flags&gratuitousFlag != 0 && back.vouched {
		p.tell(request.originator.address, back, to, r)
	}
	return true
}

// tell sends a reply about one route along another.
func (p *protocol) tell(about mesh.Address, r *route, whom mesh.Address, way *route) {
	p.diversify(way, r.cost)
	r.addPrecursor(way.link)
	way.addPrecursor(r.link)
	way.expires = max(way.expires, p.node.Now().Add(p.routeTimeout))
	m := message{kind: replyKind, target: destination{about, r.sequence}, originator: destination{address: whom}, lifetime: r.expires.Sub(p.node.Now())}
	p.send(way.link.radio, way.link, 1, p.leaving(m, r.distance, way.link.radio))
}

// hearReply follows 6.7. A reply that improves nothing here goes on with this
// node's own route, or its originator would wait in vain.
func (p *protocol) hearReply(from *link, m message) {
	p.meetNeighbour(from, nil)
	if p.owns(m.target.address) {
		return
	}
	r := p.offer(m.target, &m, from, m.lifetime)
	if back := p.lookUp(m.originator.address); m.originator.address != p.self && r.vouched && back.valid && !p.quiet() && back.link.neighbour != r.link.neighbour {
		p.tell(m.target.address, r, m.originator.address, back)
	}
}
