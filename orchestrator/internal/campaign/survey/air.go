package survey

import (
	"cmp"
	"maps"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
)

// airRows are a run's rows about its radios and links.
type airRows struct {
	radios []result.Radio
	links  []result.Link
	misses []result.Miss
	// retuned says that a protocol has changed a channel.
	retuned bool
}

func (a *airRows) take(row result.Row) {
	switch r := row.(type) {
	case result.Radio:
		if r.Channel != mesh.Wired && r.Airtime.Busy > 0 {
			a.radios = append(a.radios, r)
		}
	case result.Link:
		a.links = append(a.links, r)
	case result.Miss:
		a.misses = append(a.misses, r)
	case result.Change:
		a.retuned = a.retuned || r.Kind == result.ChannelChange
	}
}

// channelUse is about the radios that sense anything on a channel, while all nodes download. It has means over seeds.
type channelUse struct {
	channel mesh.Channel
	radios  int
	// busy is their mean share of time, and most that of the busiest.
	busy, most float64
	busiest    string
	// mbps counts payload once for each hop.
	mbps float64
}

// channels returns the busiest first.
func (f *figures) channels() []channelUse {
	type radio struct {
		channel    mesh.Channel
		node, name string
	}
	seeds := float64(f.seeds)
	busy, mbps := map[radio]float64{}, map[mesh.Channel]float64{}
	for _, rows := range f.air[downloads] {
		for _, r := range rows.radios {
			busy[radio{r.Channel, r.Node, r.Name}] += float64(result.Ratio(r.Airtime.Busy, r.Over)) / seeds
		}
		for _, l := range rows.links {
			mbps[l.Channel] += float64(result.Mbps(l.Frames*payload, busyDuration)) / seeds
		}
	}
	var uses []channelUse
	for _, r := range slices.SortedFunc(maps.Keys(busy), func(a, b radio) int {
		return cmp.Or(cmp.Compare(a.channel, b.channel), cmp.Compare(a.node, b.node), cmp.Compare(a.name, b.name))
	}) {
		if uses == nil || uses[len(uses)-1].channel != r.channel {
			uses = append(uses, channelUse{channel: r.channel, mbps: mbps[r.channel]})
		}
		use := &uses[len(uses)-1]
		use.radios++
		if use.busy += (busy[r] - use.busy) / float64(use.radios); busy[r] > use.most {
			use.most, use.busiest = busy[r], r.node
		}
	}
	slices.SortStableFunc(uses, func(a, b channelUse) int { return cmp.Compare(b.busy, a.busy) })
	return uses
}

// hiddenPair is a sender whose frames collide with those of another, as the two do not sense each other.
type hiddenPair struct {
	hop
	other string
	load  load
	// share is of the hop's attempts, and perSecond counts the frames.
	share, perSecond float64
}

type hop struct {
	from, to string
	channel  mesh.Channel
}

// hiddenPairs returns those that spoil a notable share of a link's attempts, with the most frames first.
func (f *figures) hiddenPairs() (pairs []hiddenPair) {
	const leastShare, leastPerSecond = 0.05, 1
	for _, l := range []load{downloads, uploads} {
		attempts, spoilt := map[hop]int64{}, map[hiddenPair]int64{}
		for _, rows := range f.air[l] {
			for _, link := range rows.links {
				attempts[hop{link.From, link.To, link.Channel}] += link.Frames
			}
			for _, m := range rows.misses {
				h := hop{m.From, m.To, m.Channel}
				if attempts[h] += m.Frames; m.Hidden {
					spoilt[hiddenPair{hop: h, other: m.With, load: l}] += m.Frames
				}
			}
		}
		for p, frames := range spoilt {
			p.share, p.perSecond = float64(frames)/float64(attempts[p.hop]), float64(frames)/busyDuration.Seconds()/float64(f.seeds)
			if p.share >= leastShare && p.perSecond >= leastPerSecond {
				pairs = append(pairs, p)
			}
		}
	}
	slices.SortFunc(pairs, func(a, b hiddenPair) int {
		return cmp.Or(cmp.Compare(b.perSecond, a.perSecond), cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.other, b.other),
			cmp.Compare(a.channel, b.channel), cmp.Compare(a.load, b.load))
	})
	return pairs
}
