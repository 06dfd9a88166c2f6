package propagation

import "math"

// index finds the sites near a point, so that the cost of a search depends on
// how many are near and not on how many there are.
type index struct {
	side  Metres // of a cell; zero until the first search after a move
	cells map[cell][]SiteID
	// drift is how far any site may have gone since it was put in its cell.
	drift Metres
}

type cell struct{ x, y int64 }

func (ix *index) cellOf(p Point) cell {
	return cell{int64(math.Floor(float64(p.X / ix.side))), int64(math.Floor(float64(p.Y / ix.side)))}
}

func (f *Field) buildIndex(side Metres) {
	ix, sites := &f.index, len(f.config.Sites)
	if ix.side, ix.drift = side, 0; ix.cells == nil || len(ix.cells) > 4*sites {
		ix.cells = map[cell][]SiteID{}
	}
	for c, ids := range ix.cells {
		ix.cells[c] = ids[:0]
	}
	for id := range SiteID(sites) {
		c := ix.cellOf(f.Position(id))
		ix.cells[c] = append(ix.cells[c], id)
	}
}

// near appends the sites within a distance of origin, in no particular order.
func (f *Field) near(found []SiteID, origin Point, distance Metres) []SiteID {
	const fewSites = 64
	ix, sites := &f.index, len(f.config.Sites)
	if (ix.side == 0 || ix.drift > ix.side/4) && sites > fewSites && !math.IsInf(float64(distance), 0) {
		f.buildIndex(distance)
	}
	take := func(id SiteID) {
		if origin.squaredDistance(f.Position(id)) <= distance*distance {
			found = append(found, id)
		}
	}
	span := distance + ix.drift
	if across := 2*span/ix.side + 2; ix.side == 0 || across*across > Metres(sites) {
		for id := range SiteID(sites) {
			take(id)
		}
		return found
	}
	low, high := ix.cellOf(Point{X: origin.X - span, Y: origin.Y - span}), ix.cellOf(Point{X: origin.X + span, Y: origin.Y + span})
	for x := low.x; x <= high.x; x++ {
		for y := low.y; y <= high.y; y++ {
			for _, id := range ix.cells[cell{x, y}] {
				take(id)
			}
		}
	}
	return found
}

// wallsAmong appends, in their order, the walls that reach into the rectangle around some sites.
func (f *Field) wallsAmong(found []Wall, sites []SiteID) []Wall {
	if f.config.Walls == nil {
		return found
	}
	low, high := Point{X: math.MaxFloat64, Y: math.MaxFloat64}, Point{X: -math.MaxFloat64, Y: -math.MaxFloat64}
	for _, id := range sites {
		at := f.Position(id)
		low, high = Point{X: min(low.X, at.X), Y: min(low.Y, at.Y)}, Point{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
	}
	for i := range f.config.Walls {
		w := &f.config.Walls[i]
		if (w.From.X >= low.X || w.To.X >= low.X) && (w.From.X <= high.X || w.To.X <= high.X) &&
			(w.From.Y >= low.Y || w.To.Y >= low.Y) && (w.From.Y <= high.Y || w.To.Y <= high.Y) {
			found = append(found, *w)
		}
	}
	return found
}
