package figure

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
)

// Colouring gives each node of a map a number, which is NaN if it is not known, or else a word, which is then empty.
type Colouring struct {
	Title   string
	Values  []float64
	Classes []string
}

// Shade is a line of a colouring's key.
type Shade struct {
	Label  string
	Colour color.RGBA
}

var (
	// From viridis, whose lightness runs one way, so that it also works in grey.
	rising  = []color.RGBA{rgb(0x440154), rgb(0x443983), rgb(0x31688e), rgb(0x21918c), rgb(0x35b779), rgb(0x90d743), rgb(0xfde725)}
	losing  = []color.RGBA{rgb(0x8c2d04), rgb(0xec7014), rgb(0xfec44f)}
	gaining = []color.RGBA{rgb(0x9ecae1), rgb(0x4292c6), rgb(0x084594)}
	neutral = rgb(0xd0d0d0)
)

// Shades returns the key, and each node's place in it.
func (c Colouring) Shades() (key []Shade, of []int) {
	if c.Classes != nil {
		key, of = c.byWord()
	} else {
		key, of = c.byNumber()
	}
	if slices.Contains(of, -1) {
		for i := range of {
			if of[i] < 0 {
				of[i] = len(key)
			}
		}
		key = append(key, Shade{"none", white})
	}
	return key, of
}

// byWord has colours for the most frequent words.
func (c Colouring) byWord() (key []Shade, of []int) {
	counts := map[string]int{}
	for _, word := range c.Classes {
		counts[word]++
	}
	delete(counts, "")
	words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	place := map[string]int{"": -1}
	for i, word := range words {
		switch place[word] = min(i, MaxSeries); {
		case i < len(colours):
			key = append(key, Shade{word, colourOf(i)})
		case i < MaxSeries:
			key = append(key, Shade{word, tint(colourOf(i))})
		case i == MaxSeries:
			key = append(key, Shade{"others", black})
		}
	}
	for _, word := range c.Classes {
		of = append(of, place[word])
	}
	return key, of
}

// byNumber sets zero apart, since nothing is not the same as little, and the two signs if any number is negative.
func (c Colouring) byNumber() (key []Shade, of []int) {
	distinct := slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(c.Values), func(v float64) bool { return math.IsNaN(v - v) }))))
	var tops []float64 // the greatest number of each shade
	add := func(values []float64, ramp []color.RGBA) {
		count := min(len(values), len(ramp))
		for i := range count { // about as many distinct numbers in each, so that a few large ones do not take all the colours
			low, high := values[i*len(values)/count], values[(i+1)*len(values)/count-1]
			label := brief(low)
			if brief(high) != label {
				label += " to " + brief(high)
			}
			key, tops = append(key, Shade{label, ramp[i*(len(ramp)-1)/max(1, count-1)]}), append(tops, high)
		}
	}
	negative, zero := slices.BinarySearch(distinct, 0)
	ramp := rising
	if add(distinct[:negative], losing); negative > 0 {
		ramp = append([]color.RGBA{neutral}, gaining...)
	}
	if distinct = distinct[negative:]; zero {
		add(distinct[:1], ramp[:1])
		distinct = distinct[1:]
	}
	if zero || negative > 0 {
		ramp = ramp[1:]
	}
	add(distinct, ramp)
	for _, value := range c.Values {
		shade, _ := slices.BinarySearch(tops, value)
		if math.IsNaN(value - value) {
			shade = -1
		}
		of = append(of, shade)
	}
	return key, of
}

// brief gives three digits, and whole numbers whole.
func brief(value float64) string {
	if math.Abs(value) >= 100 {
		return number(math.Round(value))
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	return number(value)
}
