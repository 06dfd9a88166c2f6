package view

import (
	"meshlab/orchestrator/internal/report/arrange"
)

// arrangementOf places the nodes that have no position, as a printed map does.
func arrangementOf(p Picture) arrange.Arrangement {
	nodes, links := make([]arrange.Node, len(p.Sites)), make([][2]int, len(p.Links))
	for i, site := range p.Sites {
		if nodes[i].Unplaced = site.At == nil; site.At != nil {
			nodes[i].Place = arrange.Place{float64(site.At[0]), float64(site.At[1])}
		}
	}
	for i, l := range p.Links {
		links[i] = [2]int{int(l.From), int(l.To)}
	}
	return arrange.Complete(nodes, links)
}
