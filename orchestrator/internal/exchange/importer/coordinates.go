package importer

import (
	"math"
	"slices"
)

// xy is a pair of coordinates with no unit, and how many decimals it was written with.
type xy struct {
	x, y     float64
	decimals int
}

// areDegrees tells whether x and y are longitude and latitude, as QGIS and GDAL write them, or else metres.
func (n *network) areDegrees(points []xy) (bool, error) {
	// A map has 0, 0 for a place that is not known, and a site may have a node at its origin.
	others := slices.DeleteFunc(slices.Clone(points), func(p xy) bool { return p.x == 0 && p.y == 0 })
	if len(others) > 1 && !slices.ContainsFunc(others, func(p xy) bool { return p.decimals < 4 }) {
		points = others
	}
	if len(points) == 0 {
		return false, nil
	}
	low, high, precise := points[0], points[0], 0
	for _, p := range points {
		low.x, low.y, high.x, high.y = min(low.x, p.x), min(low.y, p.y), max(high.x, p.x), max(high.y, p.y)
		if p.decimals >= 4 {
			precise++
		}
	}
	extent := max(high.x-low.x, high.y-low.y)
	farX, farY := max(-low.x, high.x), max(-low.y, high.y)
	onEarth := farX <= 180 && farY <= 90
	// Metres are counted from a corner or the middle of a site, and degrees from far away.
	remote := math.Hypot(low.x+high.x, low.y+high.y)/2 > 3*extent
	switch {
	case n.options.Coordinates == Degrees && !onEarth:
		return false, n.errorAt(0, "x and y go up to %g and %g, so they are no longitude and latitude", farX, farY)
	case n.options.Coordinates != "":
		return n.options.Coordinates == Degrees, nil
	case max(farX, farY) > 180 || min(farX, farY) > 90 || extent == 0:
	case onEarth && remote && extent < 0.5:
		n.note("Took x and y for longitude and latitude in degrees, since in metres all nodes would lie within %.2g m. --coordinates metres changes that.", extent)
		return true, nil
	case extent < 1 || remote && extent < 20 && 2*precise > len(points):
		return false, n.errorAt(0, "x and y span only %.3g, so they may be degrees or metres; say which with --coordinates, or name latitude and longitude with --columns", extent)
	}
	n.note("Took x and y to be in metres, where they name no unit.")
	return false, nil
}
