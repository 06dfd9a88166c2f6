package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// scale is an axis as it is drawn.
type scale struct {
	Range
	title                      string
	ticks                      []tick
	log, grid, slanted, hidden bool
}

// tick is a minor one if it has no label.
type tick struct {
	value float64
	label []string
}

func (t tick) length() float64 {
	if t.label == nil {
		return tickLength / 2
	}
	return tickLength
}

// share returns how far along the axis a value is. What a log scale cannot show lies far below it.
func (s scale) share(value float64) float64 {
	const far = 1e6
	share := (value - s.Low) / (s.High - s.Low)
	if s.log {
		share = math.Log(max(0, value)/s.Low) / math.Log(s.High/s.Low)
	}
	return max(-far, min(share, far))
}

func number(value float64) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // 3 × 0.1 is not 0.3
	if size := math.Abs(value); size == 0 {
		return "0"
	} else if size < 1e-4 || size >= 1e7 {
		return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(strconv.FormatFloat(value, 'e', -1, 64))
	}
	return strings.Replace(strconv.FormatFloat(value, 'f', -1, 64), "-", "−", 1)
}

func labelled(values []float64) (ticks []tick) {
	for _, value := range values {
		ticks = append(ticks, tick{value, []string{number(value)}})
	}
	return ticks
}

// roundStep returns 1, 2 or 5 times a power of ten that cuts a span into so many parts at most.
func roundStep(span float64, parts float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/parts)))
	for _, factor := range []float64{1, 2, 5} {
		if span/(factor*power) <= parts {
			return factor * power
		}
	}
	return 10 * power
}

func multiples(r Range, step float64) (values []float64) {
	const most = 100 // where a range is too narrow for its numbers to tell the steps apart
	for i := math.Ceil(r.Low/step - 1e-9); i*step <= r.High+step*1e-9 && len(values) < most; i++ {
		values = append(values, i*step)
	}
	return values
}

// room says how much of an axis labels take.
type room struct {
	length, text float64
	upright      bool
}

func (c *canvas) across() room { return room{c.area.Max.X, c.text, false} }
func (c *canvas) upward() room { return room{c.area.Max.Y, c.text, true} }

// parts returns into how many an axis is best cut.
func (r room) parts() float64 { return max(2, min(7, r.length/r.text/2.5)) }

// fits reports whether labels keep clear of each other.
func (r room) fits(s scale, ticks []tick) bool {
	end := math.Inf(-1)
	for _, t := range ticks {
		size := widest(t.label, r.text) + 0.45*r.text
		if r.upright {
			size = 1.3 * r.text
		}
		at := s.share(t.value) * r.length
		if at-size/2 < end {
			return false
		}
		end = at + size/2
	}
	return true
}

// thinned keeps every second, fifth or tenth label, and so on, until they fit.
func (r room) thinned(s scale, ticks []tick) []tick {
	for every := 1.0; ; every = roundStep(1.5*every, 1) {
		var kept []tick
		for i := 0; i < len(ticks); i += int(every) {
			kept = append(kept, ticks[i])
		}
		if r.fits(s, kept) {
			return kept
		}
	}
}

// divide gives a scale round ticks.
func (s *scale) divide(r room) {
	if s.log && s.High/s.Low >= 4 {
		s.divideByFactors(r)
		return
	}
	for parts := r.parts(); parts >= 1; parts-- {
		if s.ticks = labelled(multiples(s.Range, roundStep(s.High-s.Low, parts))); len(s.ticks) < 2 {
			s.ticks = labelled([]float64{s.Low, s.High})
		}
		if r.fits(*s, s.ticks) {
			return
		}
	}
	s.ticks = r.thinned(*s, s.ticks)
}

func (s *scale) divideByFactors(r room) {
	times := func(factors ...float64) (values []float64) {
		for power := math.Floor(math.Log10(s.Low)); power <= math.Ceil(math.Log10(s.High)); power++ {
			for _, factor := range factors {
				if value := factor * math.Pow(10, power); value >= s.Low*(1-1e-9) && value <= s.High*(1+1e-9) {
					values = append(values, value)
				}
			}
		}
		return values
	}
	if s.ticks = labelled(times(1, 2, 5)); len(times(1)) > 2 || len(times(1)) == 2 && !r.fits(*s, s.ticks) {
		s.ticks = labelled(times(1))
	}
	if s.ticks = r.thinned(*s, s.ticks); s.High/s.Low <= 1e6 {
		for _, value := range times(1, 2, 3, 4, 5, 6, 7, 8, 9) {
			s.ticks = append(s.ticks, tick{value: value})
		}
	}
}

// extent returns the least and the greatest of the values that an axis can show.
func (a Axis) extent(values []float64) Range {
	e := Range{math.Inf(1), math.Inf(-1)}
	for _, value := range values {
		if !math.IsNaN(value-value) && (a.Scale != Log || value > 0) {
			e = Range{min(e.Low, value), max(e.High, value)}
		}
	}
	if e.Low > e.High {
		return Range{1, 1}
	}
	return e
}

// bound returns the nearest value that the quantity can have.
func (a Axis) bound(value float64) float64 {
	if a.Limits == nil {
		return value
	}
	return max(a.Limits.Low, min(value, a.Limits.High))
}

// over returns the scale for a range, unless another is asked for.
func (a Axis) over(ends Range, r room) scale {
	if a.Range != nil {
		ends = *a.Range
	}
	s := scale{Range: ends, title: a.Title, log: a.Scale == Log}
	s.divide(r)
	return s
}

// measuring returns the scale for amounts. It has round ends that take in zero or, if it is logarithmic, are powers of ten.
func (a Axis) measuring(values []float64, r room) scale {
	const headroom = 1.02
	e := a.extent(values)
	ends, step := Range{min(e.Low, 0), max(e.High*headroom, 0)}, 0.0
	if a.Scale == Log {
		ends = Range{math.Pow(10, math.Floor(math.Log10(e.Low/headroom))), math.Pow(10, math.Ceil(math.Log10(e.High*headroom)))}
	} else if ends.High == ends.Low {
		ends.High = 1
	}
	stop := func() {
		if limit := a.bound(ends.High); limit > ends.Low && limit >= e.High-1e-9*math.Abs(e.High) {
			ends.High = min(ends.High, limit)
		}
	}
	if stop(); a.Scale != Log {
		step = roundStep(ends.High-ends.Low, r.parts())
		ends = Range{step * math.Floor(ends.Low/step+1e-9), step * math.Ceil(ends.High/step-1e-9)}
		stop()
	}
	s := a.over(ends, r)
	if s.grid = true; step > 0 && a.Range == nil && r.fits(s, labelled(multiples(ends, step))) {
		s.ticks = labelled(multiples(ends, step))
	}
	return s
}

// through returns a scale with room for markers at some values, which are in order. Unless it is told, it is
// logarithmic if they grow by factors and would crowd at its low end.
func (a Axis) through(values []float64, r room) scale {
	const few, padding = 10, 0.06
	e := a.extent(values)
	span := e.High - e.Low
	if a.Scale == "" && a.Range == nil && e.Low > 0 && e.High/e.Low >= 30 && values[len(values)/2] < e.Low+span/4 {
		a.Scale = Log
	}
	if span == 0 {
		span = max(1, math.Abs(e.Low))
	}
	ends := Range{e.Low - padding*span, e.High + padding*span}
	if a.Scale == Log {
		factor := math.Pow(max(2, e.High/e.Low), padding)
		ends = Range{e.Low / factor, e.High * factor}
	}
	s := a.over(ends, r)
	if own := labelled(values); len(own) <= few && a.Range == nil && values[0] >= s.Low && r.fits(s, own) {
		s.ticks = own
	}
	return s
}

// naming returns a scale with names at 0, 1, 2 and so on. They stand level if they can, on up to three lines.
// Otherwise numbers are thinned out, and words slanted.
func (a Axis) naming(names []string, r room) scale {
	s := scale{Range: Range{-0.5, float64(len(names)) - 0.5}, title: a.Title}
	slot, level := r.length/float64(len(names)), true
	for i, name := range names {
		lines := wrap(name, r.text, slot-0.5*r.text, 3)
		for _, line := range lines[:max(0, len(lines)-1)] {
			level = level && (strings.HasSuffix(line, "-") || strings.Contains(name, line+" "))
		}
		level = level && strings.HasSuffix(name, strings.Join(lines[max(0, len(lines)-1):], ""))
		s.ticks = append(s.ticks, tick{float64(i), lines})
	}
	if level && r.fits(s, s.ticks) {
		return s
	}
	for i, name := range names {
		s.ticks[i].label = []string{shorten(name, r.text, 14*r.text)}
	}
	if s.slanted = slices.ContainsFunc(names, func(name string) bool { return strings.Trim(name, "0123456789.") != "" }); s.slanted {
		r.upright, r.length = true, r.length/1.1 // at 45° they need √2 sizes of the text
	}
	s.ticks = r.thinned(s, s.ticks)
	return s
}

// areaFor widens the usual area until so many things have some points each, as far as a page allows.
func areaFor(things int, points float64) sheet.Point {
	const page = 460
	return sheet.Point{X: max(usualArea.X, min(page, float64(things)*points)), Y: usualArea.Y}
}
