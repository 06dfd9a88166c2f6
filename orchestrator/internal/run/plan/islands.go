package plan

import (
	"meshlab/orchestrator/internal/scenario/topology"
)

// Islands splits a mesh, given each node's neighbours. Some nodes may be wired together; their island comes first.
func Islands(neighbours [][]topology.NodeID, wired []topology.NodeID) (islands [][]topology.NodeID) {
	seen := make([]bool, len(neighbours))
	explore := func(next []topology.NodeID) {
		var island []topology.NodeID
		for ; len(next) > 0; next = next[1:] {
			if id := next[0]; !seen[id] {
				seen[id], island, next = true, append(island, id), append(next, neighbours[id]...)
			}
		}
		if island != nil {
			islands = append(islands, island)
		}
	}
	explore(wired)
	for id := range topology.NodeID(len(neighbours)) {
		explore([]topology.NodeID{id})
	}
	return islands
}
