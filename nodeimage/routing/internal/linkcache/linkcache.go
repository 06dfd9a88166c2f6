// Package linkcache keeps the directed links that a source-routing node has
// learned of, and finds the cheapest paths from it by Dijkstra's algorithm. It
// knows no message.
package linkcache

import (
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// Cost is in a protocol's own unit. Zero stands for a link that does not work.
type Cost uint32

// Link is what is known of one direction.
type Link struct {
	To       mesh.Address
	Cost     Cost
	Sequence uint32
	Expires  mesh.Instant
}

// Path starts at the cache's own node.
type Path struct {
	Nodes []mesh.Address
	Cost  int64
	// Expires is when its first link did, as of the last search.
	Expires mesh.Instant
}

type vertex struct {
	address mesh.Address
	links   []Link
	// The outcome of the last search.
	previous *vertex
	cost     int64
	expires  mesh.Instant
	settled  bool
	nodes    []mesh.Address // made on demand
}

// Cache is one node's.
type Cache struct {
	self     mesh.Address
	vertices kit.Table[mesh.Address, vertex]
	stale    bool
	frontier []*vertex
}

// New returns an empty cache.
func New(self mesh.Address) *Cache { return &Cache{self: self} }

// Link returns nil for one that is unknown. It may have expired, and is valid until the next Set.
func (c *Cache) Link(from, to mesh.Address) *Link {
	if v := c.vertices.Get(from); v != nil {
		for i := range v.links {
			if v.links[i].To == to {
				return &v.links[i]
			}
		}
	}
	return nil
}

// Set adds or replaces a link.
func (c *Cache) Set(from mesh.Address, l Link, now mesh.Instant) {
	if known := c.Link(from, l.To); known != nil {
		c.stale = c.stale || known.Cost != l.Cost || known.Expires <= now || l.Expires < known.Expires-mesh.Instant(time.Second)
		*known = l
		return
	}
	c.vertices.Ensure(l.To).address = l.To
	v := c.vertices.Ensure(from)
	v.address, v.links, c.stale = from, append(v.links, l), true
}

// Best returns a path with no nodes if there is none. Its Nodes must not be changed.
func (c *Cache) Best(to mesh.Address, now mesh.Instant) Path {
	v := c.vertices.Get(to)
	if v == nil {
		return Path{}
	}
	if c.stale || v.settled && v.expires <= now {
		c.search(now)
	}
	if !v.settled {
		return Path{}
	}
	if v.nodes == nil {
		for at := v; at != nil; at = at.previous {
			v.nodes = append(v.nodes, at.address)
		}
		slices.Reverse(v.nodes)
	}
	return Path{slices.Clip(v.nodes), v.cost, v.expires}
}

// search prefers, of equally cheap paths, the one that lasts longest.
func (c *Cache) search(now mesh.Instant) {
	source := c.vertices.Ensure(c.self)
	for _, v := range c.vertices.All() {
		v.previous, v.cost, v.settled, v.nodes = nil, math.MaxInt64, false, nil
	}
	source.address, source.cost, source.expires = c.self, 0, math.MaxInt64
	c.stale, c.frontier = false, append(c.frontier[:0], source)
	for len(c.frontier) > 0 {
		nearest := 0
		for i, v := range c.frontier {
			if v.cost < c.frontier[nearest].cost {
				nearest = i
			}
		}
		from := c.frontier[nearest]
		from.settled, c.frontier = true, slices.Delete(c.frontier, nearest, nearest+1)
		for _, l := range from.links {
			if l.Cost == 0 || l.Expires <= now {
				continue
			}
			to, cost, expires := c.vertices.Get(l.To), from.cost+int64(l.Cost), min(from.expires, l.Expires)
			if to.cost == math.MaxInt64 {
				c.frontier = append(c.frontier, to)
			}
			if !to.settled && (cost < to.cost || cost == to.cost && expires > to.expires) {
				to.previous, to.cost, to.expires = from, cost, expires
			}
		}
	}
}
