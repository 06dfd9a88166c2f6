// Package codec reads and writes the fields of protocols' messages, in network
// byte order. It knows no message.
package codec

import (
	"encoding/binary"
	"math"

	"meshlab/nodeimage/mesh"
)

// Writer builds a message.
type Writer []byte

// U8 appends a byte.
func (w *Writer) U8(v uint8) { *w = append(*w, v) }

// U16 appends two bytes.
func (w *Writer) U16(v uint16) { *w = binary.BigEndian.AppendUint16(*w, v) }

// U32 appends four bytes.
func (w *Writer) U32(v uint32) { *w = binary.BigEndian.AppendUint32(*w, v) }

// Address appends four bytes.
func (w *Writer) Address(a mesh.Address) { w.U32(uint32(a)) }

// Channel appends a byte.
func (w *Writer) Channel(c mesh.Channel) { w.U8(uint8(c)) }

// Share appends a number from 0 to 1, in a byte.
func (w *Writer) Share(v float64) { w.U8(uint8(math.Round(255 * max(0, min(v, 1))))) }

// Bytes appends bytes as they are.
func (w *Writer) Bytes(data []byte) { *w = append(*w, data...) }

// Pad appends zeros until the message has a size.
func (w *Writer) Pad(size int) { *w = append(*w, make([]byte, max(0, size-len(*w)))...) }

// WriteList appends a byte with the number of items, and the first 255 of them.
func WriteList[T any](w *Writer, items []T, write func(T)) {
	items = items[:min(len(items), math.MaxUint8)]
	w.U8(uint8(len(items)))
	for _, item := range items {
		write(item)
	}
}

// Reader takes a message apart. Past the end it returns zeros, and OK turns false.
type Reader struct {
	data  []byte
	short bool
}

// NewReader starts at the beginning of data.
func NewReader(data []byte) Reader { return Reader{data: data} }

// OK reports whether every field so far was there.
func (r *Reader) OK() bool { return !r.short }

// Bytes returns the next n, or nil if there are fewer.
func (r *Reader) Bytes(n int) []byte {
	if n < 0 || n > len(r.data) {
		r.data, r.short = nil, true
		return nil
	}
	field := r.data[:n:n]
	r.data = r.data[n:]
	return field
}

// Rest returns what has not been read.
func (r *Reader) Rest() []byte { return r.data }

// U8 reads a byte.
func (r *Reader) U8() uint8 {
	if field := r.Bytes(1); field != nil {
		return field[0]
	}
	return 0
}

// U16 reads two bytes.
func (r *Reader) U16() uint16 { return uint16(r.U8())<<8 | uint16(r.U8()) }

// U32 reads four bytes.
func (r *Reader) U32() uint32 {
	if field := r.Bytes(4); field != nil {
		return binary.BigEndian.Uint32(field)
	}
	return 0
}

// Address reads four bytes.
func (r *Reader) Address() mesh.Address { return mesh.Address(r.U32()) }

// Channel reads a byte.
func (r *Reader) Channel() mesh.Channel { return mesh.Channel(r.U8()) }

// Share reads what Writer.Share wrote.
func (r *Reader) Share() float64 { return float64(r.U8()) / 255 }

// ReadList reads what WriteList wrote.
func ReadList[T any](r *Reader, read func() T) []T {
	items := BeginList[T](r, nil)
	for i := range items {
		items[i] = read()
	}
	return items
}

// BeginList reads the number of a list's items, and returns as many for the caller to fill in. It reuses a slice's
// memory if that is enough.
func BeginList[T any](r *Reader, old []T) []T {
	n := int(r.U8())
	if n > len(r.data) {
		r.short, n = true, 0
	}
	if n > cap(old) {
		return make([]T, n)
	}
	return old[:n]
}
