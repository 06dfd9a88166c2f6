package roma

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// pair is a node's home channels. That of the link toward the gateway comes first.
type pair [2]mesh.Channel

func (p pair) has(c mesh.Channel) bool { return p[0] == c || p[1] == c }

func (p pair) same(other pair) bool { return p.has(other[0]) && p.has(other[1]) }

// cycle holds both of a gateway's channel sequences: one radio's starts at the
// first entry, the other's at the fourth, and both go round. It is zero under a baseline.
type cycle [6]mesh.Channel

func (c cycle) firstHops() pair { return pair{c[0], c[3]} }

// after returns the home channels of a node whose link toward the gateway is on
// a channel. If that is its upstream neighbour's second channel, the node has
// gone one step along the sequence; if it is the first, it has copied the pair.
func (c cycle) after(link mesh.Channel) (pair, bool) {
	i := slices.Index(c[:], link)
	return pair{link, c[(i+1)%len(c)]}, i >= 0
}

// cycle returns the nth that gateways choose from. Each has other first hops, and
// other channels at 5 GHz altogether if there are enough.
func (c *config) cycle(n int) (out cycle) {
	stride := 1
	if len(c.high) > len(c.low) {
		stride = len(c.low)
	}
	for i := range c.low {
		out[2*i], out[2*i+1] = c.low[(n+i)%len(c.low)], c.high[(n*stride+n*stride/max(len(c.high), 6)+i)%len(c.high)]
	}
	return out
}

// defaultChannels are where nodes without a path wait.
func (c *config) defaultChannels() pair { return c.cycle(0).firstHops() }

// gatewayStagger spreads the gateways' starts, so that later ones can hear earlier ones.
const gatewayStagger = 10 * time.Second

// chooseSequence picks the first hops that other gateways use least. One in
// earshot counts for more than any number that are only known of.
func (p *protocol) chooseSequence() {
	const earshot = 1000
	var best cycle
	least := -1
	for n := range p.low {
		candidate, users := p.cycle(n), 0
		for address, other := range p.nodes.All() {
			if hops := candidate.firstHops(); other.isGateway() && (hops.has(other.home[0]) || hops.has(other.home[1])) {
				if users++; p.hasHeard(address) {
					users += earshot
				}
			}
		}
		if least < 0 || users < least || users == least && p.path != nil && candidate == p.path.cycle() {
			best, least = candidate, users
		}
	}
	if p.path == nil || best != p.path.cycle() {
		p.becomeGateway(best.firstHops(), best)
		p.leaveFor(best.firstHops())
	}
}

func (p *protocol) becomeGateway(home pair, c cycle) {
	p.path, p.up = path{{node: nodeEntry{address: p.self, home: home, cycle: c}}}, nil
	p.announceSoon()
}
