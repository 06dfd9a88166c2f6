package hyacinth

import (
	"cmp"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// rebinding is the state of a CHNL_CHANGE: the children are told first, and then the radio follows.
type rebinding struct {
	untold   int
	finish   func()
	deadline mesh.Timer
}

// changeTime bounds how long parent and child may be on different channels.
const changeTime = 300 * time.Millisecond

func (p *protocol) changing() bool { return p.finish != nil }

func (p port) used() bool { return p.channel != mesh.Wired }

// bindings returns the DOWN radio for each of a child's UP radios.
func (c *child) bindings() []port {
	ports := make([]port, len(c.ups))
	for i, up := range c.ups {
		if l := c.laneTo(up.mac); l != nil {
			ports[i] = l.radio.port()
		}
	}
	return ports
}

// bindDown gives each UP radio of a new child a DOWN radio of its own, the least loaded first.
func (p *protocol) bindDown(a *applicant) (lanes []lane) {
	free := slices.Clone(p.down)
	slices.SortStableFunc(free, func(x, y *radio) int {
		return cmp.Or(cmp.Compare(p.usageOf(x.channel, nil).load/p.margin(), p.usageOf(y.channel, nil).load/p.margin()), p.useOf(x).nodes-p.useOf(y).nodes)
	})
	for i, up := range a.ups {
		if r := radioOn(free, up.channel); !p.tunes() && r != nil {
			lanes = append(lanes, lane{r, up.mac})
		} else if p.tunes() && i < len(free) {
			lanes = append(lanes, lane{free[i], up.mac})
		}
	}
	return lanes
}

// bindUp tunes the UP radios as the parent says.
func (p *protocol) bindUp(ports []port) {
	var lanes []lane
	retuned := false
	p.parent.withdraw()
	for i, r := range p.up {
		if i < len(ports) && ports[i].used() {
			retuned = retuned || r.channel != ports[i].channel
			r.tune(ports[i].channel)
			lanes = append(lanes, lane{r, ports[i].mac})
		}
	}
	if lanes == nil {
		return
	}
	if p.parent.lanes != nil {
		p.parent.heard = p.node.Now().Add(changeTime)
	}
	p.parent.lanes = lanes
	p.reportRoute(retuned)
}

// choose returns the least used of some channels by the prototype's rule (V-C1): loads that lie within a margin
// count as equal, and then the smaller group wins. Of equals it takes the first.
func choose(options []use, margin mesh.Rate) use {
	lightest := slices.MinFunc(options, func(a, b use) int { return cmp.Compare(a.load, b.load) }).load
	light := slices.DeleteFunc(slices.Clone(options), func(u use) bool { return u.load-lightest > margin })
	return slices.MinFunc(light, func(a, b use) int { return a.nodes - b.nodes })
}

// options lists what others put on the channels that a radio may take, its own first.
func (p *protocol) options(r *radio) []use {
	channels := slices.Clone(p.channels)
	p.node.Rand().Shuffle(len(channels), func(i, j int) { channels[i], channels[j] = channels[j], channels[i] })
	if i := slices.Index(channels, r.channel); i >= 0 {
		channels[0], channels[i] = channels[i], channels[0]
	}
	without := func(taken func(mesh.Channel) bool) {
		if rest := slices.DeleteFunc(slices.Clone(channels), taken); len(rest) > 0 {
			channels = rest
		}
	}
	without(func(c mesh.Channel) bool {
		return slices.ContainsFunc(p.radios, func(other *radio) bool { return other != r && other.channel == c })
	})
	if p.selection == byPriority {
		without(p.usedAbove)
	}
	options := make([]use, len(channels))
	for i, channel := range channels {
		if options[i] = p.usageOf(channel, r); p.selection == byNodes {
			options[i].load = 0
		}
	}
	return options
}

// usedAbove reports whether a node that is closer to its gateway has children or its parent on a channel.
func (p *protocol) usedAbove(channel mesh.Channel) bool {
	on := func(u use) bool { return u.channel == channel && u.nodes > 0 }
	for _, other := range p.vicinity.All() {
		if other.hops < p.depth() && (slices.ContainsFunc(other.uses, on) || slices.ContainsFunc(other.ups, on)) {
			return true
		}
	}
	return false
}

// assignChannels moves one DOWN radio, the busiest that can gain, or else one child (IV-B2).
func (p *protocol) assignChannels() {
	if !p.tunes() || !p.attached() || p.changing() {
		return
	}
	busiest := slices.SortedStableFunc(slices.Values(p.down), func(a, b *radio) int { return cmp.Compare(b.load, a.load) })
	for _, r := range busiest {
		if best := choose(p.options(r), p.margin()).channel; best != r.channel {
			p.moveRadio(r, best)
			return
		}
	}
	p.balanceChildren()
}

func (p *protocol) moveRadio(r *radio, channel mesh.Channel) {
	affected := slices.DeleteFunc(slices.Clone(p.children), func(c *child) bool { return !slices.Contains(c.bindings(), r.port()) })
	p.rebind(affected, r.port(), port{channel, r.MAC()}, func() { r.tune(channel) })
}

// balanceChildren moves the lane whose move evens the DOWN radios' channels most.
func (p *protocol) balanceChildren() {
	var move func()
	most := p.margin() / 2
	for _, c := range p.children {
		share := c.load / mesh.Rate(max(1, len(c.lanes)))
		for i, l := range c.lanes {
			for _, to := range p.down {
				gap := p.residual(to.channel) - p.residual(l.radio.channel)
				if relief := min(share, gap-share); relief > most && !slices.Contains(c.bindings(), to.port()) {
					most, move = relief, func() {
						p.rebind([]*child{c}, l.radio.port(), to.port(), func() {
							l.radio.shift(-share)
							to.shift(share)
							c.lanes[i].radio = to
						})
					}
				}
			}
		}
	}
	if move != nil {
		move()
	}
}

// rebind sends CHNL_CHANGE to children, with one port in place of another, and calls finish when they have it.
func (p *protocol) rebind(children []*child, from, to port, finish func()) {
	p.rebinding = rebinding{len(children) + 1, finish, p.node.After(changeTime, p.endChange)}
	for _, c := range children {
		ports := c.bindings()
		ports[slices.Index(ports, from)] = to
		c.withdraw()
		p.tell(&c.link, message{kind: changeKind, from: p.self, ports: ports})
	}
	p.childTold()
}

func (p *protocol) childTold() {
	if p.untold--; p.untold == 0 {
		p.endChange()
	}
}

func (p *protocol) endChange() {
	p.deadline.Stop()
	p.finish()
	p.rebinding = rebinding{}
	p.flush()
	// At once, so that no neighbour takes the same channel for free.
	p.reportUsage()
	p.advertiseSoon()
}
