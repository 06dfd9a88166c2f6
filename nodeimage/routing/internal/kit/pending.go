package kit

import (
	"time"

	"meshlab/nodeimage/mesh"
)

// Pending holds packets while an on-demand protocol searches for their routes.
type Pending struct {
	Node mesh.Node
	// Ask sends a search's next request, and returns how long to wait for an
	// answer. Attempts count from 0. Zero gives the search up.
	Ask func(to mesh.Address, attempt int) time.Duration

	searches map[mesh.Address]*search
}

type search struct {
	packets []mesh.Packet
	timer   mesh.Timer
}

// heldPackets is for each destination, so that a lost one cannot crowd the others out.
const heldPackets = 64

// Hold keeps a packet, and starts a search unless one is under way. The oldest packet gives way.
func (p *Pending) Hold(to mesh.Address, packet mesh.Packet) {
	s := p.searches[to]
	if s == nil {
		p.start(to, []mesh.Packet{packet})
		return
	}
	if len(s.packets) == heldPackets {
		mesh.DropPacket(p.Node, mesh.BufferFull, s.packets[0])
		s.packets = s.packets[1:]
	}
	s.packets = append(s.packets, packet)
}

func (p *Pending) start(to mesh.Address, packets []mesh.Packet) {
	if p.searches == nil {
		p.searches = map[mesh.Address]*search{}
	}
	s := &search{packets: packets}
	p.searches[to] = s
	var ask func(attempt int)
	ask = func(attempt int) {
		if wait := p.Ask(to, attempt); wait > 0 {
			s.timer = p.Node.After(wait, func() { ask(attempt + 1) })
			return
		}
		for _, packet := range p.Release(to) {
			mesh.DropPacket(p.Node, mesh.NoRoute, packet)
		}
	}
	ask(0)
}

// Wants reports whether a search is under way.
func (p *Pending) Wants(to mesh.Address) bool { return p.searches[to] != nil }

// Release ends a search, and returns its packets.
func (p *Pending) Release(to mesh.Address) []mesh.Packet {
	s := p.searches[to]
	if s == nil {
		return nil
	}
	if delete(p.searches, to); s.timer != nil {
		s.timer.Stop()
	}
	return s.packets
}
