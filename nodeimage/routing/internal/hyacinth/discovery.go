package hyacinth

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// The paper takes links to work or not. Here HELLO goes out in bursts of long frames, and a link is weak if
// either end has heard too few. Weak links are used only where no others lead to a gateway.
const (
	helloSize  = 1000
	helloBurst = 8
	wellHeard  = 6
	// helloGap makes a scan of 12 channels take 5 s (IV-C).
	helloGap = 50 * time.Millisecond
	// solicitDwell is the wait for answers on each channel.
	solicitDwell = 40 * time.Millisecond
)

// neighbour is a node that has been heard directly.
type neighbour struct {
	address mesh.Address
	heard   mesh.Instant

	// burst and tally count the HELLOs under way, and best is the highest count so far.
	burst       uint32
	tally, best int
	hearsUs     bool
	// lapses counts how often it has failed as a parent. They count against it until shunned.
	lapses  int
	shunned mesh.Instant

	// The latest ADVERTISE. tried says that a JOIN has been sent since.
	number     uint32
	advertised mesh.Instant
	offer      offer
	downs      []port
	tried      bool

	applicant *applicant
}

// weakness is 0 for a sound link, and grows with the evidence against it.
func (n *neighbour) weakness(now mesh.Instant) (points uint8) {
	const mostLapses = 4
	for _, doubt := range []bool{!n.hearsUs, n.best < wellHeard && (n.best > 0 || !n.hearsUs), n.best < wellHeard/2 && !n.hearsUs} {
		if doubt {
			points++
		}
	}
	if now < n.shunned {
		points += uint8(min(n.lapses, mostLapses))
	}
	return points
}

// lapse notes a failure as a parent. It is held against the neighbour for longer each time.
func (n *neighbour) lapse(now mesh.Instant, phase time.Duration) {
	n.lapses++
	n.shunned = now.Add(time.Duration(n.lapses) * phase)
}

func (p *protocol) meet(address mesh.Address) *neighbour {
	n := p.neighbours.Ensure(address)
	if n.address == 0 {
		n.address = address
		p.reportSoon()
	}
	n.heard = p.node.Now()
	return n
}

// lifetime is how long what a node has said holds.
func (p *protocol) lifetime() time.Duration { return 7 * p.advertiseInterval / 2 }

func (p *protocol) forgetSilent() {
	now := p.node.Now()
	p.neighbours.Prune(func(address mesh.Address, n *neighbour) bool {
		linked := p.child(address) != nil || p.parent != nil && p.parent.address == address
		return !linked && now.Sub(n.heard) > 3*p.lifetime()
	})
	p.vicinity.Prune(func(_ mesh.Address, u *usage) bool { return now.Sub(u.heard) > p.lifetime() })
}

// scan calls send so many times on each channel where a neighbour may listen, and then done.
func (p *protocol) scan(times int, gap time.Duration, send func(mesh.Radio), done func()) {
	scanner, channels := p.common, 1
	if scanner == nil {
		scanner, channels = p.radios[0].Radio, len(p.channels)
	}
	order := p.node.Rand().Perm(channels)
	var step func(i int)
	step = func(i int) {
		if i == times*channels {
			done()
			return
		}
		wait := gap/2 + kit.UpTo(p.node, gap)
		if p.common == nil && i%times == 0 {
			p.radios[0].tune(p.channels[order[i/times]])
			wait += scanner.SwitchDelay()
		}
		send(scanner)
		p.await(wait, func() { step(i + 1) })
	}
	p.await(kit.UpTo(p.node, gap), func() { step(0) })
}

// introduce lets every neighbour hear a burst of HELLO.
func (p *protocol) introduce() {
	gap, home := helloGap, p.radios[0].channel
	if p.common != nil { // all nodes send on the one channel
		gap *= 10
	}
	sent, m := 0, message{kind: helloKind, from: p.self}
	p.scan(helloBurst, gap, func(r mesh.Radio) {
		if sent%helloBurst == 0 {
			m.number = p.number()
		}
		sent++
		r.Send(kit.Control(mesh.Broadcast, m.encode()))
	}, func() {
		if p.introduced = true; p.isGateway() {
			p.radios[0].tune(home)
			p.settle()
		} else {
			p.solicit()
		}
	})
}

// solicit asks all neighbours for their ADVERTISE, and then tries to join one.
func (p *protocol) solicit() {
	m := message{kind: solicitKind, from: p.self}
	p.scan(2, solicitDwell, func(r mesh.Radio) { r.Send(kit.Control(mesh.Broadcast, m.encode())) }, func() {
		p.failed = nil
		p.seekParent()
	})
}

func (p *protocol) hearHello(m message, from origin) {
	n := p.meet(m.from)
	if from.radio == nil {
		return
	}
	if m.kind == solicitKind {
		if p.attached() {
			p.node.After(kit.UpTo(p.node, solicitDwell/8), func() {
				answer := p.advertisement()
				from.radio.Send(kit.Control(from.mac, answer.encode()))
			})
		}
		return
	}
	// Only one radio counts, and one that is not scanning itself.
	listener := p.common
	if listener == nil {
		listener = p.down[len(p.down)-1].Radio
	}
	if from.radio == listener {
		if n.burst != m.number {
			n.burst, n.tally = m.number, 0
		}
		n.tally++
		n.best = max(n.best, n.tally)
	}
}

func (p *protocol) advertisement() message {
	m := message{kind: advertiseKind, from: p.self, number: p.number(), offer: p.offer()}
	for address, n := range p.neighbours.All() {
		// One that has introduced itself before this node started has not been counted.
		if n.best >= wellHeard || n.best == 0 && n.hearsUs {
			m.addresses = append(m.addresses, address)
		}
	}
	for _, r := range p.down {
		m.ports = append(m.ports, r.port())
	}
	return m
}

func (p *protocol) advertise() {
	if p.attached() {
		m := p.advertisement()
		p.advertised = m.offer
		p.publish(m, p.neighbours.Keys)
	}
}

func (p *protocol) advertiseSoon() {
	p.advertising.Ask(p.node, 50*time.Millisecond+kit.UpTo(p.node, 100*time.Millisecond), p.advertise)
}

// advertiseChange passes on an offer that differs from the last by more than measurements waver.
func (p *protocol) advertiseChange() {
	now, last := p.offer(), p.advertised
	moved := func(a, b mesh.Rate) bool { return max(a-b, b-a) > p.margin() }
	if !slices.Equal(now.path, last.path) || now.weak != last.weak || p.metric != byHops && moved(p.residualOf(now), p.residualOf(last)) {
		p.advertiseSoon()
	}
}

func (p *protocol) hearAdvertise(m message) {
	n := p.meet(m.from)
	if m.number <= n.number || len(m.offer.path) == 0 {
		return
	}
	first := n.number == 0
	n.number, n.advertised, n.offer, n.downs, n.tried = m.number, p.node.Now(), m.offer, m.ports, false
	n.hearsUs = slices.Contains(m.addresses, p.self)
	if first && p.attached() { // it may have missed this node's
		p.advertiseSoon()
	}
	if p.parent == nil {
		return
	}
	if p.parent.address == m.from {
		p.parent.offer = m.offer
		p.reportRoute(false)
		p.advertiseChange()
	}
	p.improving.Ask(p.node, 300*time.Millisecond+kit.UpTo(p.node, time.Second), func() { p.improve(false) })
}
