package topology

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

var linkKeys = schema.Keys{
	"between": schema.List(schema.Name), "from": schema.Name, "to": schema.Name, "path_loss": schema.Decibel, "band": schema.Words(units.BandNames...), "channel": schema.Integer, "rate": schema.Rate,
	"delivery": schema.Either(schema.Share, schema.Named(schema.Share)).Is("The share of 1500-byte broadcasts that arrive on a quiet channel; or one for each bit rate."),
	"wired":    schema.Boolean.Is("A cable, at rate and with delay and loss."),
	"delay":    schema.Span.Is("Added to each frame, one way."),
	"loss":     schema.Share.Is("The share of frames that a cable loses in each direction."),
}

// statement identifies one thing that is said about a pair, to catch a second
// of its kind. A one-way link may refine a two-way one.
type statement struct {
	from, to propagation.SiteID
	twoWay   bool
	band     string
	channel  mesh.Channel
	rate     mesh.Rate
	key      string
}

func (t *Topology) readLinks(r document.Reader) {
	var oneWay []propagation.Link
	stated := map[statement]int{}
	for i, item := range r.List() {
		item = item.In("link %d", i+1).Only(linkKeys.Names()...)
		wired := false
		if document.Read(item.Key("wired"), units.Bool, &wired); wired {
			t.readCable(item)
			continue
		}
		if loss := item.Key("loss"); loss.Present() && !item.Key("wired").Overrides {
			loss.Errorf("only a link with wired: true has it; give a radio link a delivery or a path_loss")
		}
		links := readLinkProperties(item)
		var from, to NodeID
		if !t.readLinkEnds(item, &from, &to) {
			continue
		}
		for _, link := range links {
			link.From, link.To = from, to
			s := statement{from: from, to: to, twoWay: item.Key("between").Present(), channel: link.Channel, rate: link.Rate, key: "delivery"}
			if link.Band != nil {
				s.band = link.Band.String()
			}
			if link.PathLoss != nil {
				s.key = "path_loss"
			} else if link.Delay != nil {
				s.key = "delay"
			}
			if s.twoWay {
				s.from, s.to = min(from, to), max(from, to)
				back := link
				back.From, back.To = to, from
				t.Air.Links = append(t.Air.Links, link, back)
			} else {
				oneWay = append(oneWay, link)
			}
			if first, repeated := stated[s]; repeated {
				item.Key(s.key).Errorf("link %d already gives it for this pair; remove one", first)
			}
			stated[s] = i + 1
		}
	}
	t.Air.Links = append(t.Air.Links, oneWay...) // later links win
}

// readLinkProperties returns a link for the path loss, one for the delay, and one for each delivery ratio.
func readLinkProperties(r document.Reader) (links []propagation.Link) {
	var (
		scope propagation.Link
		band  mesh.Band
		loss  phy.DB
		delay time.Duration
	)
	if document.Read(r.Key("band"), units.Band, &band) {
		scope.Band = &band
	}
	if document.Read(r.Key("channel"), units.Channel, &scope.Channel) && scope.Band != nil && scope.Channel.Band() != band {
		r.Key("channel").Errorf("%d is not in the %v band; remove one of the two", scope.Channel, band)
	}
	if document.Read(r.Key("path_loss"), units.Loss, &loss) {
		links = append(links, scope)
		links[0].PathLoss = &loss
	}
	if document.Read(r.Key("delay"), units.Delay, &delay) {
		links = append(links, scope)
		links[len(links)-1].Delay = &delay
	}
	rate, delivery := r.Key("rate"), r.Key("delivery")
	byRate := []document.Entry{{Name: rate, Value: delivery}}
	switch {
	case !delivery.Present() && r.Key("delay").Present():
		if rate.Present() && !r.Key("path_loss").Present() && !r.Key("wired").Overrides {
			rate.Errorf("on a radio link it says at which rate a delivery holds; add one, or wired: true")
		}
	case !delivery.Present() && !r.Key("loss").Present():
		r.Need("path_loss", "80dB, or else delivery: 70%")
	case delivery.Kind == document.Mapping:
		byRate = delivery.Entries()
		document.RefuseUnused(r, delivery, []string{"rate"}, nil, "a link with a delivery for each rate")
	}
	if rate.Present() && r.Key("path_loss").Present() {
		rate.Errorf("path_loss is the same at every rate; give it in a link of its own")
	}
	for _, entry := range byRate {
		link := scope
		if document.Read(entry.Name, units.Rate, &link.Rate) {
			checkRate(&entry.Name, link.Rate, phy.G)
		}
		if link.Delivery = new(float64); document.Read(entry.Value, units.Share, link.Delivery) {
			links = append(links, link)
		}
	}
	return links
}

func (t *Topology) readLinkEnds(r document.Reader, from, to *NodeID) bool {
	switch between, oneWay := r.Key("between"), r.Key("from").Present() || r.Key("to").Present(); {
	case !between.Present() && !oneWay:
		r.Need("between", "[a, b], or else from and to")
	case !between.Present():
		return ReadEnds(r.Need("from", "a"), r.Need("to", "b"), t.FindSite, from, to)
	case oneWay:
		between.Errorf("use either this, for both directions, or from and to")
	default:
		return ReadBetween(between, t.FindSite, from, to)
	}
	return false
}

// ReadBetween reads a list of two different sites.
func ReadBetween(between document.Reader, parse document.Parser[NodeID], a, b *NodeID) bool {
	if len(between.Items) != 2 {
		between.Errorf("expected two nodes, like [a, b]")
		return false
	}
	return ReadEnds(between.List()[0], between.List()[1], parse, a, b)
}

// ReadEnds reads the names of two different sites.
func ReadEnds(from, to document.Reader, parse document.Parser[NodeID], source, target *NodeID) bool {
	fromOK, toOK := document.Read(from, parse, source), document.Read(to, parse, target)
	if fromOK && toOK && *source == *target {
		to.Errorf("both ends are %q; name two different nodes", to.Text)
		return false
	}
	return fromOK && toOK
}
