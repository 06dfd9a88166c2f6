package view

import (
	"encoding/binary"
	"hash/fnv"
	"strconv"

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

// update is a picture that leaves out its links if the page has them. They are most of a large picture, and seldom change.
type update struct {
	Picture
	LinksTag string `json:"links_tag"`
}

func updateOf(p Picture, knownTag string) update {
	hash := fnv.New64a()
	bytes := make([]byte, 0, 16*len(p.Links))
	for _, l := range p.Links {
		for _, number := range []uint32{uint32(l.From), uint32(l.To), uint32(l.Channel), uint32(1e4 * l.Delivery)} {
			bytes = binary.LittleEndian.AppendUint32(bytes, number)
		}
	}
	hash.Write(bytes)
	u := update{p, strconv.FormatUint(hash.Sum64(), 36)}
	if u.LinksTag == knownTag {
		u.Links = nil
	}
	return u
}
