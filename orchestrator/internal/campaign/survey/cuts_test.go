package survey

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/scenario/topology"
)

// online counts the nodes that have a way to a gateway, without one node and one link.
func online(t *topology.Topology, links []link, failed topology.NodeID, broken int) int {
	reached := map[topology.NodeID]bool{}
	for _, id := range t.Gateways() {
		reached[id] = true
	}
	delete(reached, failed)
	for range t.Nodes {
		for i, l := range links {
			if i != broken && l.a != failed && l.b != failed && (reached[l.a] || reached[l.b]) {
				reached[l.a], reached[l.b] = true, true
			}
		}
	}
	return len(reached)
}

func TestCutsAreWhatTakingEachNodeAndLinkAwayGives(t *testing.T) {
	draw := rand.New(rand.NewPCG(21, 0))
	for range 200 {
		size, stated := 2+draw.IntN(12), 0
		var text strings.Builder
		fmt.Fprintf(&text, "topology:\n  layout: {kind: chain, nodes: %d, spacing: 1m}\n  gateways: %d\n  propagation: none\n  links:\n", size, 1+draw.IntN(min(size, 3)))
		for a := range size {
			for b := range a {
				for _, kind := range []string{"delivery: 90%", "wired: true"} {
					if draw.IntN(size+2) == 0 {
						stated++
						fmt.Fprintf(&text, "    - {between: [n%d, n%d], %s}\n", a, b, kind)
					}
				}
			}
		}
		mesh := scenariotest.Run(t, text.String()).Topology
		g := newGround(mesh, 1)
		c := findCuts(g)
		all := online(mesh, c.links, -1, -1)
		for id := range g.nodes {
			want := 0
			if g.access[id] != nil {
				want = all - 1 - online(mesh, c.links, id, -1)
			}
			if c.byNode[id] != want || len(c.links) != stated {
				t.Fatalf("n%d cuts off %d, not %d, over %d links in\n%s", id, want, c.byNode[id], len(c.links), &text)
			}
		}
		for i, l := range c.links {
			if want := all - online(mesh, c.links, -1, i); c.byLink[i] != want {
				t.Fatalf("%v cuts off %d, not %d, in\n%s", l, want, c.byLink[i], &text)
			}
		}
	}
}
