package scene

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// drawnLinks bounds each radio's lines on the map, where all may hear all. The selected node has all its own.
const drawnLinks = 12

// Builder makes a Scene one site at a time, so that a lab can go on in between.
type Builder struct {
	Scene
	// Drawn, if it is not nil, keeps each radio's lines for later scenes. Its owner clears it when a link may have changed.
	Drawn    map[*air.Radio][]Link
	topology *topology.Topology
	medium   *air.Medium
	selected string
}

// NewBuilder takes the name of the selected node, if there is one.
func NewBuilder(t *topology.Topology, medium *air.Medium, selected string) *Builder {
	b := &Builder{topology: t, medium: medium, selected: selected, Scene: Scene{
		Name: t.Name, Protocol: t.Routing.Protocol, Movable: t.Air.DependsOnPlaces(), Airtime: map[mesh.Channel]float64{},
	}}
	for _, wall := range t.Air.Walls {
		b.Walls = append(b.Walls, [2]Place{placeOf(wall.From), placeOf(wall.To)})
	}
	return b
}

// Selected reports whether a node is.
func (b *Builder) Selected(id topology.NodeID) bool { return b.topology.Nodes[id].Name == b.selected }

// AddNode must be called for each node in turn, before anything else about it.
func (b *Builder) AddNode(id topology.NodeID, failed bool) {
	node := &b.topology.Nodes[id]
	site := Site{Name: node.Name, Gateway: node.Gateway, Failed: failed}
	if node.Placed {
		site.At, site.Height = new(placeOf(b.medium.Position(id))), b.medium.Position(id).Z
		for _, radio := range b.medium.Radios(id) {
			if antenna := radio.Settings().Antenna; antenna.Beamwidth > 0 {
				site.Beams = append(site.Beams, Beam{antenna.Azimuth, antenna.Beamwidth, radio.Channel()})
			}
		}
	}
	b.Sites = append(b.Sites, site)
	if b.Selected(id) {
		b.describe(id)
	}
	for _, radio := range b.medium.Radios(id) {
		b.Links = append(b.Links, b.linksOf(radio)...)
	}
	for _, cable := range node.Cables {
		b.Links = append(b.Links, Link{Hop{id, cable.Peer, mesh.Wired}, 1})
	}
}

func (b *Builder) linksOf(radio *air.Radio) []Link {
	if b.Selected(radio.Site()) {
		return strongest(radio, math.MaxInt)
	}
	links, known := b.Drawn[radio]
	if !known {
		if links = strongest(radio, drawnLinks); b.Drawn != nil {
			b.Drawn[radio] = links
		}
	}
	return links
}

func strongest(radio *air.Radio, most int) (links []Link) {
	for _, l := range plan.Strongest(radio, most) {
		links = append(links, Link{Hop{l.From, l.To, l.Channel}, math.Round(100*l.Broadcast) / 100})
	}
	return links
}

func (b *Builder) describe(id topology.NodeID) {
	b.Detail = &Detail{Node: id, Address: topology.Address(id).String()}
	for _, l := range plan.SurveyNode(b.topology, b.medium, id) {
		n := Neighbour{Name: b.topology.NameOf(l.To), Channel: l.Channel, Signal: l.Signal, Delivery: l.Broadcast}
		if l.ETT > 0 {
			n.Rate = l.Rate.String()
		}
		if l.ETT > 0 && l.Mode != nil && l.Mode.Generation >= phy.HT {
			n.Rate += fmt.Sprintf(" (%v)", l.Mode)
		}
		if l.Broadcast > 0 || l.Sensed {
			b.Detail.Neighbours = append(b.Detail.Neighbours, n)
		}
	}
	slices.SortStableFunc(b.Detail.Neighbours, func(x, y Neighbour) int { return cmp.Compare(y.Signal, x.Signal) })
}

// AddInterferers comes after the nodes. Those that have no position are left out.
func (b *Builder) AddInterferers() {
	for id := len(b.topology.Nodes); id < len(b.topology.Air.Sites) && b.Movable; id++ {
		b.Sites = append(b.Sites, Site{Name: b.topology.Air.Sites[id].Name, At: new(placeOf(b.medium.Position(topology.NodeID(id)))), Interferer: true})
	}
}

// AddRadio takes a node's ports in their order, cables too.
func (b *Builder) AddRadio(id topology.NodeID, radio Radio) {
	if radio.Counts != nil && radio.Channel != mesh.Wired {
		b.Airtime[radio.Channel] = max(b.Airtime[radio.Channel], radio.Counts.Busy)
	}
	if b.Selected(id) {
		if radios := b.medium.Radios(id); len(b.Detail.Radios) < len(radios) {
			radio.Kind = kindOf(radios[len(b.Detail.Radios)])
		}
		b.Detail.Radios = append(b.Detail.Radios, radio)
	}
}

func kindOf(radio *air.Radio) string {
	traits, settings := radio.Traits(), radio.Settings()
	kind := traits.Standard
	if settings.StandardOn(radio.Channel()).QoS() {
		kind += fmt.Sprintf(" %dx%dMHz", traits.Streams, traits.Width)
	}
	if gain := settings.Antenna.Gain; gain != 0 {
		kind += fmt.Sprintf(" %gdBi", gain)
	}
	return kind
}

// AddDrop keeps those of the selected node, the most frequent first.
func (b *Builder) AddDrop(id topology.NodeID, drop Drop) {
	if b.Selected(id) {
		b.Detail.Drops = append(b.Detail.Drops, drop)
		slices.SortFunc(b.Detail.Drops, func(x, y Drop) int {
			return cmp.Or(cmp.Compare(y.Count, x.Count), cmp.Compare(x.Where, y.Where), cmp.Compare(x.Cause, y.Cause))
		})
	}
}

// AddRoutes draws a node's way to the Internet or, if it has none, the first hops of all its routes.
// The selected node's are all drawn.
func (b *Builder) AddRoutes(id topology.NodeID, routes []Route) {
	t := b.topology
	if outward := slices.IndexFunc(routes, func(r Route) bool { return r.To == topology.InternetName }); b.Selected(id) {
		b.Detail.Routes = routes
	} else if t.Nodes[id].Gateway {
		return
	} else if outward >= 0 {
		routes = routes[outward : outward+1]
	}
	first := len(b.Routes)
	for _, route := range routes {
		if via, known := t.Named(route.Via); known && !slices.Contains(b.Routes[first:], Hop{id, via, route.Channel}) {
			b.Routes = append(b.Routes, Hop{id, via, route.Channel})
		}
	}
}
