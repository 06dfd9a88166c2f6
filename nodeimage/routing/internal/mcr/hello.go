package mcr

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// neighbour is an entry of the report's NeighborTable.
type neighbour struct {
	station
	heard mesh.Instant
	// table is its own, which gives the usage of channels two hops away.
	table []station
	trust kit.Trust
	// unlisted counts its hellos in a row that have left this node out.
	unlisted int
}

func (c *config) lifetime() time.Duration { return c.interval * 7 / 2 }

func (p *protocol) present(n *neighbour) bool { return p.node.Now().Sub(n.heard) < p.lifetime() }

// deaf reports whether the neighbour seems not to hear this node. One hello may have crossed ours.
func (p *protocol) deaf(n *neighbour) bool {
	return n.trust.Blacklisted(p.node.Now()) || n.unlisted > 1 && !n.trust.Confirmed(p.node.Now())
}

func (p *protocol) hearHello(n *neighbour, table []station) {
	n.table, n.unlisted = table, min(n.unlisted+1, 2)
	if slices.ContainsFunc(table, func(s station) bool { return s.address == p.self }) {
		n.unlisted = 0
		n.trust.Pardon()
	}
}

func (p *protocol) meet(s station) *neighbour {
	n := p.neighbours.Ensure(s.address)
	if !p.present(n) {
		n.unlisted = 0
	}
	moved := n.channel != s.channel && n.mac == s.mac
	if n.station, n.heard = s, p.node.Now(); moved {
		p.fixed.Withdraw(s.mac)
		for _, frame := range p.mover.withdraw(s.mac) {
			p.transmit(s.channel, frame)
		}
	}
	return n
}

func (p *protocol) sendHello() {
	m := message{kind: helloKind}
	for _, n := range p.neighbours.All() {
		if p.present(n) {
			m.table = append(m.table, n.station)
		}
	}
	frame := p.frame(mesh.Broadcast, &m)
	for _, channel := range p.channels {
		p.transmit(channel, frame)
	}
	maps.DeleteFunc(p.complained, func(_ [2]mesh.Address, until mesh.Instant) bool { return until < p.node.Now() })
	p.requests.Prune(func(_ requestKey, s *seenRequest) bool { return p.node.Now().Sub(s.heard) > time.Minute })
}

func (p *protocol) moveHome(channel mesh.Channel) {
	p.home = channel
	p.fixed.Tune(channel)
	p.greeter.Ask(p.node, kit.UpTo(p.node, jitter), p.sendHello)
}

// channelUsage is the report's ChannelUsageList: the other nodes within two hops, by fixed channel.
func (p *protocol) channelUsage() (users map[mesh.Channel]int, all int) {
	fixed := map[mesh.Address]mesh.Channel{}
	for _, n := range p.neighbours.All() {
		if !p.present(n) {
			continue
		}
		for _, far := range n.table {
			fixed[far.address] = cmp.Or(fixed[far.address], far.channel)
		}
		fixed[n.address] = n.channel
	}
	delete(fixed, p.self)
	users = map[mesh.Channel]int{}
	for _, channel := range fixed {
		users[channel]++
	}
	return users, len(fixed)
}

// rebalance leaves a channel that has a fifth more than its share of the nodes.
func (p *protocol) rebalance() {
	users, all := p.channelUsage()
	best := p.home
	for _, i := range p.node.Rand().Perm(len(p.channels)) {
		if users[p.channels[i]] < users[best] {
			best = p.channels[i]
		}
	}
	if best != p.home && float64(users[p.home]*len(p.channels)) > 1.2*float64(all) && p.node.Rand().Float64() < p.probability {
		p.moveHome(best)
	}
}
