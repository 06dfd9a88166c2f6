// Package propagation says what happens to a signal between two places. It
// knows nothing of radios or frames.
package propagation

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/random"
)

// PerBand holds one value for each mesh.Band.
type PerBand[T any] [2]T

// SiteID is an index into Config.Sites.
type SiteID int

// Site is the place of a node or an interferer.
type Site struct {
	// Name keys the site's shadowing and fading.
	Name string
	At   Point
	// Nowhere says that At was not given, so that no distance or direction follows from it.
	Nowhere bool
	// Motion is nil for a site that stands still.
	Motion Motion
}

// Environment is how signals travel in one band.
type Environment struct {
	Model Model
	// Shadowing is the deviation of a loss that is drawn once for each pair.
	Shadowing phy.DB
	Fading    *Fading
	// Near is for a Model under which no pair is heard: sites within it have Faint paths.
	Near Metres
}

// Config describes the ground that a mesh stands on.
type Config struct {
	Sites  []Site
	Bands  PerBand[Environment]
	Walls  []Wall
	Links  []Link
	Bursts Bursts
}

// Bursts says that on a share of the directed links, which the seed picks for
// each band, a long burst loses some of its frames.
type Bursts struct{ Links, Loss float64 }

// Kind says how a path decides a frame's fate.
type Kind uint8

const (
	// Modelled paths deliver by SINR.
	Modelled Kind = iota
	// InRange paths deliver every frame that nothing overlaps.
	InRange
	// Interfering paths deliver nothing, but are sensed and collide.
	Interfering
	// Sibling paths join the radios of one node. They deliver nothing.
	Sibling
	// Faint paths deliver nothing, and are just strong enough to be sensed and to collide.
	Faint
)

// Path is the way from one site to another on one channel.
type Path struct {
	Kind Kind
	Loss phy.DB
	// Deliveries is set on a measured path. It then takes the place of noise,
	// and Kind only sets the strength.
	Deliveries Deliveries
	Fading     *Fading
	// FadingSeed is the same in both directions.
	FadingSeed random.Seed
	// BurstLoss is the share of a long burst's frames that are lost beyond all else.
	BurstLoss float64
	// Delay lies between a frame's reception and its hand-over. The MAC does not feel it.
	Delay time.Duration
	// Flight is the time that the signal takes. The Field leaves it zero, as only some radios reckon with it.
	Flight time.Duration
}

const (
	// siblingLoss lies between the antennas of one node.
	siblingLoss phy.DB = 40
	// shadowLimit cuts shadowing off, in deviations, so that reach is bounded.
	shadowLimit = 4
)

// Field is a Config with its random parts fixed by a seed.
type Field struct {
	config Config
	seed   random.Seed
	links  []map[SiteID][]Link // by sender and receiver, broadest first
	index  index
	reach  map[reachKey]Metres
	// These are Paths's scratch space.
	nearby []SiteID
	walls  []Wall
	// highest is the greatest height that a site has had.
	highest Metres

	movers   []mover // by site, or nil if none moves
	topSpeed Speed
	elapsed  time.Duration
}

type reachKey struct {
	channel mesh.Channel
	limit   phy.DB
}

// DependsOnPlaces reports whether moving a site can change anything.
func (c Config) DependsOnPlaces() bool {
	return c.Walls != nil || slices.ContainsFunc(c.Bands[:], func(env Environment) bool {
		_, fixed := env.Model.(Fixed)
		return !fixed || env.Near > 0
	})
}

// NewField fixes config's shadowing and fading.
func NewField(config Config, seed random.Seed) *Field {
	config.Sites = slices.Clone(config.Sites) // they may move
	f := &Field{config: config, seed: seed.Named("propagation"), links: make([]map[SiteID][]Link, len(config.Sites)), reach: map[reachKey]Metres{}}
	for _, site := range config.Sites {
		f.highest = max(f.highest, site.At.Z)
	}
	f.addLinks(config.Links)
	f.startMovers()
	return f
}

func (f *Field) addLinks(links []Link) {
	broadestFirst := func(a, b Link) int { return cmp.Compare(a.narrowness(), b.narrowness()) }
	for _, link := range slices.SortedStableFunc(slices.Values(links), broadestFirst) {
		if f.links[link.From] == nil {
			f.links[link.From] = map[SiteID][]Link{}
		}
		f.links[link.From][link.To] = append(f.links[link.From][link.To], link)
	}
}

// SetLinks replaces the links from one site to another. Their delay stays unless the new ones state it.
func (f *Field) SetLinks(from, to SiteID, links []Link) {
	if !slices.ContainsFunc(links, func(l Link) bool { return l.Delay != nil }) {
		for _, old := range f.links[from][to] {
			if old.Delay != nil {
				links = append(slices.Clip(links), Link{From: from, To: to, Band: old.Band, Channel: old.Channel, Delay: old.Delay})
			}
		}
	}
	delete(f.links[from], to)
	f.addLinks(links)
}

// Paths yields, in site order, at least every path from a site whose loss can
// be within limit, and those that a link describes. Its loops cannot be nested.
func (f *Field) Paths(from SiteID, channel mesh.Channel, limit phy.DB) iter.Seq2[SiteID, Path] {
	return func(yield func(SiteID, Path) bool) {
		far, known := f.reach[reachKey{channel, limit}]
		if !known {
			env := f.config.Bands[channel.Band()]
			far = reach(f.kindest(env.Model), phy.Frequency(channel), limit+shadowLimit*env.Shadowing+env.Fading.Headroom())
			f.reach[reachKey{channel, limit}] = far
		}
		switch env := &f.config.Bands[channel.Band()]; {
		case env.Model != Fixed{Unheard}:
			f.nearby = f.near(f.nearby[:0], f.Position(from), far)
		case env.Near > 0 && !f.config.Sites[from].Nowhere:
			f.nearby = f.near(f.nearby[:0], f.Position(from), env.Near)
		default:
			f.nearby = append(f.nearby[:0], from)
		}
		for to := range f.links[from] {
			f.nearby = append(f.nearby, to)
		}
		slices.Sort(f.nearby)
		f.walls = f.wallsAmong(f.walls[:0], f.nearby)
		for _, to := range slices.Compact(f.nearby) {
			if !yield(to, f.path(from, to, channel, f.walls)) {
				return
			}
		}
	}
}

// Path returns the way from one site to another.
func (f *Field) Path(from, to SiteID, channel mesh.Channel) Path {
	return f.path(from, to, channel, f.config.Walls)
}

// path takes the walls that may stand in the way.
func (f *Field) path(from, to SiteID, channel mesh.Channel, walls []Wall) Path {
	if from == to {
		return Path{Kind: Sibling, Loss: siblingLoss}
	}
	path := f.modelled(from, to, channel, walls)
	for _, link := range f.links[from][to] {
		if !link.covers(channel) {
			continue
		}
		if link.PathLoss != nil {
			path.Kind, path.Loss = Modelled, *link.PathLoss
		}
		if link.Delay != nil {
			path.Delay = *link.Delay
		}
		if link.Delivery != nil {
			path.Deliveries = path.Deliveries.with(link.Rate, *link.Delivery)
		}
	}
	if b := f.config.Bursts; b.Links > 0 {
		if f.seed.Named("bursts").Named(f.config.Sites[from].Name).Named(f.config.Sites[to].Name).Numbered(int64(channel.Band())).Uniform() <= b.Links {
			path.BurstLoss = b.Loss
		}
	}
	if path.Deliveries != nil {
		path.Fading = nil // the measurement includes it
	}
	return path
}

func (f *Field) modelled(from, to SiteID, channel mesh.Channel, walls []Wall) Path {
	band, a, b := channel.Band(), &f.config.Sites[from], &f.config.Sites[to]
	env, distance := f.config.Bands[band], f.Position(from).Distance(f.Position(to))
	model := env.Model
	if f.highest > 0 {
		model = overHeights(model, a.At.Z, b.At.Z)
	}
	path := Path{Loss: model.Loss(distance, phy.Frequency(channel)), Fading: env.Fading}
	if disk, ok := env.Model.(Range); ok && distance <= disk.Interference {
		path.Kind = Interfering
		if distance <= disk.Reception {
			path.Kind = InRange
		}
		return path
	}
	if env.Near > 0 && distance <= env.Near && !a.Nowhere && !b.Nowhere {
		path.Kind = Faint
	}
	for _, wall := range walls {
		if wall.blocks(a.At, b.At) {
			path.Loss += wall.Loss[band]
		}
	}
	if env.Shadowing > 0 || env.Fading != nil {
		pair := f.seed.Named(min(a.Name, b.Name)).Named(max(a.Name, b.Name))
		shadow, _ := pair.Named("shadowing").Numbered(int64(band)).Normals()
		path.Loss = max(0, path.Loss+env.Shadowing*phy.DB(max(-shadowLimit, min(shadow, shadowLimit))))
		path.FadingSeed = pair.Named("fading").Numbered(int64(channel))
	}
	return path
}
