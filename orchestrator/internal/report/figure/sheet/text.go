package sheet

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// Text is one line.
type Text struct {
	Content string
	Size    float64
	// At is halfway up the line, and Anchor says where along it: 0 at its start, 1 at its end.
	At     Point
	Anchor float64
	// Angle is in degrees, against the clock.
	Angle float64
}

// Width returns how long a line is.
func Width(content string, size float64) (width float64) {
	for _, letter := range printable(content) {
		width += glyphOf(letter).advance
	}
	return width * size / em
}

// turned returns the place that lies so far along the line from At, and so far below it.
func (t Text) turned(along, below float64) Point {
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	return t.At.Plus(along*cos+below*sin, below*cos-along*sin)
}

// Box returns what the text covers.
func (t Text) Box() Box {
	width := Width(t.Content, t.Size)
	start, end, half := -t.Anchor*width, (1-t.Anchor)*width, t.Size/2
	return Around(t.turned(start, -half), t.turned(start, half), t.turned(end, -half), t.turned(end, half))
}

// origin returns the start of the baseline.
func (t Text) origin() Point { return t.turned(-t.Anchor*Width(t.Content, t.Size), 0.33*t.Size) }

// glyphs yields each with its distance from the origin, in the font's units.
func (t Text) glyphs() iter.Seq2[float64, *glyph] {
	return func(yield func(float64, *glyph) bool) {
		along := 0.0
		for _, letter := range t.Content {
			g := glyphOf(letter)
			if !yield(along, g) {
				return
			}
			along += g.advance
		}
	}
}

// outline yields the steps of all its letters, on the sheet.
func (t Text) outline() iter.Seq2[sfnt.SegmentOp, [3]Point] {
	return func(yield func(sfnt.SegmentOp, [3]Point) bool) {
		origin, scale := t.origin(), t.Size/em
		sin, cos := math.Sincos(t.Angle * math.Pi / 180)
		for along, g := range t.glyphs() {
			for _, segment := range g.segments {
				var points [3]Point
				for i, p := range segment.Args {
					x, y := scale*(along+float64(p.X)), scale*float64(p.Y)
					points[i] = origin.Plus(x*cos+y*sin, y*cos-x*sin)
				}
				if !yield(segment.Op, points) {
					return
				}
			}
		}
	}
}

// printable joins accents to their letters, and turns into spaces what XML forbids.
func printable(content string) string {
	return strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) || letter == 0xfffe || letter == 0xffff {
			return ' '
		}
		return letter
	}, norm.NFC.String(content))
}

// em is the size at which glyphs are kept.
const em = 2048

// glyph is a letter's shape, in lines and quadratic curves as TrueType has them.
type glyph struct {
	letter   rune
	segments sfnt.Segments
	advance  float64
	// eastern says that it comes from the second font, and missing that neither has it.
	eastern, missing bool
}

//go:embed DroidSansFallback.ttf.gz
var packedEastern []byte

var (
	// Liberation Sans has Latin, Greek and Cyrillic, with the widths of Arial and Helvetica.
	western = sync.OnceValue(func() *sfnt.Font { return must(sfnt.Parse(liberationsansregular.TTF)) })
	// Droid Sans Fallback has Chinese, Japanese and Korean. It is unpacked when a letter first needs it.
	eastern = sync.OnceValue(func() *sfnt.Font {
		data := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packedEastern)))))
		return must(sfnt.Parse(data))
	})
	glyphs sync.Map
)

// must is for the fonts, which are part of the program.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func glyphOf(letter rune) *glyph {
	if known, ok := glyphs.Load(letter); ok {
		return known.(*glyph)
	}
	var buffer sfnt.Buffer
	g, font := &glyph{letter: letter}, western()
	index, _ := font.GlyphIndex(&buffer, letter)
	if index == 0 {
		if index, _ = eastern().GlyphIndex(&buffer, letter); index != 0 {
			font, g.eastern = eastern(), true
		}
	}
	// A glyph that cannot be read stays blank.
	segments, _ := font.LoadGlyph(&buffer, index, fixed.Int26_6(em), nil)
	advance, _ := font.GlyphAdvance(&buffer, index, fixed.Int26_6(em), 0)
	g.segments, g.advance, g.missing = slices.Clone(segments), float64(advance), index == 0
	glyphs.Store(letter, g)
	return g
}
