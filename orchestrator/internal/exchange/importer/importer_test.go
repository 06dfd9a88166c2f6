package importer

import (
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// convert imports files that are called f0, f1 and so on, and reads the topology as meshlab would.
func convert(texts []string, options Options) (said string, t *topology.Topology, refusal, unusable error) {
	var files []File
	folder := fstest.MapFS{}
	for i, text := range texts {
		name := fmt.Sprint("f", i)
		files, folder[name] = append(files, File{name, name, []byte(text)}), &fstest.MapFile{Data: []byte(text)}
	}
	body, notes, err := Import(files, options)
	if err != nil {
		return err.Error(), nil, err, nil
	}
	folder["t.yaml"] = &fstest.MapFile{Data: append(Preamble(notes, files), body...)}
	var log document.Log
	if file := scenario.Open(func(path string) (fs.File, error) { return folder.Open(path) }, "t.yaml", scenario.Options{}, &log); file != nil {
		t = file.Topology(1, &log)
	}
	return string(folder["t.yaml"].Data), t, nil, log.Err()
}

func TestSamples(t *testing.T) {
	for _, s := range samples {
		t.Run(s.format+"/"+s.name, func(t *testing.T) {
			said, _, refusal, unusable := convert(s.files, s.options)
			if (refusal != nil) != s.refused || unusable != nil {
				t.Fatalf("%v in:\n%s", unusable, said)
			}
			for _, part := range s.has {
				if !strings.Contains(said, part) {
					t.Errorf("%q is missing from:\n%s", part, said)
				}
			}
			for _, part := range s.lacks {
				if strings.Contains(said, part) {
					t.Errorf("%q stands in:\n%s", part, said)
				}
			}
		})
	}
}

func TestEachFormatHasASampleAFuzzTargetAndALineInTheManual(t *testing.T) {
	targets, _ := os.ReadFile("importer_test.go")
	manual, _ := os.ReadFile("../../../../docs/importing.md")
	for _, name := range FormatNames() {
		if !slices.ContainsFunc(samples, func(s sample) bool { return s.format == name }) || !strings.Contains(string(targets), `fuzz(f, "`+name+`")`) || !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("%s lacks one", name)
		}
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		strings.Repeat(`{"a":`, 65) + "1" + strings.Repeat("}", 65): "nested more than 64",
		strings.Repeat("<a>", 65) + strings.Repeat("</a>", 65):      "nested more than 64",
		"[" + strings.Repeat("{},", maxRows) + "{}]":                "more than 2000000 objects",
		"from,to\n" + strings.Repeat("\n", maxRows):                 "more than 2000000 rows",
	} {
		if said, _, _, _ := convert(words{text}, Options{}); !strings.Contains(said, want) {
			t.Errorf("want %q, got %.200s", want, said)
		}
	}
}

// One network is written in four formats, in any order of its links. Each must give back every direction's delivery.
func TestFormatsAgreeOnANetwork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(2, 6).Draw(t, "size")
		var (
			nodes, viewer, netJSON, txtInfo, table []string
			pairs                                  [][2]int
		)
		for a := range size {
			nodes = append(nodes, fmt.Sprintf(`{"node_id": "r%d"}`, a))
			for b := range a {
				if b == a-1 || rapid.Bool().Draw(t, "linked") {
					pairs = append(pairs, [2]int{a, b})
				}
			}
		}
		want := map[string]float64{}
		for _, p := range rapid.Permutation(pairs).Draw(t, "order") {
			a, b := fmt.Sprint("r", p[0]), fmt.Sprint("r", p[1])
			there, back := float64(rapid.IntRange(10, 100).Draw(t, "there"))/100, float64(rapid.IntRange(10, 100).Draw(t, "back"))/100
			want[a+b], want[b+a] = there, back
			viewer = append(viewer, fmt.Sprintf(`{"type": "wifi", "source": %q, "target": %q, "source_tq": %g, "target_tq": %g}`, a, b, there, back))
			netJSON = append(netJSON, fmt.Sprintf(`{"source": %q, "target": %q, "cost": %g, "properties": {"lq": %g, "nlq": %g}}`, a, b, 1/there/back, back, there))
			txtInfo = append(txtInfo, fmt.Sprintf("%s\t%s\t%.3f\t%.3f\t%.3f", b, a, back, there, 1/there/back))
			table = append(table, fmt.Sprintf("%s %s %g\n%[2]s %[1]s %[4]g", a, b, there, back))
		}
		for _, text := range []string{
			`{"nodes": [` + strings.Join(nodes, ",") + `], "links": [` + strings.Join(viewer, ",") + "]}",
			`{"type": "NetworkGraph", "metric": "ETX", "nodes": [], "links": [` + strings.Join(netJSON, ",") + "]}",
			"Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n" + strings.Join(txtInfo, "\n"),
			"from to pdr\n" + strings.Join(table, "\n"),
		} {
			said, got, refusal, unusable := convert(words{text}, Options{})
			if refusal != nil || unusable != nil || len(got.Air.Links) != len(want) {
				t.Fatalf("%s gives %v:\n%s", text, unusable, said)
			}
			for _, l := range got.Air.Links {
				if math.Abs(*l.Delivery-want[got.NameOf(l.From)+got.NameOf(l.To)]) > 1e-9 {
					t.Fatalf("%s gives:\n%s", text, said)
				}
			}
		}
	})
}

// fuzz demands that an input is refused, or gives a topology that can be used, whether or not its format is named.
func fuzz(f *testing.F, format string) {
	for _, s := range samples {
		if s.format == format {
			f.Add(s.files[0], append(s.files, "")[1], true)
		}
	}
	f.Fuzz(func(t *testing.T, first, second string, named bool) {
		var options Options
		if named {
			options.Format = format
		}
		texts := words{first}
		if second != "" {
			texts = append(texts, second)
		}
		refusedOrUsable(t, texts, options)
	})
}

func refusedOrUsable(t *testing.T, texts []string, options Options) {
	if said, _, _, unusable := convert(texts, options); unusable != nil && !strings.Contains(unusable.Error(), "a node has 1 to 16 radios") {
		t.Fatalf("%q gives %v in:\n%s", texts, unusable, said)
	}
}

// Odd values in a file that is otherwise whole reach further into a reader than random bytes do.
func TestOddValuesAreRefusedOrUsable(t *testing.T) {
	token := regexp.MustCompile(`"[^"]*"|[\w.:+-]+`)
	odd := words{"", `""`, "0", "1", "-1", "0.0001", "255", "1e9", "-1e300", "1e999", "NaN", "null", "[]", "{}", "true", `"a"`, `"A"`, "a", "b", `"0"`, `"inf"`, `"1e18"`, `"-5"`}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 40 * len(samples) {
		s := samples[i%len(samples)]
		texts := slices.Clone(s.files)
		for range 1 + random.IntN(3) {
			text := &texts[random.IntN(len(texts))]
			if places := token.FindAllStringIndex(*text, -1); places != nil {
				at, other := places[random.IntN(len(places))], places[random.IntN(len(places))]
				*text = (*text)[:at[0]] + append(odd, (*text)[other[0]:other[1]])[random.IntN(len(odd)+1)] + (*text)[at[1]:]
			}
		}
		refusedOrUsable(t, texts, s.options)
	}
}

func FuzzNetJSON(f *testing.F)         { fuzz(f, "netjson") }
func FuzzGeoJSON(f *testing.F)         { fuzz(f, "geojson") }
func FuzzFFMap(f *testing.F)           { fuzz(f, "ffmap") }
func FuzzMeshviewer(f *testing.F)      { fuzz(f, "meshviewer") }
func FuzzBatadvVis(f *testing.F)       { fuzz(f, "batadv-vis") }
func FuzzJSONInfo(f *testing.F)        { fuzz(f, "jsoninfo") }
func FuzzTxtInfo(f *testing.F)         { fuzz(f, "txtinfo") }
func FuzzNodeLink(f *testing.F)        { fuzz(f, "node-link") }
func FuzzNodeLinkByIndex(f *testing.F) { fuzz(f, "node-link-index") }
func FuzzCORE(f *testing.F)            { fuzz(f, "core") }
func FuzzEEL(f *testing.F)             { fuzz(f, "eel") }
func FuzzFCD(f *testing.F)             { fuzz(f, "sumo-fcd") }
func FuzzActivity(f *testing.F)        { fuzz(f, "sumo-activity") }
func FuzzNSTwo(f *testing.F)           { fuzz(f, "ns2") }
func FuzzBonnMotion(f *testing.F)      { fuzz(f, "bonnmotion") }
func FuzzRoofnet(f *testing.F)         { fuzz(f, "roofnet") }
func FuzzTable(f *testing.F)           { fuzz(f, "table") }
