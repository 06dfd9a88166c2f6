package rnr

import (
	"cmp"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/kit"
)

const (
	// probeMark takes the place of the version in a probe.
	probeMark = 0x80 | version
	// A small probe goes at the lowest rate, and stands for ACKs. A large one goes at each rate.
	smallProbe, largeProbe = 60, 1500
)

// neighbour is another node, as the probes show it.
type neighbour struct {
	ports []*port
	// best is the one with the least ETT, or the last that had one.
	best *port
	// failures counts the frames in a row that it has not acknowledged.
	failures int
	// complained is when a source was last told of that.
	complained mesh.Instant
}

// port is a neighbour's radio, as one of this node's radios hears it.
type port struct {
	radio mesh.Radio
	mac   mesh.MAC
	// Both are by the probe's rate, and zero stands for the small one.
	inbound  kit.Table[mesh.Rate, kit.History]
	outbound map[mesh.Rate]float64
	// toldAt is when outbound was last reported.
	toldAt mesh.Instant
}

func (p *protocol) startProbes(radio mesh.Radio) {
	for _, rate := range append([]mesh.Rate{0}, radio.Rates()...) {
		var round uint32
		kit.Every(p.node, p.interval, func() {
			round++
			frame := kit.Control(mesh.Broadcast, p.probe(radio, rate, round))
			frame.Rate = rate
			radio.Send(frame)
		})
	}
}

// probe reports on as many neighbours as fit. They take turns, so that a node
// which hears only the small probes learns of itself too.
func (p *protocol) probe(radio mesh.Radio, rate mesh.Rate, round uint32) []byte {
	size := largeProbe
	if rate == 0 {
		size = smallProbe
	}
	w := append(make(codec.Writer, 0, size), probeMark)
	w.Address(p.self)
	w.U32(round)
	w.U32(uint32(rate / mesh.Kbps))
	var reports []codec.Writer
	for address, n := range p.neighbours.All() {
		for _, port := range n.ports {
			if port.radio == radio {
				reports = append(reports, p.report(address, port))
			}
		}
	}
	for i := range reports {
		if report := reports[(int(round)+i)%len(reports)]; len(w)+len(report) <= size {
			w.Bytes(report)
		}
	}
	w.Pad(size)
	return w
}

func (p *protocol) report(address mesh.Address, port *port) (w codec.Writer) {
	w.Address(address)
	w.U8(uint8(port.inbound.Len()))
	for rate, history := range port.inbound.All() {
		w.U32(uint32(rate / mesh.Kbps))
		w.Share(p.delivery(history))
	}
	return w
}

func (p *protocol) delivery(h *kit.History) float64 {
	if h == nil {
		return 0
	}
	return h.Delivery(p.node.Now(), p.interval, int(p.window/p.interval))
}

// hearProbe reports whether the frame was one.
func (p *protocol) hearProbe(radio mesh.Radio, frame mesh.Reception) bool {
	const mostRates = 16
	r := codec.NewReader(frame.Payload)
	if r.U8() != probeMark {
		return false
	}
	from, round, rate := r.Address(), r.U32(), mesh.Rate(r.U32())*mesh.Kbps
	if !r.OK() || from == p.self {
		return true
	}
	n := p.neighbours.Ensure(from)
	i := slices.IndexFunc(n.ports, func(port *port) bool { return port.radio == radio && port.mac == frame.From })
	if i < 0 {
		i, n.ports = len(n.ports), append(n.ports, &port{radio: radio, mac: frame.From, outbound: map[mesh.Rate]float64{}})
	}
	port := n.ports[i]
	if port.inbound.Len() < mostRates || port.inbound.Get(rate) != nil {
		port.inbound.Ensure(rate).Add(round, p.node.Now())
	}
	n.failures, n.best = min(n.failures, failureLimit-1), cmp.Or(n.best, port)
	for address := r.Address(); address != 0; address = r.Address() {
		entries := codec.NewReader(r.Bytes(5 * int(r.U8())))
		if address != p.self {
			continue
		}
		clear(port.outbound)
		for port.toldAt = p.node.Now(); len(entries.Rest()) > 0; {
			port.outbound[mesh.Rate(entries.U32())*mesh.Kbps] = entries.Share()
		}
	}
	return true
}

// measureLinks puts this node's own links in the cache.
func (p *protocol) measureLinks() {
	for address, n := range p.neighbours.All() {
		p.measureLink(address, n)
	}
}

func (p *protocol) measureLink(address mesh.Address, n *neighbour) {
	l := link{from: p.self, to: address, sequence: uint32(p.sequence.Next(p.node.Now()))}
	for _, port := range n.ports {
		if n.failures >= failureLimit || p.node.Now().Sub(port.toldAt) > 3*p.window {
			continue
		}
		wired := port.radio.Channel() == mesh.Wired
		for rate, history := range port.inbound.All() {
			l.reverse = cheaper(l.reverse, ett(rate, p.delivery(history), port.outbound[0], wired))
		}
		for _, rate := range port.radio.Rates() {
			if cost := cheaper(l.forward, ett(rate, port.outbound[rate], p.delivery(port.inbound.Get(0)), wired)); cost != l.forward {
				l.forward, n.best = cost, port
			}
		}
	}
	p.store(l, true)
}
