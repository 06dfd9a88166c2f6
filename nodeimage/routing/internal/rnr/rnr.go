// Package rnr is Roofnet's routing protocol, Srcr, and its multipath variant
// M-RNR, as a master's thesis of 2005 on multipath routing in Roofnet describes
// them. docs/protocols.md lists the choices made where the thesis is silent.
package rnr

import (
	"errors"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// The definitions.
var (
	Definition = define("rnr", 15*time.Second, false)
	Multipath  = define("m-rnr", 100*time.Millisecond, true)
)

type config struct {
	// interval is between probes of one kind, and window what their delivery is taken over.
	interval, window time.Duration
	advertise        time.Duration
	// queryDelay is the longest wait before a query is passed on.
	queryDelay time.Duration
	lifetime   time.Duration

	multipath bool
	gateways  int
	loadLimit mesh.Rate
	reorder   bool
	patience  time.Duration
}

func define(name string, advertise time.Duration, multipath bool) mesh.Definition {
	return mesh.Definition{Name: name, Defaults: func() mesh.Config {
		return &config{
			interval: time.Second, window: 10 * time.Second, advertise: advertise, queryDelay: time.Second, lifetime: 120 * time.Second,
			multipath: multipath, gateways: 2, loadLimit: 2 * mesh.Mbps, patience: 250 * time.Millisecond,
		}
	}}
}

func (c *config) Params() []mesh.Param {
	params := []mesh.Param{
		mesh.Bind("interval", &c.interval), mesh.Bind("window", &c.window), mesh.Bind("advertise_interval", &c.advertise),
		mesh.Bind("query_delay", &c.queryDelay), mesh.Bind("link_lifetime", &c.lifetime),
	}
	if c.multipath {
		params = append(params, mesh.Bind("max_gateways", &c.gateways), mesh.Bind("load_limit", &c.loadLimit),
			mesh.Bind("reorder", &c.reorder), mesh.Bind("reorder_timeout", &c.patience))
	}
	return params
}

func (c *config) Check() error {
	switch {
	case c.interval < 50*time.Millisecond || c.window < 2*c.interval || c.window > kit.MaxWindow*c.interval:
		return errors.New("rnr needs an interval of 50ms or more, and a window of 2 to 64 intervals")
	case c.advertise < 10*time.Millisecond || c.lifetime < 2*max(c.interval, c.advertise) || c.lifetime > 24*time.Hour:
		return errors.New("rnr needs an advertise_interval of 10ms or more, and a link_lifetime from twice both intervals to 24h")
	case c.gateways < 1 || c.patience <= 0:
		return errors.New("m-rnr needs max_gateways of 1 or more, and a reorder_timeout above 0s")
	}
	return nil
}

type protocol struct {
	mesh.Base
	*config
	node     mesh.Node
	self     mesh.Address
	sequence kit.Sequence

	neighbours kit.Table[mesh.Address, neighbour]
	cache      *linkcache.Cache
	floods     kit.Table[floodKey, flood]
	pending    kit.Pending
	targets    kit.Table[mesh.Address, target]
	reported   kit.Reporter

	adverts kit.Table[mesh.Address, advert]
	// gateway is the one in use for single paths, and gatewayUsed when it last was.
	gateway     mesh.Address
	gatewayUsed mesh.Instant
	// carried counts a gateway's bytes since its last advertisement.
	carried uint32

	flows   kit.Table[kit.Flow, flow]
	buffers kit.Table[kit.Flow, reorderBuffer]
}

func (c *config) Start(node mesh.Node) mesh.Protocol {
	p := &protocol{config: c, node: node, self: node.Address(), cache: linkcache.New(node.Address()), reported: kit.Reporter{}}
	p.pending = kit.Pending{Node: node, Ask: p.ask}
	for _, radio := range node.Radios() {
		p.startProbes(radio)
	}
	if node.Wire() != nil {
		kit.Every(node, c.advertise, p.sendAdvert)
	}
	kit.Every(node, c.interval, func() {
		p.measureLinks()
		p.chooseGateway()
		p.forget()
	})
	return p
}

func (p *protocol) forget() {
	now := p.node.Now()
	p.floods.Prune(func(_ floodKey, f *flood) bool { return now.Sub(f.seen) > p.lifetime })
	p.flows.Prune(func(_ kit.Flow, f *flow) bool { return now.Sub(f.used) > idleFlow })
	p.buffers.Prune(func(_ kit.Flow, b *reorderBuffer) bool { return now.Sub(b.used) > idleFlow/2 && len(b.held) == 0 })
}

func (p *protocol) Receive(radio mesh.Radio, frame mesh.Reception) {
	if frame.Type != mesh.TypeExperimental || p.hearProbe(radio, frame) {
		return
	}
	m, ok := decode(frame.Payload)
	if !ok {
		p.node.Drop(mesh.Malformed)
		return
	}
	if m.kind == queryKind || m.kind == gatewayKind {
		p.hearFlood(m)
	} else {
		p.relay(m)
	}
}
