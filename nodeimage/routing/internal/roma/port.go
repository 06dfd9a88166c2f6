package roma

import (
	"time"

	"meshlab/nodeimage/mesh"
)

// port is a radio with its home channel.
type port struct {
	mesh.Radio
	home mesh.Channel
	// settled is when it took that home, and burst numbers its periodic bursts.
	settled mesh.Instant
	burst   uint8

	// away is set from the order to leave home until the order to return.
	// Frames for home wait in held meanwhile, and overdue is set if a periodic burst does.
	away, overdue bool
	held          []mesh.Frame
	// returned is when it last came back, and arrived is called when it gets to visiting.
	returned mesh.Instant
	visiting mesh.Channel
	arrived  func()

	// rate is that of probes on the channel ratedOn.
	rate    mesh.Rate
	ratedOn mesh.Channel

	// The reading from which the next sample of load counts.
	markedAt mesh.Instant
	mark     mesh.Airtime
}

func newPort(radio mesh.Radio, now mesh.Instant) *port {
	return &port{Radio: radio, home: radio.Channel(), settled: now, markedAt: now, mark: radio.Airtime()}
}

// stayed is how long a channel has been the port's home.
func (port *port) stayed(channel mesh.Channel, now mesh.Instant) time.Duration {
	if channel != port.home {
		return 0
	}
	return max(0, now.Sub(port.settled))
}

func (p *protocol) portOf(radio mesh.Radio) *port {
	for _, port := range p.ports {
		if port.Radio == radio {
			return port
		}
	}
	return nil
}

// portOn returns the port whose home is a channel, or nil.
func (p *protocol) portOn(channel mesh.Channel) *port {
	for _, port := range p.ports {
		if port.home == channel {
			return port
		}
	}
	return nil
}

func (p *protocol) home() pair { return pair{p.ports[0].home, p.ports[1].home} }

// sendHome sends a frame on the port's home channel.
func (p *protocol) sendHome(port *port, frame mesh.Frame) {
	switch {
	case !port.away:
		port.Send(frame)
	case len(port.held) < port.QueueLimit():
		port.held = append(port.held, frame)
	default:
		mesh.DropPacket(p.node, mesh.BufferFull, frame.Payload)
	}
}

// moveHome may not be called while a port is away.
func (p *protocol) moveHome(channels pair) {
	for _, channel := range channels {
		if port := p.ports[channel.Band()]; port.home != channel {
			now := p.node.Now()
			port.home, port.settled, port.markedAt, port.mark = channel, now, now, port.Airtime()
			port.Tune(channel)
		}
	}
}

// visit takes a port to a channel, which may be its home, and then calls arrived.
func (port *port) visit(channel mesh.Channel, arrived func()) {
	port.away, port.visiting, port.arrived = true, channel, arrived
	port.Tune(channel)
}

func (p *protocol) comeHome(port *port) {
	port.away, port.arrived, port.returned = false, nil, p.node.Now()
	port.Tune(port.home)
	for _, frame := range port.held {
		port.Send(frame)
	}
	port.held = nil
	if port.overdue {
		p.probe(port)
	}
}

func (p *protocol) Tuned(radio mesh.Radio) {
	if port := p.portOf(radio); port != nil && port.arrived != nil && radio.Channel() == port.visiting {
		arrived := port.arrived
		port.arrived = nil
		arrived()
	}
}

// measureLoad samples the share of airtime that foreign and damaged frames took.
func (p *protocol) measureLoad(port *port) {
	now, airtime := p.node.Now(), port.Airtime()
	if span := now.Sub(port.markedAt); span >= p.interval/4 {
		if p.loads[port.home] == nil {
			p.loads[port.home] = &estimate{}
		}
		p.loads[port.home].add(float64(airtime.Foreign-port.mark.Foreign) / float64(span))
		port.markedAt, port.mark = now, airtime
	}
}

// loadOn returns what was last measured on a channel, however long ago.
func (p *protocol) loadOn(channel mesh.Channel) float64 {
	if e := p.loads[channel]; e != nil && p.load {
		return e.externalLoad()
	}
	return 0
}
