package sheet

import "image/color"

// shades is how finely an ink can cover a dot, at the edge of a shape.
const shades = 6

// palette has up to 256 colours: white, the inks, and their mixtures as they arise.
type palette struct {
	colours []color.RGBA
	inks    map[color.RGBA]*ink
}

type ink struct {
	index uint8
	// over has, for each colour underneath and each cover, one more than the index of the mixture.
	over [256][shades]uint16
}

func newPalette() palette {
	return palette{[]color.RGBA{{0xff, 0xff, 0xff, 0xff}}, map[color.RGBA]*ink{}}
}

func (p *palette) inkOf(c color.RGBA) *ink {
	if p.inks[c] == nil {
		p.inks[c] = &ink{index: p.find(c, 0)}
	}
	return p.inks[c]
}

func (p *palette) mix(top *ink, under uint8, cover int) uint8 {
	const unnoticed = 150 // a squared distance
	known := &top.over[under][cover]
	if *known == 0 {
		a, b := p.colours[top.index], p.colours[under]
		between := func(a, b uint8) uint8 { return uint8((int(a)*cover + int(b)*(shades-cover)) / shades) }
		*known = 1 + uint16(p.find(color.RGBA{between(a.R, b.R), between(a.G, b.G), between(a.B, b.B), 0xff}, unnoticed))
	}
	return uint8(*known - 1)
}

// find returns the nearest colour if that is near enough or there is no room, and otherwise adds one.
func (p *palette) find(c color.RGBA, near int) uint8 {
	best, least := 0, 1<<30
	for i, other := range p.colours {
		r, g, b := int(c.R)-int(other.R), int(c.G)-int(other.G), int(c.B)-int(other.B)
		if distance := r*r + g*g + b*b; distance < least {
			best, least = i, distance
		}
	}
	if least > near && len(p.colours) < 256 {
		best, p.colours = len(p.colours), append(p.colours, c)
	}
	return uint8(best)
}
