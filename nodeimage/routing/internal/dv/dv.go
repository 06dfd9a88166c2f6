// Package dv is a small distance-vector protocol, and the example for writing
// others (docs/writing-a-protocol.md).
//
// Every node broadcasts its routes on each radio once an interval. Links cost
// their ETX (De Couto, Aguayo, Bicket and Morris, "A High-Throughput Path Metric
// for Multi-Hop Wireless Routing"), and sequence numbers keep routes free of
// loops by Babel's feasibility condition (RFC 8966, 3.5.1).
package dv

import (
	"errors"
	"time"

	"meshlab/nodeimage/mesh"
)

// Definition registers the protocol.
var Definition = mesh.Definition{
	Name:     "dv",
	Defaults: func() mesh.Config { return &config{interval: time.Second, hold: 6} },
}

type config struct {
	interval time.Duration
	hold     int // intervals of silence after which a neighbour is gone
}

func (c *config) Params() []mesh.Param {
	return []mesh.Param{mesh.Bind("interval", &c.interval), mesh.Bind("hold", &c.hold)}
}

func (c *config) Check() error {
	if c.interval < 10*time.Millisecond || c.hold < 2 || c.hold > 100 {
		return errors.New("dv needs an interval of 10ms or more, and a hold of 2 to 100 intervals")
	}
	return nil
}

func (c *config) Start(node mesh.Node) mesh.Protocol {
	p := &protocol{config: c, node: node, table: map[mesh.Address]*route{}}
	node.After(p.jitter(c.interval), p.tick)
	return p
}

type protocol struct {
	mesh.Base
	*config
	node       mesh.Node
	round      uint16
	neighbours []*neighbour
	table      map[mesh.Address]*route
	gateway    *route // the cheapest route to a gateway, or nil
}

func (p *protocol) jitter(upTo time.Duration) time.Duration {
	return time.Duration(p.node.Rand().Int64N(int64(upTo)))
}

// tick runs once an interval, give or take a quarter, so that neighbours do not
// fall into step and collide.
func (p *protocol) tick() {
	p.round++
	p.expireNeighbours()
	p.chooseRoutes()
	adverts := p.adverts()
	for _, radio := range p.node.Radios() {
		for _, payload := range (hello{p.node.Address(), p.round, p.heardOn(radio), adverts}).encode() {
			radio.Send(mesh.Frame{To: mesh.Broadcast, Type: mesh.TypeExperimental, Payload: payload, Control: true, Priority: true})
		}
	}
	p.node.After(p.interval*3/4+p.jitter(p.interval/2), p.tick)
}

func (p *protocol) Receive(radio mesh.Radio, frame mesh.Reception) {
	if frame.Type == mesh.TypeExperimental {
		if h, ok := decodeHello(frame.Payload); ok {
			p.hear(radio, frame.From, h)
			return
		}
	} else if packet, ok := mesh.ParsePacket(frame.Payload); ok {
		p.forward(packet)
		return
	}
	p.node.Drop(mesh.Malformed)
}

// Transmitted takes an ACK as a sign of life: on a busy link, hellos collide.
func (p *protocol) Transmitted(radio mesh.Radio, report mesh.Report) {
	if n := p.find(radio, report.Frame.To); n != nil && report.Acknowledged {
		n.alive = p.node.Now()
	}
}

func (p *protocol) FromWire(packet mesh.Packet) { p.forward(packet) }

// forward delivers or relays a packet from another host.
func (p *protocol) forward(packet mesh.Packet) {
	if packet.Destination() == p.node.Address() {
		p.node.Deliver(packet)
	} else if next, ok := packet.Relayed(); ok {
		p.Send(next)
	} else {
		mesh.DropPacket(p.node, mesh.TTLExpired, packet)
	}
}

func (p *protocol) Send(packet mesh.Packet) {
	r := p.table[packet.Destination()]
	if packet.Destination() == mesh.Internet {
		if wire := p.node.Wire(); wire != nil {
			wire.Send(packet)
			return
		}
		r = p.gateway
	}
	if r == nil || r.via == nil {
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
		return
	}
	r.via.radio.Send(mesh.Frame{To: r.via.mac, Type: mesh.TypeIPv4, Payload: packet})
}
