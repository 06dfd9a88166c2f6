package dv

import (
	"encoding/binary"
	"slices"

	"meshlab/nodeimage/mesh"
)

// hello is the protocol's only message. On the air, in network byte order:
//
//	from (4), round (2), count of heard (1)
//	for each heard:   MAC (6), rounds (1)
//	for each advert:  to (4), sequence (4), cost (2), gateway (1)
type hello struct {
	from    mesh.Address
	round   uint16
	heard   []heard
	adverts []advert
}

// heard says how many of a neighbour's last rounds arrived.
type heard struct {
	mac    mesh.MAC
	rounds uint8
}

type advert struct {
	to       mesh.Address
	sequence uint32
	cost     cost
	gateway  bool
}

const (
	headSize, heardSize, advertSize = 7, 7, 11

	// These keep a frame within mesh.MaxPayload.
	maxHeard, maxAdverts = 160, 100
)

// encode returns as many frames as the adverts need.
func (h hello) encode() [][]byte {
	reports := h.heard[:min(len(h.heard), maxHeard)]
	head := binary.BigEndian.AppendUint32(nil, uint32(h.from))
	head = binary.BigEndian.AppendUint16(head, h.round)
	head = append(head, byte(len(reports)))
	for _, report := range reports {
		head = append(append(head, report.mac[:]...), report.rounds)
	}
	var frames [][]byte
	for adverts := range slices.Chunk(h.adverts, maxAdverts) {
		frame := slices.Clone(head)
		for _, a := range adverts {
			frame = binary.BigEndian.AppendUint32(frame, uint32(a.to))
			frame = binary.BigEndian.AppendUint32(frame, a.sequence)
			frame = binary.BigEndian.AppendUint16(frame, uint16(a.cost))
			frame = append(frame, 0)
			if a.gateway {
				frame[len(frame)-1] = 1
			}
		}
		frames = append(frames, frame)
	}
	return frames
}

func decodeHello(frame []byte) (h hello, ok bool) {
	if len(frame) < headSize {
		return h, false
	}
	split := headSize + heardSize*int(frame[6])
	if len(frame) < split || (len(frame)-split)%advertSize != 0 {
		return h, false
	}
	h.from, h.round = mesh.Address(binary.BigEndian.Uint32(frame)), binary.BigEndian.Uint16(frame[4:])
	for b := range slices.Chunk(frame[headSize:split], heardSize) {
		h.heard = append(h.heard, heard{mesh.MAC(b), b[6]})
	}
	for b := range slices.Chunk(frame[split:], advertSize) {
		h.adverts = append(h.adverts, advert{
			to:       mesh.Address(binary.BigEndian.Uint32(b)),
			sequence: binary.BigEndian.Uint32(b[4:]),
			cost:     cost(binary.BigEndian.Uint16(b[8:])),
			gateway:  b[10] != 0,
		})
	}
	return h, true
}
