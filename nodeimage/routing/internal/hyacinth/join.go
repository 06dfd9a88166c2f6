package hyacinth

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// A JOIN climbs to the gateway, and its answer comes back the same way (IV-A2). Any node on the way rejects it
// if it is detached, is the asker, or is changing parents itself. So no two changes can close a loop.

type parent struct {
	link
	offer offer
	// sent is when a frame for it was last acknowledged, and failures how many have been given up since.
	sent     mesh.Instant
	failures int
	// tried and lost count frames until there are enough to judge the link.
	tried, lost int
}

// search is the state of looking for a parent.
type search struct {
	introduced bool
	next       mesh.Timer
	rounds     int
	// asked is the neighbour that the JOIN with the number request has gone to.
	asked   *neighbour
	request uint32
	// failed lists the nodes that no new path may have. lastResort is a parent that has only fallen silent.
	failed     []mesh.Address
	lastResort *neighbour
}

// await sets the search's next step, in place of any other.
func (p *protocol) await(delay time.Duration, step func()) {
	if p.next != nil {
		p.next.Stop()
	}
	p.next = p.node.After(delay, step)
}

// seekParent tries the best neighbour that is left, or else scans.
func (p *protocol) seekParent() {
	const roundsPerIntroduction, longestPause = 16, 3 * time.Second
	if found := p.candidates(); found != nil {
		p.join(found[0].address, anyResidual)
		return
	}
	if n := p.lastResort; n != nil {
		p.lastResort = nil
		p.join(n.address, anyResidual)
		return
	}
	p.giveUp()
	step := p.solicit
	if p.rounds++; p.rounds%roundsPerIntroduction == 0 {
		step = p.introduce
	}
	p.await(min(time.Duration(p.rounds-1)*100*time.Millisecond, longestPause), step)
}

// join goes through the trees while the node has a parent, so that a REJECT costs no traffic.
func (p *protocol) join(address mesh.Address, floor mesh.Rate) {
	const perHop = 100 * time.Millisecond
	n := p.neighbours.Ensure(address)
	n.tried, p.asked, p.request = true, n, p.number()
	m := message{kind: joinKind, from: p.self, number: p.request, floor: floor}
	for _, r := range p.up {
		m.ports = append(m.ports, r.port())
	}
	p.await(perHop*time.Duration(2+len(n.offer.path))+p.up[0].SwitchDelay(), p.refused)
	if p.parent != nil {
		m.load = p.parent.load
		p.await(perHop*time.Duration(2+2*(len(n.offer.path)+len(p.parent.offer.path))), p.refused)
		p.post(m, address)
		return
	}
	for _, down := range n.downs {
		if p.tunes() && down.channel != mesh.Wired {
			p.up[0].tune(down.channel)
		}
		if r := radioOn(p.up, down.channel); r != nil {
			r.Send(kit.Control(down.mac, m.encode()))
			return
		}
	}
}

func radioOn(radios []*radio, channel mesh.Channel) *radio {
	if i := slices.IndexFunc(radios, func(r *radio) bool { return r.channel == channel }); i >= 0 {
		return radios[i]
	}
	return nil
}

func (p *protocol) refused() {
	p.next.Stop()
	if p.asked = nil; p.parent == nil {
		p.seekParent()
	}
}

func (p *protocol) hearJoin(m message, from origin) {
	if m.from == p.self && m.addresses == nil {
		return
	}
	if m.addresses == nil { // this node would be the parent
		p.meet(m.from).applicant = &applicant{m.number, m.ports, from}
		from.child = nil
	} else if from.child == nil {
		return
	}
	m.addresses, m.tries = append(m.addresses, p.self), 0
	switch {
	case !p.attached() || p.asked != nil || m.from == p.self || len(m.addresses) > maxDepth || !p.admits(m, from.child):
		m.kind = rejectKind
	case p.parent != nil:
		p.tell(&p.parent.link, m)
		return
	default:
		m.kind = acceptKind
	}
	p.passAnswer(m)
}

// applicant is a neighbour whose JOIN is on its way to the gateway.
type applicant struct {
	request uint32
	ups     []port
	from    origin
}

// admits checks a JOIN against this node's latest load, which keeps many subtrees from moving to one path at once.
func (p *protocol) admits(m message, through *child) bool {
	switch {
	case p.metric == byGateway && p.isGateway():
		return m.fits(p.gatewayResidual())
	case p.metric == byPath && through != nil:
		return m.fits(p.widest(through.lanes))
	case p.metric == byPath:
		return m.fits(p.offer().capacity)
	}
	return true
}

// fits reports whether a JOIN's floor is left of a residual capacity.
func (m *message) fits(residual mesh.Rate) bool {
	return m.floor == anyResidual || residual-m.load >= m.floor
}

func (p *protocol) hearAnswer(m message) {
	switch {
	case m.addresses != nil:
		p.passAnswer(m)
	case m.from != p.self || p.asked == nil || m.number != p.request:
	case m.kind == acceptKind && m.offer.path != nil && slices.ContainsFunc(m.ports[:min(len(m.ports), len(p.up))], port.used):
		p.attach(m)
	default:
		p.refused()
	}
}

// passAnswer sends an ACCEPT or REJECT one step back along the nodes that the JOIN has passed.
func (p *protocol) passAnswer(m message) {
	m.addresses, m.tries = m.addresses[:len(m.addresses)-1], 0
	if !p.attached() {
		m.kind = rejectKind
	}
	if last := len(m.addresses) - 1; last >= 0 {
		if c := p.child(m.addresses[last]); c != nil {
			p.tell(&c.link, m)
		}
		return
	}
	n := p.neighbours.Get(m.from)
	if n == nil || n.applicant == nil || n.applicant.request != m.number {
		return
	}
	a := n.applicant
	if n.applicant = nil; m.kind == acceptKind && !p.changing() {
		m.ports, m.offer = p.adopt(m.from, a).bindings(), p.offer()
	} else {
		m.kind = rejectKind
	}
	if a.from.radio != nil {
		a.from.radio.Send(kit.Control(a.from.mac, m.encode()))
	} else {
		p.post(m, m.from)
	}
}

func (p *protocol) attach(accept message) {
	old, now := p.parent, p.node.Now()
	if c := p.child(p.asked.address); c != nil {
		p.release(c)
	}
	p.parent = &parent{link: link{address: p.asked.address, heard: now}, offer: accept.offer}
	if old != nil {
		old.withdraw()
		p.parent.load = old.load
	}
	p.next.Stop()
	p.search = search{introduced: true}
	p.bindUp(accept.ports)
	p.passMembers(addKind, append(p.members.Keys(), p.self), p.parent.load)
	if old != nil {
		p.post(message{kind: leaveKind, from: p.self, number: p.number()}, old.address)
	}
	p.watch(p.parent)
	p.settle()
}

// settle follows a new place in a tree.
func (p *protocol) settle() {
	const gathering = 3 * time.Second
	p.advertiseSoon()
	p.reportSoon()
	p.settling.Ask(p.node, gathering+kit.UpTo(p.node, 2*gathering), p.assignChannels)
	p.flush()
}

func (p *protocol) reportRoute(retuned bool) {
	route := mesh.Route{To: mesh.Internet}
	if p.parent != nil {
		route.Via, route.Channel, route.Hops = p.parent.address, p.parent.lanes[0].radio.channel, len(p.parent.offer.path)
	}
	if route.Retuned = p.reported[mesh.Internet].Retuned; route != p.reported[mesh.Internet] {
		route.Retuned = retuned
		p.reported.Report(p.node, route)
	}
}
