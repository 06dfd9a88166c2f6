package mcr

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// jitter keeps the neighbours that pass a broadcast on from colliding.
const jitter = 10 * time.Millisecond

type requestKey struct{ source, target mesh.Address }

// seenRequest is the cheapest copy of a source's latest request.
type seenRequest struct {
	message
	cost    float64
	heard   mesh.Instant
	passing kit.Debounce
}

// route is the cheapest that the latest discovery has found. The way back is discovered by the other end.
type route struct {
	path     []mesh.Address // nil if there is none
	cost     float64
	sequence kit.Sequence
	asked    mesh.Instant
}

// ask implements kit.Pending.Ask.
func (p *protocol) ask(to mesh.Address, attempt int) time.Duration {
	const attempts, firstWait = 6, 250 * time.Millisecond
	if attempt == attempts {
		return 0
	}
	p.discover(to)
	return firstWait << attempt
}

func (p *protocol) discover(to mesh.Address) {
	p.routes.Ensure(to).asked = p.node.Now()
	m := message{kind: requestKind, target: to, sequence: p.sequence.Next(p.node.Now()), path: []mesh.Address{p.self}}
	p.node.After(kit.UpTo(p.node, jitter/5), func() { p.flood(m) })
}

// flood sends a copy on each channel, with that channel's switching cost here.
func (p *protocol) flood(m message) {
	crossed, costs := slices.Clip(m.links), make([]float64, len(p.channels))
	for i, channel := range p.channels { // before the copies themselves count as usage
		costs[i] = p.mover.usage.switchingCost(channel, p.home, p.mover.radio.SwitchDelay())
	}
	for i, channel := range p.channels {
		m.links = append(crossed, link{channel, costs[i]})
		p.transmit(channel, p.frame(mesh.Broadcast, &m))
	}
}

func (p *protocol) hearRequest(m message) {
	if slices.Contains(m.path, p.self) || len(m.path) >= maxPath {
		return
	}
	m.path = append(m.path, p.self)
	cost, seen := routeCost(m.links, p.interferenceLength), p.requests.Ensure(requestKey{m.path[0], m.target})
	if m.sequence < seen.sequence || m.sequence == seen.sequence && cost >= seen.cost {
		return
	}
	seen.message, seen.cost, seen.heard = m, cost, p.node.Now()
	if m.target == p.self || m.target == mesh.Internet && p.node.Wire() != nil {
		m.kind, m.at = replyKind, len(m.path)-2
		p.pass(&m)
		return
	}
	seen.passing.Ask(p.node, kit.UpTo(p.node, jitter), func() { p.flood(seen.message) })
}

func (p *protocol) takeReply(m message) {
	r, cost := p.routes.Ensure(m.target), routeCost(m.links, p.interferenceLength)
	if len(m.path) < 2 || r.path != nil && (m.sequence < r.sequence || m.sequence == r.sequence && cost >= r.cost) {
		return
	}
	r.path, r.cost, r.sequence = m.path, cost, m.sequence
	p.reported.Report(p.node, mesh.Route{To: m.target, Via: m.path[1], Channel: m.from.channel, Hops: len(m.path) - 1})
	for _, packet := range p.pending.Release(m.target) {
		p.Send(packet)
	}
}
