package scenario

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/document"
)

// linkKey identifies one statement about a pair, to catch a second of its kind.
// A one-way link may refine a two-way one.
type linkKey struct {
	from, to propagation.SiteID
	twoWay   bool
	band     string
	channel  mesh.Channel
	rate     mesh.Rate
	key      string
}

func (t *Topology) readLinks(r document.Reader) {
	var oneWay []propagation.Link
	stated := map[linkKey]int{}
	for i, item := range r.List() {
		item = item.In("link %d", i+1).Only("between", "from", "to", "path_loss", "delivery", "band", "channel", "rate")
		link := readLinkProperties(item)
		if !t.readLinkEnds(item, &link) {
			continue
		}
		key := linkKey{from: link.From, to: link.To, twoWay: item.Key("between").Present(), channel: link.Channel, rate: link.Rate}
		if link.Band != nil {
			key.band = link.Band.String()
		}
		if key.twoWay {
			key.from, key.to = min(link.From, link.To), max(link.From, link.To)
			back := link
			back.From, back.To = link.To, link.From
			t.Air.Links = append(t.Air.Links, link, back)
		} else {
			oneWay = append(oneWay, link)
		}
		for _, key.key = range []string{"path_loss", "delivery"} {
			if !item.Key(key.key).Present() {
				continue
			}
			if first, repeated := stated[key]; repeated {
				item.Key(key.key).Errorf("link %d already gives it for this pair; remove one", first)
			}
			stated[key] = i + 1
		}
	}
	t.Air.Links = append(t.Air.Links, oneWay...) // later links win
}

func readLinkProperties(r document.Reader) propagation.Link {
	var (
		link     propagation.Link
		loss     phy.DB
		delivery float64
		band     mesh.Band
	)
	if document.Read(r.Key("path_loss"), parseLoss, &loss) {
		link.PathLoss = &loss
	}
	if document.Read(r.Key("delivery"), parseShare, &delivery) {
		link.Delivery = &delivery
	}
	if !r.Key("delivery").Present() {
		r.Need("path_loss", "80dB, or else delivery: 70%")
	}
	if document.Read(r.Key("band"), parseBand, &band) {
		link.Band = &band
	}
	if document.Read(r.Key("channel"), parseChannel, &link.Channel) && link.Band != nil && link.Channel.Band() != band {
		r.Key("channel").Errorf("%d is not in the %v band; remove one of the two", link.Channel, band)
	}
	if rate := r.Key("rate"); document.Read(rate, parseRate, &link.Rate) {
		checkRate(&rate, link.Rate, phy.G)
		if link.PathLoss != nil {
			rate.Errorf("path_loss is the same at every rate; give it in a link of its own")
		}
	}
	return link
}

func (t *Topology) readLinkEnds(r document.Reader, link *propagation.Link) bool {
	between := r.Key("between")
	var from, to document.Reader
	switch {
	case !between.Present() && !r.Key("from").Present() && !r.Key("to").Present():
		r.Need("between", "[a, b], or else from and to")
		return false
	case !between.Present():
		from, to = r.Need("from", "a"), r.Need("to", "b")
	case r.Key("from").Present() || r.Key("to").Present():
		between.Errorf("use either this, for both directions, or from and to")
		return false
	case len(between.Items) != 2:
		between.Errorf("expected two nodes, like [a, b]")
		return false
	default:
		from, to = between.List()[0], between.List()[1]
	}
	return readEnds(from, to, t.parseSite, &link.From, &link.To)
}

// readEnds reads the names of two different sites.
func readEnds(from, to document.Reader, parse document.Parser[NodeID], source, target *NodeID) bool {
	fromOK, toOK := document.Read(from, parse, source), document.Read(to, parse, target)
	if fromOK && toOK && *source == *target {
		to.Errorf("both ends are %q; name two different nodes", to.Text)
		return false
	}
	return fromOK && toOK
}
