package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// roundStep returns 1, 2 or 5 times a power of ten that cuts a span into about so many parts.
func roundStep(span float64, parts float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/parts)))
	for _, factor := range []float64{1, 2, 5} {
		if span/(factor*power) <= parts {
			return factor * power
		}
	}
	return 10 * power
}

func tick(value float64) plot.Tick {
	return plot.Tick{Value: value, Label: strconv.FormatFloat(math.Round(value*1e9)/1e9+0, 'f', -1, 64)}
}

func setTicks(axis *plot.Axis, step float64) {
	var ticks plot.ConstantTicks
	for i := math.Ceil(axis.Min/step - 1e-9); i*step <= axis.Max+step*1e-9; i++ {
		ticks = append(ticks, tick(math.Max(axis.Min, math.Min(i*step, axis.Max))))
	}
	axis.Tick.Marker = ticks
}

// fromZero gives an axis round ends that take in zero and a range.
func fromZero(axis *plot.Axis, low, high float64) {
	if low, high = min(low, 0), max(high, 0); high == low {
		high = 1
	}
	step := roundStep(high-low, 6.5)
	axis.Min, axis.Max = step*math.Floor(low/step+1e-9), step*math.Ceil(high/step-1e-9)
	setTicks(axis, step)
}

// throughValues gives an axis room for markers at some values, in order. It is
// logarithmic if they grow by factors and would crowd at its low end.
func throughValues(axis *plot.Axis, values []float64) {
	low, high := values[0], values[len(values)-1]
	span, labelEach := max(high-low, 1e-9), len(values) <= 10
	if low > 0 && high/low >= 30 && values[len(values)/2] < low+span/4 {
		pad := math.Pow(high/low, 0.04)
		axis.Scale, axis.Min, axis.Max = plot.LogScale{}, low/pad, high*pad
		axis.Tick.Marker = plot.LogTicks{Prec: -1}
	} else {
		axis.Min, axis.Max = low-span/25, high+span/25
		setTicks(axis, roundStep(span, 7))
		for i, value := range values[1:] {
			labelEach = labelEach && value-values[i] >= span/14
		}
	}
	if labelEach {
		var ticks plot.ConstantTicks
		for _, value := range values {
			ticks = append(ticks, tick(value))
		}
		axis.Tick.Marker = ticks
	}
}

// byName puts names at 0, 1, 2 and so on, slanted if they would touch.
func (f *Figure) byName(names []string) {
	axis := &f.plot.X
	axis.Min, axis.Max = -0.5, float64(len(names))-0.5
	var (
		ticks  plot.ConstantTicks
		widest vg.Length
	)
	const most = 24
	for i := 0; i < len(names); i += 1 + (len(names)-1)/most {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: shorten(names[i])})
		widest = max(widest, axis.Tick.Label.Width(shorten(names[i])))
	}
	axis.Tick.Marker = ticks
	if (widest+4)*vg.Length(len(ticks)) > width-55 {
		axis.Tick.Label.Rotation, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign = math.Pi/5, draw.XRight, draw.YTop
		f.height += widest / 2
	}
}

// extent returns the distinct X values in order, and the range of Y with its margins.
func extent(series []Series) (xs []float64, low, high float64) {
	reach := 0.0
	for _, s := range series {
		for _, p := range s.Points {
			xs, low, high = append(xs, p.X), min(low, p.Y), max(high, p.Y)
			if p.Margin > 0 {
				reach = max(reach, p.Y+p.Margin)
			}
		}
	}
	slices.Sort(xs)
	// One wide interval must not flatten all the rest.
	return slices.Compact(xs), low, max(high, min(reach, 2*high))
}
