package figure

import (
	"cmp"
	"math"
	"slices"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// writeNames names each node for which there is room, the gateways and those beyond the map first. A large map names only these.
func (ch chart) writeNames(c *canvas, places []sheet.Point, beyond []bool) {
	const most = 64
	var first, others []int
	taken := make([]sheet.Box, len(places))
	for i, at := range places {
		if taken[i] = sheet.Around(at).Grown(ch.radius); beyond[i] || ch.Nodes[i].Gateway {
			first = append(first, i)
		} else if len(places) <= most {
			others = append(others, i)
		}
	}
	for _, i := range append(first[:min(len(first), most)], others...) {
		t := sheet.Text{Size: 0.8 * c.text}
		if t.Content = shorten(ch.Nodes[i].Name, t.Size, c.area.Max.X/3); beyond[i] {
			t.Content += ", " + distance(math.Hypot(ch.Places[i][0]-(c.x.Low+c.x.High)/2, ch.Places[i][1]-(c.y.Low+c.y.High)/2))
		}
		for _, side := range ch.sides(i, places) {
			sin, cos := math.Sincos(side)
			away := 1.5*ch.radius + 2
			t.At, t.Anchor = places[i].Plus(away*cos, (away+t.Size/2)*sin), (1-math.Round(cos))/2
			if box := t.Box(); c.area.Holds(box.Min) && c.area.Holds(box.Max) && !slices.ContainsFunc(taken, box.Overlaps) {
				c.Fill(white, box.Corners()...) // or links would strike it out
				c.Write(t)
				taken = append(taken, box.Grown(1))
				break
			}
		}
	}
}

func distance(metres float64) string {
	if metres >= 1000 {
		return brief(metres/1000) + " km"
	}
	return brief(metres) + " m"
}

// sides returns the directions from a node, those first that are clear of its links.
func (ch chart) sides(node int, places []sheet.Point) (sides []float64) {
	const enough = math.Pi / 3
	clearance := map[float64]float64{}
	for _, eighth := range []float64{-2, 2, -1, -3, 1, 3, 0, 4} {
		sides, clearance[eighth*math.Pi/4] = append(sides, eighth*math.Pi/4), enough
	}
	for _, l := range ch.Links {
		if l.A == node || l.B == node {
			from, to := places[node], places[l.A+l.B-node]
			for _, side := range sides {
				clearance[side] = min(clearance[side], math.Abs(math.Remainder(math.Atan2(to.Y-from.Y, to.X-from.X)-side, 2*math.Pi)))
			}
		}
	}
	slices.SortStableFunc(sides, func(a, b float64) int { return cmp.Compare(clearance[b], clearance[a]) })
	return sides
}
