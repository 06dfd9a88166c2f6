package sheet

import (
	"bytes"
	"compress/zlib"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/golang/freetype/raster"
)

func sample(text string) *Sheet {
	s := &Sheet{Page: Box{Point{-10, -10}, Point{134, 62}}}
	s.Fill(color.RGBA{0, 0x72, 0xb2, 0xff}, Box{Max: Point{20, 20}}.Corners()...)
	s.Stroke(Pen{color.RGBA{0xd5, 0x5e, 0, 0xff}, 3, []float64{9, 4}}, Point{0, 50}, Point{60, 50}, Point{70, 30})
	s.Write(Text{Content: text, Size: 20, At: Point{30, 10}})
	s.Write(Text{Content: "Up", Size: 20, At: Point{110, 40}, Anchor: 0.5, Angle: 90})
	return s
}

func picture(t *testing.T, s *Sheet) (data []byte, decoded image.Image) {
	data = s.PNG(300)
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return data, decoded
}

func TestAPNGSaysItsResolution(t *testing.T) {
	data, p := picture(t, sample("a"))
	if p.Bounds().Size() != image.Pt(600, 300) || p.At(80, 80) != (color.RGBA{0, 0x72, 0xb2, 0xff}) || !bytes.Contains(data, []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) {
		t.Errorf("%v dots, with %v in the square", p.Bounds(), p.At(80, 80))
	}
}

func TestEasternNamesAreNoBoxes(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range []string{"北", "京", "臺", "か", "서", "\U0010fffd"} {
		data, _ := picture(t, sample(name))
		if seen[string(data)] {
			t.Errorf("%s looks like another letter", name)
		}
		seen[string(data)] = true
	}
	if svg := string(sample("北京").SVG()); strings.Count(svg, "<path") != 3 || !strings.Contains(svg, `fill-opacity="0">北京<`) {
		t.Errorf("the SVG leaves the letters to the viewer:\n%s", svg)
	}
}

func TestPopplerSeesInThePDFWhatThePNGShows(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("this test needs pdftoppm")
	}
	s := sample("Kü 北京")
	var complaints bytes.Buffer
	poppler := exec.Command("pdftoppm", "-png", "-r", "300", "-")
	poppler.Stdin, poppler.Stderr = bytes.NewReader(s.PDF()), &complaints
	data, err := poppler.Output()
	theirs, decodeErr := png.Decode(bytes.NewReader(data))
	if err != nil || decodeErr != nil || complaints.Len() > 0 {
		t.Fatal(err, decodeErr, &complaints)
	}
	_, ours := picture(t, s)
	inked, differing := 0, 0
	for i := range 600 * 300 {
		a, b := color.GrayModel.Convert(ours.At(i%600, i/600)).(color.Gray).Y, color.GrayModel.Convert(theirs.At(i%600, i/600)).(color.Gray).Y
		if a < 200 {
			inked++
		}
		if max(a, b)-min(a, b) > 100 {
			differing++
		}
	}
	if inked < 10000 || differing > inked/25 {
		t.Errorf("of %d dots with ink, %d differ", inked, differing)
	}
}

func TestZlibUnpacksRunsOfEveryLengthAndByte(t *testing.T) {
	for width := 1; width < 800; width++ {
		value := byte(width)
		first, second := bytes.Repeat([]byte{value}, width), bytes.Repeat([]byte{value}, width)
		second[width/3] += 7
		want := append(append([]byte{2}, first...), make([]byte, 1+width)...)
		want[1+width], want[2+width+width/3] = 2, 7
		reader, err := zlib.NewReader(bytes.NewReader(packRows(append(first, second...), width)))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("width %d: %v, %v", width, err, got)
		}
	}
}

func TestAJaggedLineIsPaintedInPiecesThatJoin(t *testing.T) {
	const teeth = 100
	s, line := &Sheet{Page: Box{Point{-5, -5}, Point{2*teeth + 5, 55}}}, []Point{{}}
	for x := 0.0; x < 2*teeth; x += 2 {
		line = append(line, Point{x, 50}, Point{x + 1, 50}, Point{x + 1, 0}, Point{x + 2, 0})
	}
	ink := color.RGBA{A: 0xff}
	s.Stroke(Pen{Colour: ink, Width: 0.9}, line...)
	var e easel
	e.prepare(s, 1)
	e.trace(line, nil, func(piece raster.Path) {
		if steps := len(piece) / 4; steps > 4*mostCrossings {
			t.Errorf("a piece has %d steps", steps)
		}
	})
	_, p := picture(t, s)
	for _, corner := range line[1 : len(line)-1] {
		if x, y := int((corner.X+5)*300/Inch), int((corner.Y+5)*300/Inch); p.At(x, y) != ink {
			t.Errorf("the corner %v has the colour %v", corner, p.At(x, y))
		}
	}
}
