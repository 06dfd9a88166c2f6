package importer

import (
	"fmt"
	"math"

	"meshlab/orchestrator/internal/air/propagation"
)

// chooseReach finds the longest step of the shortest tree that joins the nodes, by Prim's algorithm.
func (n *network) chooseReach() {
	const defaultReach = 45 // of the default radio, under the default model
	type outsider struct {
		at       propagation.Point
		distance propagation.Metres
	}
	var (
		rest    []outsider
		longest propagation.Metres
	)
	for _, m := range n.nodes[1:] {
		rest = append(rest, outsider{*m.at, propagation.Metres(math.Inf(1))})
	}
	for last := *n.nodes[0].at; len(rest) > 0; rest = rest[1:] {
		nearest := 0
		for i := range rest {
			if rest[i].distance = min(rest[i].distance, last.Distance(rest[i].at)); rest[i].distance < rest[nearest].distance {
				nearest = i
			}
		}
		longest, last, rest[nearest] = max(longest, rest[nearest].distance), rest[nearest].at, rest[0]
	}
	if longest <= defaultReach {
		n.note("No radio links are given. Assumed the default propagation, which reaches about 50 m.")
		return
	}
	reach := math.Ceil(float64(longest)/10+0.01) * 10
	n.propagation = fmt.Sprintf("model: range, range: %sm, interference_range: %sm", decimal(reach, 0), decimal(2*reach, 0))
	n.note("No radio links are given. Assumed a range of %g m, about the least that joins all nodes, and interference to twice that. Put in your own.", reach)
}
