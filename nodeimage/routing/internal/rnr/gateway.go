package rnr

import (
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/linkcache"
)

// advert is the latest from one gateway.
type advert struct {
	load  mesh.Rate
	heard mesh.Instant
}

// choice is a gateway that can be reached.
type choice struct {
	address mesh.Address
	path    linkcache.Path
	gett    mesh.Rate
}

// idleFlow is how long a flow, and with it the choice of a gateway, outlasts its last packet.
const idleFlow = 30 * time.Second

func (p *protocol) sendAdvert() {
	p.broadcast(message{kind: gatewayKind, gateway: p.self, target: mesh.Internet, sequence: uint32(p.sequence.Next(p.node.Now())), extra: p.carried})
	p.carried = 0
}

func (p *protocol) hearAdvert(m message) {
	*p.adverts.Ensure(m.links[0].from) = advert{mesh.Rate(float64(m.extra) * 8 / p.advertise.Seconds()), p.node.Now()}
}

// reachable returns the gateways, the best first: by GETT for M-RNR, and then by ETT.
func (p *protocol) reachable() (choices []choice) {
	for address, a := range p.adverts.All() {
		path := p.pathTo(address)
		if path.Nodes == nil || p.node.Now().Sub(a.heard) > max(5*p.advertise, 3*time.Second) {
			continue
		}
		c := choice{address: address, path: path}
		if p.multipath {
			c.gett = gett(path.Cost, a.load, p.loadLimit)
		}
		choices = append(choices, c)
	}
	slices.SortStableFunc(choices, func(a, b choice) int {
		return cmp.Or(cmp.Compare(b.gett, a.gett), cmp.Compare(a.path.Cost, b.path.Cost))
	})
	return choices
}

// chooseGateway keeps a gateway that is in use for as long as it can be reached,
// since its address translation holds the connections.
func (p *protocol) chooseGateway() linkcache.Path {
	if p.node.Wire() != nil {
		return linkcache.Path{}
	}
	var chosen choice
	inUse := p.gatewayUsed != 0 && p.node.Now().Sub(p.gatewayUsed) < idleFlow
	for i, c := range p.reachable() {
		if i == 0 || c.address == p.gateway && (inUse || c.path.Cost == chosen.path.Cost) {
			chosen = c
		}
	}
	p.gateway = chosen.address
	p.reportPath(mesh.Internet, chosen.path)
	return chosen.path
}

// sendOut takes a packet for the wired network.
func (p *protocol) sendOut(packet mesh.Packet) {
	if wire := p.node.Wire(); wire != nil {
		wire.Send(packet)
		return
	}
	if p.multipath && (packet.Protocol() == mesh.TCP || packet.Protocol() == mesh.UDP) {
		p.split(packet)
		return
	}
	path := p.chooseGateway()
	if path.Nodes == nil {
		mesh.DropPacket(p.node, mesh.NoRoute, packet)
		return
	}
	p.gatewayUsed = p.node.Now()
	p.sendAlong(path, message{data: packet})
}
