package mobility

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
)

const ns2 = `# $ns_ at 0 "$node_(4) setdest 9 9 9"
$ns_ at 10 "$node_(4) setdest 50 30 1"
$node_(4) set X_ 0
$node_(4) set Y_ 0
$god_ set-dist 0 1 2
$ns_ at 5.0 "$node_(4) setdest 100 0 10"
$ns_ at 50 "$node_(4) set X_ -7"
`

func TestOrdersCutEarlierOnesShort(t *testing.T) {
	file, err := Parse(ns2)
	if err != nil {
		t.Fatal(err)
	}
	at := file.Tracks[4].Follow(propagation.Point{})
	for _, want := range [][3]float64{{0, 0, 0}, {5, 0, 0}, {7, 20, 0}, {10, 50, 0}, {25, 50, 15}, {49, 50, 30}, {50, -7, 30}, {999, -7, 30}} {
		if got := at(seconds(want[0])); got.Distance(point(want[1], want[2])) > 1e-6 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestBadLinesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		ns2 + `$ns_ at 1 "$node_(4) setdest 1 2"`: "line 8: setdest takes",
		`$ns_ at 1 "$node_(0) setdest 1 2 3"`:     "line 1: node 0 has no start",
		"0 1 2\n0 1 2 5 1":                        "line 2: it has 5 numbers",
		"5 1 2 4 1 2":                             "lies before",
	} {
		if _, err := Parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestRandomWaypointKeepsToItsAreaAndSpeed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := RandomWaypoint{Origin: point(10, 20), Size: point(100, 50), Slowest: 2, Fastest: 8, Seed: random.Seed(rapid.Uint64().Draw(t, "seed"))}
		last := point(10, 20)
		at, travelled := m.Follow(last), propagation.Metres(0)
		for s := range 300 {
			p := at(time.Duration(s) * time.Second)
			if travelled += p.Distance(last); p.Distance(last) > 8.001 || p.X < 10 || p.X > 110 || p.Y < 20 || p.Y > 70 {
				t.Fatalf("from %v to %v", last, p)
			}
			last = p
		}
		if travelled < 500 {
			t.Fatalf("it went %g m", travelled)
		}
	})
}

func TestRandomWaypointMayBeginWithItsPause(t *testing.T) {
	start := point(10, 20)
	for _, first := range []bool{false, true} {
		at := RandomWaypoint{Size: point(1000, 1000), Slowest: 2, Fastest: 8, Pause: time.Minute, PauseFirst: first, Seed: 1}.Follow(start)
		if before, after := at(59*time.Second), at(61*time.Second); (before == start) != first || after == start {
			t.Errorf("with PauseFirst %v it is at %v, and then at %v", first, before, after)
		}
	}
}

// The index is rebuilt only now and then, and must still find every site in range.
func TestPathsFollowTheMovement(t *testing.T) {
	env := propagation.Environment{Model: propagation.Range{Reception: 100, Interference: 100}}
	config := propagation.Config{Bands: propagation.PerBand[propagation.Environment]{env, env}}
	for i := range 400 {
		m := RandomWaypoint{Size: point(2000, 2000), Slowest: 5, Fastest: 30, Seed: random.Seed(i)}
		config.Sites = append(config.Sites, propagation.Site{At: m.Somewhere(random.Seed(1000 + i).Stream()), Motion: m})
	}
	field := propagation.NewField(config, 1)
	for step := range 400 {
		field.Advance(time.Duration(step) * 100 * time.Millisecond)
		from, missing := propagation.SiteID(step), 0
		for _, path := range field.Paths(from, 1, 100) {
			if path.Kind == propagation.InRange {
				missing--
			}
		}
		for to := range propagation.SiteID(400) {
			if to != from && field.Position(from).Distance(field.Position(to)) <= 100 {
				missing++
			}
		}
		if missing != 0 {
			t.Fatalf("step %d: %d paths are missing", step, missing)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(ns2)
	f.Add("#3D\n0 1 2 3 10 4 5 6\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, _ := Parse(text)
		for _, track := range file.Tracks {
			at := track.Follow(propagation.Point{})
			for s := range 20 {
				if p := at(time.Duration(s*s) * time.Second); !(math.Abs(float64(p.X))+math.Abs(float64(p.Y)) < 1e9) {
					t.Fatalf("at %v", p)
				}
			}
		}
	})
}

func TestOldSUMOTracesMoveAtNoSpeed(t *testing.T) {
	file, err := Parse(`$node_(0) set X_ 1
$node_(0) set Y_ 0
$ns_ at 2 "$node_(0) setdest 1 0 0"
$ns_ at 3 "$node_(0) setdest 11 0 0"
$ns_ at 4 "$node_(0) setdest 21 0 0"`)
	if err != nil {
		t.Fatal(err)
	}
	if at := file.Tracks[0].Follow(propagation.Point{})(seconds(3.5)); at != point(16, 0) || file.Stays[0] != (Stay{From: 2 * time.Second}) {
		t.Errorf("it is at %v, and stays %v", at, file.Stays)
	}
}
