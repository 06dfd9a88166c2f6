package exchange

import (
	"fmt"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/exchange/importer"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// mostByDistance bounds the nodes of which every pair may have to be worked out.
const mostByDistance = 2000

// summarise says what a user checks first. It asks the link budget, so it tells of the topology as it will run.
func summarise(t *topology.Topology) []string {
	size := fmt.Sprintf("The network has %s and %s", phrase.Count(len(t.Nodes), "node"), phrase.Count(len(t.Gateways()), "gateway"))
	if t.Air.Bands[0].Model != (propagation.Fixed{PathLoss: propagation.Unheard}) && len(t.Nodes) > mostByDistance {
		return []string{size + `. Its links follow from distances; "meshlab check" finds its islands.`}
	}
	neighbours, radio, wired := usableLinks(*t)
	islands := plan.Islands(neighbours, nil)
	largest := slices.MaxFunc(islands, func(a, b []topology.NodeID) int { return len(a) - len(b) })
	size += fmt.Sprintf(", with %s and %s, in %s", phrase.Count(radio, "radio link"), phrase.Count(wired, "wired link"), phrase.Count(len(islands), "island"))
	if len(islands) > 1 {
		size += fmt.Sprintf(" of up to %s", phrase.Count(len(largest), "node"))
	}
	if t.HasMotion() {
		size += ", before anything moves"
	}
	var stranded []string
	for _, island := range islands {
		if !slices.ContainsFunc(island, func(id topology.NodeID) bool { return t.Nodes[id].Gateway }) {
			for _, id := range island {
				stranded = append(stranded, t.Nodes[id].Name)
			}
		}
	}
	switch len(stranded) {
	case 0:
		return []string{size + ".", "Every node has a way out through a gateway."}
	case len(t.Nodes):
		return []string{size + ".", `With no gateway, every node has no way out; give those with an uplink "gateway: true".`}
	}
	return []string{size + ".", fmt.Sprintf("No way out to a gateway for %s: %s.", phrase.Count(len(stranded), "node"), phrase.Some(stranded, importer.Listed))}
}

// usableLinks returns each node's neighbours, and counts the links that work in both directions.
func usableLinks(t topology.Topology) (neighbours [][]topology.NodeID, radio, wired int) {
	for band := range t.Air.Bands {
		t.Air.Bands[band].Near = 0 // it adds no link, and may add very many paths
	}
	neighbours = make([][]topology.NodeID, len(t.Nodes))
	medium := plan.NewNetwork(&t, 1, nil).Medium
	for from := range topology.NodeID(len(t.Nodes)) {
		for _, l := range plan.SurveyNode(&t, medium, from) {
			if l.ETT == 0 || l.To < from {
				continue
			}
			neighbours[from], neighbours[l.To] = append(neighbours[from], l.To), append(neighbours[l.To], from)
			if l.Channel == mesh.Wired {
				wired++
			} else {
				radio++
			}
		}
	}
	return neighbours, radio, wired
}
