package view

import (
	"encoding/binary"
	"hash/fnv"
	"strconv"
)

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
