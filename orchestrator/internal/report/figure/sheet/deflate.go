package sheet

import (
	"encoding/binary"
	"math/bits"
)

// packRows returns the image data of a PNG: each row as its difference from the one above, in a zlib stream. Nearly all of
// that is runs of zeros, so runs are all that it looks for, and it costs by the drawing's edges and not by its area.
// compress/zlib would be half of the time that a plot takes.
func packRows(dots []uint8, width int) []byte {
	const (
		zlibHeader     = "\x78\x01"
		lastFixedBlock = 0b011
		filterUp       = 2
		endOfBlock     = 256
	)
	p := packer{out: []byte(zlibHeader), low: 1}
	p.write(lastFixedBlock, 3)
	for above := make([]uint8, width); len(dots) > 0; above, dots = dots[:width], dots[width:] {
		p.run(filterUp, 1)
		for x := 0; x < width; {
			start, step := x, dots[x]-above[x]
			for step == 0 && x+8 <= width && [8]byte(dots[x:]) == [8]byte(above[x:]) {
				x += 8
			}
			for x < width && dots[x]-above[x] == step {
				x++
			}
			p.run(step, x-start)
		}
	}
	p.symbol(endOfBlock)
	p.write(0, 7)
	return binary.BigEndian.AppendUint32(p.out, uint32(p.high<<16|p.low))
}

// packer writes DEFLATE's fixed codes (RFC 1951, section 3.2.6), and keeps the two sums of Adler-32 (RFC 1950).
type packer struct {
	out           []byte
	pending, used uint
	low, high     uint64
}

func (p *packer) write(value, length uint) {
	for p.pending, p.used = p.pending|value<<p.used, p.used+length; p.used >= 8; p.pending, p.used = p.pending>>8, p.used-8 {
		p.out = append(p.out, byte(p.pending))
	}
}

func (p *packer) symbol(s uint) {
	code, length := s+0x30, uint(8)
	switch {
	case s >= 280:
		code = s - 280 + 0xc0
	case s >= 256:
		code, length = s-256, 7
	case s >= 144:
		code, length = s-144+0x190, 9
	}
	p.write(uint(bits.Reverse16(uint16(code))>>(16-length)), length)
}

// run writes a byte once, and then as copies from one byte back.
func (p *packer) run(value uint8, count int) {
	const modulus, shortest, longest = 65521, 3, 258
	n, v := uint64(count), uint64(value)
	p.low, p.high = (p.low+n*v)%modulus, (p.high+n*p.low+v*n*(n+1)/2)%modulus
	p.symbol(uint(value))
	for count--; count >= shortest; count -= min(count, longest) {
		if beyond := uint(count - shortest); count >= longest {
			p.symbol(285)
		} else {
			extra := uint(max(0, bits.Len(beyond)-3))
			p.symbol(257 + 4*extra + beyond>>extra)
			p.write(beyond&(1<<extra-1), extra)
		}
		p.write(0, 5) // the distance 1
	}
	for range count {
		p.symbol(uint(value))
	}
}
