package propagation

import "math"

// index finds the sites near a point, so that the cost of a search depends on
// how many are near and not on how many there are.
type index struct {
	side  Metres // of a cell; zero until the first search after a move
	cells map[cell][]SiteID
}

type cell struct{ x, y int64 }

func (ix *index) cellOf(p Point) cell {
	return cell{int64(math.Floor(float64(p.X / ix.side))), int64(math.Floor(float64(p.Y / ix.side)))}
}

func (ix *index) build(sites []Site, side Metres) {
	if ix.side = side; ix.cells == nil || len(ix.cells) > 4*len(sites) {
		ix.cells = map[cell][]SiteID{}
	}
	for c, ids := range ix.cells {
		ix.cells[c] = ids[:0]
	}
	for id, site := range sites {
		c := ix.cellOf(site.At)
		ix.cells[c] = append(ix.cells[c], SiteID(id))
	}
}

// near appends the sites within a distance of origin, in no particular order.
func (ix *index) near(found []SiteID, sites []Site, origin Point, distance Metres) []SiteID {
	const fewSites = 64
	if ix.side == 0 && len(sites) > fewSites && !math.IsInf(float64(distance), 0) {
		ix.build(sites, distance)
	}
	take := func(id SiteID) {
		if origin.squaredDistance(sites[id].At) <= distance*distance {
			found = append(found, id)
		}
	}
	if across := 2*distance/ix.side + 2; ix.side == 0 || across*across > Metres(len(sites)) {
		for id := range sites {
			take(SiteID(id))
		}
		return found
	}
	low, high := ix.cellOf(Point{origin.X - distance, origin.Y - distance}), ix.cellOf(Point{origin.X + distance, origin.Y + distance})
	for x := low.x; x <= high.x; x++ {
		for y := low.y; y <= high.y; y++ {
			for _, id := range ix.cells[cell{x, y}] {
				take(id)
			}
		}
	}
	return found
}
