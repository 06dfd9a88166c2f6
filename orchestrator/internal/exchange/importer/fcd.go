package importer

import (
	"strings"
	"time"

	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/exchange/sheet"
	"meshlab/orchestrator/internal/scenario"
)

// What SUMO writes with --fcd-output: at each step, the vehicles and persons that are on the road.

func isFCD(in *input) bool { return in.xml != nil && in.xml.name == "fcd-export" }

func (n *network) readFCD() error {
	var (
		seen  []*node
		stays = map[*node]mobility.Stay{}
		// gone has the nodes of the last step.
		gone map[*node]bool
	)
	var points []xy
	for _, step := range n.xml.all("timestep") {
		at, ok := stepTime(step.text("time"))
		if n.entries++; !ok {
			n.skip(step.line, "%.20q is no time", step.text("time"))
			continue
		}
		here := map[*node]bool{}
		for _, e := range step.children {
			n.entries++
			x, hasX := e.number("x")
			y, hasY := e.number("y")
			if e.text("id") == "" || !hasX || !hasY || inMetres(x, y) == nil {
				n.skip(e.line, "the %s needs an id, x and y", e.name)
				continue
			}
			m := n.node(e.text("id"))
			stay, known := stays[m]
			if !known {
				seen, stay.From = append(seen, m), at
			}
			w := waypoint{at, position{at: inMetres(x, y)}}
			if z, known := e.number("z"); known {
				w.height = asHeight(z)
			}
			stays[m], here[m], m.track = mobility.Stay{From: stay.From}, true, append(m.track, w)
			points = append(points, xy{x, y, min(sheet.Decimals(e.text("x")), sheet.Decimals(e.text("y")))})
		}
		for m := range gone {
			if !here[m] {
				stays[m] = mobility.Stay{From: stays[m].From, Until: at}
			}
		}
		gone = here
	}
	degrees, err := n.areDegrees(points) // as after --fcd-output.geo
	for _, m := range seen {
		for i := range m.track {
			if p := &m.track[i].position; degrees {
				p.at, p.place = nil, &place{float64(p.at.Y), float64(p.at.X)}
			}
		}
		n.stay(m, stays[m])
	}
	return err
}

// stepTime reads seconds, or what --human-readable-time makes of them.
func stepTime(text string) (time.Duration, bool) {
	total, parts := 0.0, strings.Split(text, ":")
	for i, part := range parts {
		value, ok := figure(part)
		if !ok || value < 0 || len(parts) > 4 {
			return 0, false
		}
		total += value * []float64{1, 60, 3600, 86400}[len(parts)-1-i]
	}
	return inSeconds(total), total <= scenario.LongestRun.Seconds()
}
