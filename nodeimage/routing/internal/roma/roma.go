// Package roma is ROMA, from Dhananjay, Zhang, Li and Subramanian, "Practical,
// Distributed Channel Assignment and Routing in Dual-radio Mesh Networks", with
// the paper's two baselines. docs/protocols.md lists the choices made where the
// paper is silent.
package roma

import (
	"errors"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// The definitions. The baselines keep ROMA's probes and metric, and never change channels.
var (
	Definition = define("roma", sequenced)
	Identical  = define("roma-identical", identical)
	// Common stays on the channels that its radios start on, which are assigned offline.
	Common = define("roma-common", preassigned)
)

type scheme uint8

const (
	sequenced scheme = iota
	identical
	preassigned
)

var identicalChannels = pair{40, 6}

type config struct {
	scheme scheme
	// Tbcast, Nprobe, Tinvs and Tdur of the paper's figure 5.
	interval    time.Duration
	probes      int
	investigate time.Duration
	dwell       time.Duration

	beta            float64
	variation, load bool
	// threshold is the share of the present metric that a path must promise to stay under to be investigated, and
	// hysteresis that which a measured one must stay under to be taken.
	threshold, hysteresis float64
	probeSize             int
	// The channels that sequences are made of.
	low, high []mesh.Channel
}

func define(name string, s scheme) mesh.Definition {
	return mesh.Definition{Name: name, Radios: 2, RadiosOnly: true, Defaults: func() mesh.Config {
		return &config{
			scheme: s, interval: 15 * time.Second, probes: 20, investigate: 150 * time.Second, dwell: 100 * time.Millisecond,
			beta: 0.8, variation: true, load: true, threshold: 0.9, hysteresis: 1, probeSize: 1300,
			low: []mesh.Channel{11, 1, 6}, high: []mesh.Channel{60, 40, 50},
		}
	}}
}

func (c *config) Params() []mesh.Param {
	params := []mesh.Param{
		mesh.Bind("interval", &c.interval), mesh.Bind("probes", &c.probes), mesh.Bind("probe_size", &c.probeSize), mesh.Bind("beta", &c.beta),
		mesh.Bind("variation_penalty", &c.variation), mesh.Bind("load_awareness", &c.load), mesh.Bind("threshold", &c.threshold),
		mesh.Bind("hysteresis", &c.hysteresis),
	}
	if c.scheme == sequenced {
		params = append(params,
			mesh.Bind("investigation_interval", &c.investigate), mesh.Bind("dwell", &c.dwell), mesh.Bind("channels_2ghz", &c.low), mesh.Bind("channels_5ghz", &c.high))
	}
	return params
}

func (c *config) Check() error {
	inBand := func(channels []mesh.Channel, band mesh.Band) bool {
		return kit.Distinct(channels) && !slices.ContainsFunc(channels, func(c mesh.Channel) bool { return c.Band() != band })
	}
	switch {
	case c.interval < 500*time.Millisecond || c.investigate < time.Second || c.dwell < 10*time.Millisecond:
		return errors.New("roma needs an interval of 500ms or more, an investigation_interval of 1s or more, and a dwell of 10ms or more")
	case c.probes < 1 || c.probes > 100 || c.probeSize < 100 || c.probeSize > 2000:
		return errors.New("roma needs 1 to 100 probes, and a probe_size of 100 to 2000")
	case c.beta < 0 || c.beta >= 1 || min(c.threshold, c.hysteresis) <= 0 || max(c.threshold, c.hysteresis) > 1:
		return errors.New("roma needs a beta from 0 to under 1, and a threshold and a hysteresis above 0 and up to 1")
	case len(c.low) != 3 || len(c.high) == 0 || len(c.high)%3 != 0 || !inBand(c.low, mesh.Band2GHz) || !inBand(c.high, mesh.Band5GHz):
		return errors.New("roma needs three different channels_2ghz, and three, six or more different channels_5ghz")
	}
	return nil
}

// lifetime is how long a link or a route lasts without news.
func (c *config) lifetime() time.Duration { return c.interval * 7 / 2 }

type protocol struct {
	mesh.Base
	*config
	node mesh.Node
	self mesh.Address
	// ports holds the two radios, by the band that each serves.
	ports    [2]*port
	sequence kit.Sequence

	// What this node has measured.
	neighbours kit.Table[neighbourKey, neighbour]
	loads      map[mesh.Channel]*estimate
	// What it has been told.
	nodes kit.Table[mesh.Address, nodeEntry]
	links kit.Table[linkKey, linkEntry]
	// gossiped is where among nodes the next announcement goes on.
	gossiped int
	// These lend their memory to the next announcement that is heard, and to the next search.
	heard  announcement
	search search

	// path leads from a gateway to this node. It is nil while there is none.
	path path
	// up is the route back along it, once that has been needed.
	up route
	// lastHome and lastHops are the channels and the length of the latest path.
	lastHome pair
	lastHops int
	// exploring is set during a scan or an investigation.
	exploring             bool
	searches              int
	review, news, seeking kit.Debounce

	registry kit.Table[mesh.Address, registration] // at a gateway
	// formerGateway is the last one that this node has left.
	formerGateway mesh.Address
}

func (c *config) Start(node mesh.Node) mesh.Protocol {
	p := &protocol{config: c, node: node, self: node.Address(), loads: map[mesh.Channel]*estimate{}}
	radios := node.Radios()
	high, low := radios[0], radios[1]
	if high.Channel().Band() < low.Channel().Band() {
		high, low = low, high
	}
	p.ports[mesh.Band2GHz], p.ports[mesh.Band5GHz] = newPort(low, node.Now()), newPort(high, node.Now())

	switch c.scheme {
	case sequenced:
		p.moveHome(c.defaultChannels())
	case identical:
		p.moveHome(identicalChannels)
	case preassigned:
	}
	switch {
	case node.Wire() == nil && c.scheme == sequenced:
		p.seekSoon()
		kit.Every(node, c.investigate, p.investigatePeriodically)
	case node.Wire() == nil:
	case c.scheme == sequenced:
		node.After(kit.UpTo(node, gatewayStagger), func() { p.scan(p.chooseSequence) })
	default:
		p.becomeGateway(p.home(), cycle{})
	}
	kit.Every(node, c.interval, p.tick)
	return p
}

func (p *protocol) tick() {
	p.forget()
	for _, port := range p.ports {
		p.probe(port)
	}
	p.choosePath(false, p.hysteresis)
	p.register()
}

func (p *protocol) Receive(radio mesh.Radio, frame mesh.Reception) {
	port := p.portOf(radio)
	if port == nil || frame.Type != mesh.TypeExperimental || len(frame.Payload) == 0 {
		return
	}
	var ok bool
	if k := kind(frame.Payload[0]); k == data || k == registering {
		ok = p.relay(frame.Payload)
	} else {
		ok = p.hear(port, frame)
	}
	if !ok {
		p.node.Drop(mesh.Malformed)
	}
}
