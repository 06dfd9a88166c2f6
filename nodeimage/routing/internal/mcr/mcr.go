// Package mcr is the switching protocol and the routing protocol of Kyasanur and
// Vaidya, "Routing in Multi-Channel Multi-Interface Ad Hoc Wireless Networks".
// docs/protocols.md lists the choices made where the report is silent.
package mcr

import (
	"errors"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// Definition registers the protocol.
var Definition = mesh.Definition{Name: "mcr", Radios: 2, RadiosOnly: true, Defaults: func() mesh.Config {
	return &config{
		channels: []mesh.Channel{36, 40, 44, 48, 52}, interval: time.Second, rebalanceEvery: 2 * time.Second, probability: 0.4,
		burstLength: 20, maxSwitchTime: 10 * time.Millisecond, refresh: 10 * time.Second, interferenceLength: 3, retransmissions: 2,
	}
}}

type config struct {
	channels                 []mesh.Channel
	interval, rebalanceEvery time.Duration
	// probability is that of leaving a crowded fixed channel.
	probability        float64
	burstLength        int
	maxSwitchTime      time.Duration
	refresh            time.Duration
	interferenceLength int
	// retransmissions is DSR's MaxMaintRexmt.
	retransmissions int
}

func (c *config) Params() []mesh.Param {
	return []mesh.Param{
		mesh.Bind("channels", &c.channels), mesh.Bind("interval", &c.interval), mesh.Bind("rebalance_interval", &c.rebalanceEvery),
		mesh.Bind("rebalance_probability", &c.probability), mesh.Bind("burst_length", &c.burstLength), mesh.Bind("max_switch_time", &c.maxSwitchTime),
		mesh.Bind("refresh_interval", &c.refresh), mesh.Bind("interference_length", &c.interferenceLength),
		mesh.Bind("retransmissions", &c.retransmissions),
	}
}

func (c *config) Check() error {
	switch {
	case !kit.Distinct(c.channels):
		return errors.New("mcr needs one or more channels, each listed once")
	case min(c.interval, c.rebalanceEvery, c.refresh) < 50*time.Millisecond:
		return errors.New("mcr needs an interval, a rebalance_interval and a refresh_interval of 50ms or more")
	case c.probability < 0 || c.probability > 1 || c.burstLength < 1 || c.interferenceLength < 0:
		return errors.New("mcr needs a rebalance_probability from 0 to 1, a burst_length of 1 or more, and an interference_length of 0 or more")
	case c.retransmissions < 0 || c.retransmissions > 10:
		return errors.New("mcr needs from 0 to 10 retransmissions")
	}
	return nil
}

type protocol struct {
	mesh.Base
	*config
	node mesh.Node
	self mesh.Address

	// The first radio is the fixed interface, and the second the switchable one.
	fixed   mesh.Radio
	home    mesh.Channel
	mover   switcher
	greeter kit.Debounce

	neighbours kit.Table[mesh.Address, neighbour]
	sequence   kit.Sequence
	requests   kit.Table[requestKey, seenRequest]
	routes     kit.Table[mesh.Address, route]
	pending    kit.Pending
	reported   kit.Reporter
	failures   kit.Retransmissions
	// complained says, for a source and a lost neighbour, when the source may be told again.
	complained map[[2]mesh.Address]mesh.Instant
}

func (c *config) Start(node mesh.Node) mesh.Protocol {
	p := &protocol{
		config: c, node: node, self: node.Address(), fixed: node.Radios()[0], reported: kit.Reporter{},
		failures: kit.Retransmissions{}, complained: map[[2]mesh.Address]mesh.Instant{},
	}
	p.mover = newSwitcher(c, node, node.Radios()[1])
	p.pending = kit.Pending{Node: node, Ask: p.ask}
	p.moveHome(c.channels[node.Rand().IntN(len(c.channels))])
	kit.Every(node, c.interval, p.sendHello)
	kit.Every(node, c.rebalanceEvery, p.rebalance)
	return p
}

func (p *protocol) Receive(radio mesh.Radio, frame mesh.Reception) {
	if radio != p.fixed || frame.Type != mesh.TypeExperimental {
		return
	}
	m, ok := decode(frame.Payload)
	if !ok || m.from.address == p.self {
		p.node.Drop(mesh.Malformed)
		return
	}
	n := p.meet(m.from)
	switch m.kind {
	case helloKind:
		p.hearHello(n, m.table)
	case requestKind:
		if !p.deaf(n) { // the reply could not go back
			p.hearRequest(m)
		}
	default:
		n.trust.Confirm(p.node.Now())
		p.relay(m)
	}
}

func (p *protocol) Tuned(radio mesh.Radio) {
	if radio == p.mover.radio {
		p.mover.tuned()
	}
}

func (p *protocol) Transmitted(radio mesh.Radio, report mesh.Report) {
	if radio == p.mover.radio {
		defer p.mover.transmitted()
	}
	if report.Acknowledged {
		p.failures.Reset(report.Frame.To)
	} else if !report.Frame.To.IsGroup() {
		p.recoverRoute(report, radio.Channel())
	}
}
