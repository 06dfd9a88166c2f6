package agent

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
)

// coder writes fields to a message, or reads them from one, so that each type lists its fields once for both.
// The two ends are the same program.
type coder struct {
	reads bool
	// data is the message so far, or what is left of it.
	data []byte
	// room holds what has been received.
	room []byte
}

// A message begins with its size.
const sizeSize = 4

var order = binary.LittleEndian

func newWriter() *coder { return &coder{data: make([]byte, sizeSize)} }
func newReader() *coder { return &coder{reads: true, room: make([]byte, 4<<10)} }

// send writes the message, and begins the next.
func (c *coder) send(to io.Writer) error {
	order.PutUint32(c.data, uint32(len(c.data)))
	_, err := to.Write(c.data)
	c.data = c.data[:sizeSize]
	return err
}

// receive reads a message. No other follows until that has been answered.
func (c *coder) receive(from io.Reader) error {
	have, err := io.ReadAtLeast(from, c.room, sizeSize)
	if err != nil {
		return err
	}
	size := int(order.Uint32(c.room))
	if size > len(c.room) {
		c.room = append(c.room, make([]byte, size)...)
	}
	if c.data = c.room[sizeSize:size]; have < size {
		_, err = io.ReadFull(from, c.room[have:size])
	}
	return err
}

func (c *coder) take(size int) (taken []byte) {
	taken, c.data = c.data[:size], c.data[size:]
	return taken
}

func (c *coder) fixed(field []byte) {
	if c.reads {
		copy(field, c.take(len(field)))
	} else {
		c.data = append(c.data, field...)
	}
}

func number[T ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int | ~int64](c *coder, field *T) {
	if c.reads {
		*field = T(order.Uint64(c.take(8)))
	} else {
		c.data = order.AppendUint64(c.data, uint64(*field))
	}
}

func fraction[T ~float64](c *coder, field *T) {
	bits := math.Float64bits(float64(*field))
	number(c, &bits)
	*field = T(math.Float64frombits(bits))
}

func (c *coder) flag(field *bool) {
	var bit [1]byte
	if *field {
		bit[0] = 1
	}
	c.fixed(bit[:])
	*field = bit[0] != 0
}

// text reads into memory of the field's own, since protocols and radios keep payloads. An empty one reads as nil.
func text[T ~string | ~[]byte](c *coder, field *T) {
	size := len(*field)
	if number(c, &size); c.reads {
		*field = T(append([]byte(nil), c.take(size)...))
	} else {
		c.data = append(c.data, *field...)
	}
}

// lend is like text, but what it reads holds only until the next message.
func (c *coder) lend(field *[]byte) {
	if !c.reads {
		text(c, field)
		return
	}
	var size int
	number(c, &size)
	*field = slices.Clip(c.take(size))
}
