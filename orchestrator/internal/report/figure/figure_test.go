package figure

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/report/figure/sheet"
)

// The seed is fixed unless -rapid.seed gives another.
func init() { _ = flag.Set("rapid.seed", "1") }

func contents(s *sheet.Sheet) (all []string) {
	for _, t := range s.Texts() {
		all = append(all, t.Content)
	}
	return all
}

var names = rapid.OneOf(rapid.StringMatching(`[a-zW]{1,6}([ -][a-z0-9]{1,9}){0,6}`), rapid.StringMatching(`[0-9]{1,4}`), rapid.StringMatching(`[北京上海]{1,30}`))

func anyAxis(t *rapid.T, size float64) Axis {
	a := Axis{Title: names.Draw(t, "title"), Scale: rapid.SampledFrom([]Scale{"", Linear, Log}).Draw(t, "scale")}
	if rapid.IntRange(0, 3).Draw(t, "ranged") == 0 {
		low := size * float64(rapid.IntRange(1, 50).Draw(t, "low"))
		a.Range = &Range{low, low * rapid.SampledFrom([]float64{1.001, 2, 5, 1e3, 1e9}).Draw(t, "span")}
	}
	return a
}

func anyFigure(t *rapid.T) *Figure {
	size := math.Pow(10, float64(rapid.IntRange(-8, 8).Draw(t, "size")))
	value := rapid.Map(rapid.IntRange(-5, 100), func(n int) float64 { return float64(n) * size })
	layout := Layout{X: anyAxis(t, size), Y: anyAxis(t, size)}
	if rapid.Bool().Draw(t, "sized") {
		layout.Width, layout.Height = float64(rapid.IntRange(85, 600).Draw(t, "width")), float64(rapid.IntRange(85, 400).Draw(t, "height"))
	}
	classes, kind := rapid.SliceOfN(names, 1, 30).Draw(t, "classes"), rapid.IntRange(0, 6).Draw(t, "kind")
	series := make([]Series, rapid.IntRange(1, MaxSeries).Draw(t, "series"))
	var (
		m    Mesh
		rows []Compared
	)
	for i := range series {
		series[i] = Series{Name: names.Draw(t, "name"), Style: i}
		var values []float64
		for x, class := range classes[:1+len(classes)/len(series)%len(classes)] {
			y := value.Draw(t, "y")
			p := Point{float64(x), y, y - value.Draw(t, "under"), y + value.Draw(t, "over")}
			series[i].Points, values = append(series[i].Points, p), append(values, y)
			rows = append(rows, Compared{class, p, Range{size, math.Inf(1)}})
			m.Nodes, m.Links = append(m.Nodes, Node{class, p.Low, p.High, x == 0, y < 0}), append(m.Links, Link{len(m.Nodes), i, mesh.Channel(i), 1})
		}
		if series[i].Stated = []Stated{{Point{Y: value.Draw(t, "stated")}, "a paper"}}; kind == 0 {
			series[i].Points = Cumulative(values)
		}
	}
	switch kind {
	case 0:
		return CDF(layout, series)
	case 1:
		return Steps(layout, series)
	case 2:
		return Lines(layout, nil, series)
	case 3:
		return Lines(layout, classes, series)
	case 4:
		return Bars(layout, classes, series)
	case 5:
		return Comparison(layout, rows)
	}
	m.Layout = layout
	return Map(m)
}

func TestNoTextIsClippedOrOverlapsAnother(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := anyFigure(t).draw()
		if size := s.Page.Size(); !(size.X < 2000 && size.Y < 2000) || !s.Page.Holds(s.Inked.Min) || !s.Page.Holds(s.Inked.Max) {
			t.Fatalf("the page is %v, and the drawing %v", s.Page, s.Inked)
		}
		texts := s.Texts()
		for i, a := range texts {
			for _, b := range texts[:i] {
				overlap := a.Box().Grown(-0.01).Overlaps(b.Box())
				if a.Angle == 45 && b.Angle == 45 {
					overlap = math.Abs(a.At.X-b.At.X) < a.Size*math.Sqrt2
				}
				if overlap {
					t.Fatalf("%+v overlaps %+v", a, b)
				}
			}
		}
		if _, err := png.Decode(bytes.NewReader(s.PNG(20))); err != nil {
			t.Fatal(err)
		}
	})
}

func scalesOf(f *Figure) (x, y scale) {
	return f.scales(&canvas{area: sheet.Box{Max: f.area}, text: 10})
}

func TestAxesEndWhereTheQuantityDoes(t *testing.T) {
	wide := []Series{{Points: []Point{{0, 0.1, -0.4, 0.6}, {1, 1, 0.7, 1.3}}}}
	share := Layout{Y: Axis{Limits: &Range{0, 1}}}
	for _, f := range []*Figure{Lines(share, nil, wide), Bars(share, []string{"a", "b"}, wide), CDF(Layout{}, []Series{{Points: Cumulative([]float64{1, 2})}})} {
		if _, y := scalesOf(f); y.Range != (Range{0, 1}) {
			t.Errorf("a share's axis is %v", y.Range)
		}
	}
	if _, y := scalesOf(Lines(Layout{}, nil, wide)); y.Low > -0.4 || y.High < 1.3 || y.ticks[len(y.ticks)-1].value != y.High {
		t.Errorf("with no limits the axis is %+v", y)
	}
}

func TestRangesLogScalesAndSizes(t *testing.T) {
	series := []Series{{Name: "one", Points: []Point{{X: 1}, {X: 2, Y: 3}, {X: 3, Y: 4000}}}}
	s := Lines(Layout{X: Axis{Range: &Range{0, 10}}, Y: Axis{Scale: Log}, Width: 240, Height: 170}, nil, series).draw()
	if got := strings.Join(contents(s), "|"); got != "1|10|100|1000|10000|0|2|4|6|8|10|one|Values beyond the axes: 1" {
		t.Error(got)
	}
	if size := s.Page.Size(); math.Abs(size.X-240)+math.Abs(size.Y-170) > 1e-9 || s.Inked.Size().X < 220 || s.Inked.Size().Y < 150 {
		t.Errorf("the page is %v, and the drawing %v", size, s.Inked.Size())
	}
}

func TestSeriesDifferWithoutColour(t *testing.T) {
	lines, bars := map[string]bool{}, map[string]bool{}
	for style := range MaxSeries {
		m := markerOf(style)
		lines[fmt.Sprint(penOf(style).Dashes, m.shape, m.fill == white)] = true
		c := &canvas{Sheet: &sheet.Sheet{}}
		c.bar(style, sheet.Box{Max: sheet.Point{X: 9, Y: 9}})
		hex := func(r, g, b uint8) string { return fmt.Sprintf("%x", []byte{r, g, b}) }
		full, light := colourOf(style), tint(colourOf(style))
		bars[strings.NewReplacer(hex(full.R, full.G, full.B), "dark", hex(light.R, light.G, light.B), "light").Replace(string(c.SVG()))] = true
	}
	if len(lines) != MaxSeries || len(bars) != MaxSeries {
		t.Errorf("%d kinds of line, and %d of bar", len(lines), len(bars))
	}
}

func TestAMapFramesTheBulkAndNamesCables(t *testing.T) {
	m := Mesh{Nodes: []Node{{Name: "wrong", Y: 5e6}}, Links: []Link{{1, 2, mesh.Wired, 5}, {2, 3, 36, 5}}}
	for i := range 9 {
		m.Nodes = append(m.Nodes, Node{Name: fmt.Sprint("n", i), X: float64(100 * (i % 3)), Y: float64(100 * (i / 3))})
	}
	all := contents(Map(m).draw())
	if _, y := scalesOf(Map(m)); y.High > 300 || slices.Contains(all, "channel 0") {
		t.Errorf("the map reaches %g m, and says %q", y.High, all)
	}
	for _, want := range []string{"cable", "channel 36", "wrong, 5000 km", "n4"} {
		if !slices.Contains(all, want) {
			t.Errorf("%q is not among %q", want, all)
		}
	}
}

func TestShades(t *testing.T) {
	for want, c := range map[string]Colouring{
		"[1 2 3 4 5 6 7 to 900] [0 1 2 3 4 5 6 6]": {Values: []float64{1, 2, 3, 4, 5, 6, 7, 900}},
		"[−2 0 0.123 none] [2 1 3 0]":              {Values: []float64{0.1234, 0, math.NaN(), -2}},
		"[0 1 2 3 4 5 6 to 7] [0 1 2 3 4 5 6 6]":   {Values: []float64{0, 1, 2, 3, 4, 5, 6, 7}},
		"[b a none] [1 0 2 0]":                     {Classes: []string{"a", "b", "", "b"}},
	} {
		key, of := c.Shades()
		var labels []string
		for _, shade := range key {
			labels = append(labels, shade.Label)
		}
		if got := fmt.Sprint(labels, of); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALongCourseIsNoLargerThanPaperCanShow(t *testing.T) {
	size := func(steps int) int {
		s := Series{Name: "a"}
		for i := range steps {
			s.Points = append(s.Points, Point{X: float64(i), Y: float64(i % 3)})
		}
		return len(Steps(Layout{}, []Series{s}).draw().SVG())
	}
	if short, long := size(5_000), size(50_000); long > 2*short {
		t.Errorf("ten times the steps take %d bytes, after %d", long, short)
	}
}

func TestThinningKeepsASpikeAndTheEnds(t *testing.T) {
	line := make([]sheet.Point, 10_000)
	for i := range line {
		line[i].X = float64(i) / 100
	}
	line[777].Y, line[778].Y = 9, -9
	kept := thinned(line, 100)
	for _, i := range []int{0, 777, 778, len(line) - 1} {
		if !slices.Contains(kept, line[i]) {
			t.Errorf("%v is gone", line[i])
		}
	}
	if len(kept) > 800 || !slices.IsSortedFunc(kept, func(a, b sheet.Point) int { return cmp.Compare(a.X, b.X) }) {
		t.Errorf("%d corners are left, or they are out of order", len(kept))
	}
}
