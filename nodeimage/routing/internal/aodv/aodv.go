// Package aodv is AODV by RFC 3561, over several radios, and its variants in
// Pirzada, Wishart, Portmann and Indulska, "ALARM: An Adaptive Load-Aware Routing
// Metric for Hybrid Wireless Mesh Networks". Section numbers are the RFC's.
package aodv

import (
	"errors"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// The definitions.
var (
	Definition = define("aodv", hopCount)
	ETT        = define("aodv-ett", sumOfETT)
	WCETT      = define("aodv-wcett", weightedETT)
	ALARM      = define("aodv-alarm", queueDischarge)
)

// The values of section 10.
const (
	allowedHelloLoss  = 2
	nodeTraversalTime = 40 * time.Millisecond
	netDiameter       = 35
	netTraversalTime  = 2 * nodeTraversalTime * netDiameter
	pathDiscoveryTime = 2 * netTraversalTime
	requestRetries    = 2
	rateLimit         = 10 // requests, or errors, a second
	ttlStart          = 1
	ttlIncrement      = 2
	ttlThreshold      = 7
	timeoutBuffer     = 2
	// blacklistTimeout covers a whole expanding ring search.
	blacklistTimeout = ((ttlThreshold-ttlStart)/ttlIncrement + 1 + requestRetries) * netTraversalTime
)

type config struct {
	metric metric
	// HELLO_INTERVAL, ACTIVE_ROUTE_TIMEOUT and BLACKLIST_TIMEOUT.
	interval, routeTimeout, blacklist time.Duration
	// firstTTL is TTL_START.
	firstTTL int
	// betterCopies has a node take a duplicate request that has come a better way.
	betterCopies bool
	// window is what a link's delivery is taken over, and alpha WCETT's weight of the busiest channel.
	window time.Duration
	alpha  float64
	// These are ALARM's.
	queueWindow, adaptEvery, threshold time.Duration
	hysteresis                         float64
}

func define(name string, m metric) mesh.Definition {
	return mesh.Definition{Name: name, Defaults: func() mesh.Config {
		c := &config{
			metric: m, interval: time.Second, routeTimeout: 3 * time.Second, blacklist: blacklistTimeout, window: 10 * time.Second,
			queueWindow: 100 * time.Millisecond, adaptEvery: time.Second, threshold: time.Millisecond, hysteresis: 0.5,
		}
		c.firstTTL = ttlStart
		if m != hopCount { // the nearest ring would always give the route with the fewest hops
			c.firstTTL, c.betterCopies = ttlThreshold, true
		}
		if m == weightedETT {
			c.alpha = 0.5
		}
		return c
	}}
}

func (c *config) Params() []mesh.Param {
	params := []mesh.Param{
		mesh.Bind("interval", &c.interval), mesh.Bind("route_timeout", &c.routeTimeout), mesh.Bind("blacklist_timeout", &c.blacklist),
		mesh.Bind("ttl_start", &c.firstTTL), mesh.Bind("better_copies", &c.betterCopies),
	}
	switch c.metric {
	case weightedETT:
		return append(params, mesh.Bind("window", &c.window), mesh.Bind("alpha", &c.alpha))
	case sumOfETT:
		return append(params, mesh.Bind("window", &c.window))
	case queueDischarge:
		return append(params, mesh.Bind("qdi_window", &c.queueWindow), mesh.Bind("adaptation_interval", &c.adaptEvery),
			mesh.Bind("qdi_threshold", &c.threshold), mesh.Bind("hysteresis", &c.hysteresis))
	default:
		return params
	}
}

func (c *config) Check() error {
	switch {
	case c.interval < 50*time.Millisecond || c.routeTimeout < 100*time.Millisecond || max(c.interval, c.routeTimeout, c.blacklist) > time.Hour:
		return errors.New("aodv needs an interval from 50ms and a route_timeout from 100ms; these and the blacklist_timeout go up to 1h")
	case c.firstTTL < 1 || c.firstTTL > netDiameter:
		return errors.New("aodv needs a ttl_start from 1 to 35")
	case c.metric.probes() && (c.window < 2*c.interval || c.alpha < 0 || c.alpha > 1):
		return errors.New("aodv needs a window of 2 intervals or more, and an alpha from 0 to 1")
	case c.queueWindow < time.Millisecond || c.adaptEvery < 10*time.Millisecond || c.hysteresis <= 0 || c.hysteresis > 1:
		return errors.New("aodv-alarm needs a qdi_window from 1ms, an adaptation_interval from 10ms, and a hysteresis above 0 and up to 1")
	}
	return nil
}

func (c *config) deletePeriod() time.Duration { return 5 * max(c.routeTimeout, c.interval) }

type protocol struct {
	mesh.Base
	*config
	node mesh.Node
	self mesh.Address

	sequence, requestID uint32
	// quietUntil ends the wait after a reboot (6.13).
	quietUntil mesh.Instant
	// activeUntil is how long the node counts as part of an active route.
	activeUntil mesh.Instant
	round       uint32

	links    kit.Table[linkKey, link]
	routes   kit.Table[mesh.Address, route]
	requests kit.Table[requestKey, seenRequest]
	pending  kit.Pending
	reported kit.Reporter
	queues   []queueMeter // by radio, for ALARM

	requestLimit, errorLimit limiter
}

func (c *config) Start(node mesh.Node) mesh.Protocol {
	// Numbers from the clock stand in for those that a node would keep on disk.
	first := uint32(new(kit.Sequence).Next(node.Now()))
	p := &protocol{config: c, node: node, self: node.Address(), sequence: first, requestID: first, reported: kit.Reporter{}}
	p.pending = kit.Pending{Node: node, Ask: p.ask}
	if node.Now() > 0 {
		p.quietUntil = node.Now().Add(c.deletePeriod())
	}
	kit.Every(node, c.interval, func() {
		p.expire()
		p.sendHellos()
	})
	if c.metric == queueDischarge {
		p.queues = make([]queueMeter, len(node.Radios()))
		kit.Every(node, c.queueWindow/pollsPerWindow, p.pollQueues)
		kit.Every(node, c.adaptEvery, p.adapt)
	}
	return p
}

func (p *protocol) quiet() bool { return p.node.Now() < p.quietUntil }

// owns reports whether this node answers for an address. Every gateway does for Internet.
func (p *protocol) owns(address mesh.Address) bool {
	return address == p.self || address == mesh.Internet && p.node.Wire() != nil
}

func (p *protocol) Receive(radio mesh.Radio, frame mesh.Reception) {
	packet, ok := mesh.ParsePacket(frame.Payload)
	if !ok {
		p.node.Drop(mesh.Malformed)
		return
	}
	port, payload, isUDP := packet.UDP()
	from := p.links.Ensure(linkKey{uint16(radio.Index()), frame.From})
	from.radio, from.mac, from.heard, from.lost = radio, frame.From, p.node.Now(), false
	if !frame.To.IsGroup() {
		from.trust.Confirm(p.node.Now())
	}
	if to := packet.Destination(); !isUDP || port != aodvPort || to != p.self && to != mesh.Everyone {
		p.relay(from, packet)
		return
	}
	m, ok := decode(payload)
	if !ok || packet.Source() == p.self {
		p.node.Drop(mesh.Malformed)
		return
	}
	from.neighbour = packet.Source()
	p.retry(from)
	switch {
	case m.kind == requestKind && from.trust.Doubted(): // 6.8
	case m.kind == requestKind:
		p.hearRequest(from, m, packet.TTL())
	case m.kind == replyKind && frame.To.IsGroup():
		p.hearHello(from, m)
	case m.kind == replyKind:
		p.hearReply(from, m)
	case m.kind == errorKind:
		p.hearError(from, m)
	}
}

// send takes a nil link for a broadcast.
func (p *protocol) send(radio mesh.Radio, to *link, ttl int, m message) {
	address, mac := mesh.Everyone, mesh.Broadcast
	if to != nil {
		address, mac = to.neighbour, to.mac
	}
	packet := mesh.NewUDP(p.self, address, aodvPort, m.encode())
	p.enqueue(radio, mesh.Frame{To: mac, Type: mesh.TypeIPv4, Payload: packet.With(ttl, mesh.UDP, packet.Payload()), Control: true, Priority: true})
}

// limiter allows rateLimit messages in each second.
type limiter struct {
	since mesh.Instant
	count int
}

func (l *limiter) allows(now mesh.Instant) bool {
	if now.Sub(l.since) >= time.Second {
		*l = limiter{since: now}
	}
	l.count++
	return l.count <= rateLimit
}
