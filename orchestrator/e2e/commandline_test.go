package e2e

import (
	"archive/zip"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io/fs"
	"reflect"
	"strings"
	"testing"
)

const twoNames = `
topology:
  nodes: {küche: {at: [0, 0]}, "007": {at: [10, 0]}}
duration: 1s
sweep: {topology.description: ["=北京"]}
flows: [{from: küche, to: "007", rate: 1Mbps}]
claims: [{name: Carried, value: 1}]
`

func TestSeedsShortFlagsAndJSON(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("e.yaml", twoNames)
	var digest struct {
		Folder                 string
		Sound                  bool
		Summary, Flows, Claims []map[string]any
	}
	printed := u.run("run", "e.yaml", "--seeds", "2,7-8", "-o", "o", "-j", "1", "--format", "json")
	if err := json.Unmarshal([]byte(printed), &digest); err != nil || digest.Folder != "o" || !digest.Sound || len(digest.Flows) != 3 {
		t.Fatalf("%v:\n%s", err, printed)
	}
	flow := digest.Flows[1]
	if got, want := []any{flow["seed"], flow["to"], flow["topology.description"], flow["kept_up"], flow["response_ms"], flow["goodput_mbps"], digest.Claims[0]["verdict"], digest.Summary[1]["mean"]},
		[]any{7.0, "007", "=北京", true, nil, u.table("o/flows.csv")[1].number("goodput_mbps"), "reproduced", u.table("o/summary.csv")[1].number("mean")}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if again := u.run("report", "o", "--format", "json"); again != printed {
		t.Errorf("report prints:\n%s", again)
	}
	var runs []struct{ Run, Seed int }
	if err := json.Unmarshal([]byte(u.run("run", "e.yaml", "--seeds", "2", "--dry-run", "--format", "json")), &runs); err != nil || fmt.Sprint(runs) != "[{1 1} {2 2}]" {
		t.Errorf("%v, %v", runs, err)
	}
	for _, bad := range []string{"0", "x", "5-3", "-1", "1.5", "1-2000000", ""} {
		u.refused(2, "a count like 10", "run", "e.yaml", "--seeds="+bad)
	}
	if u.run("import", u.write("links.csv", "from,to,delivery\na,b,0.9\n"), "-o", "t.yaml"); !u.exists("t.yaml") {
		t.Error("import does not take -o")
	}
	u.refused(2, "listed twice", "run", "e.yaml", "--seeds", "1-3,2")
	u.refused(2, "did you mean --seeds?", "run", "e.yaml", "--seed", "3")
	u.refused(2, "\tcheck\n", "validate", "e.yaml")
	u.refused(2, `did you mean "olsrd"?`, "run", "e.yaml", "--set", "topology.routing.protocol=olsr")
}

func TestASettingIsTheSameAsThatEditOfTheFile(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("e.yaml", twoNames)
	u.run("run", "e.yaml", "-o", "o", "--seeds", "2", "--set", "flows.0.rate=2Mbps")
	edited := u.write("edited/e.yaml", "seeds: 2"+strings.Replace(twoNames, "1Mbps", "2Mbps", 1))
	for _, setting := range []string{"claims.0.value=2", "plots=[{name: p, kind: cdf}]", "description=new", "min_seeds=2"} {
		u.contains(u.finish(u.start("run", edited, "-o", "o", "--set", setting), 0).errors.String(), "stored in o already")
	}
	// Here a setting wins over the variant, and the edit would not.
	varied := twoNames + "variants: {fast: {flows.0.rate: 3Mbps}}"
	u.run("run", u.write("e.yaml", varied), "-o", "v")
	u.refused(2, "different experiment", "run", "e.yaml", "-o", "v", "--set", "flows.*.rate=1Mbps")
}

func TestExcelGetsNamesAndNumbersAsTheyAre(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", u.write("e.yaml", twoNames), "-o", "o")
	before := u.read("o/flows.csv")
	book, err := zip.OpenReader(u.path(strings.TrimSpace(u.run("excel", "o"))))
	if err != nil || u.read("o/flows.csv") != before || !strings.HasPrefix(before, "seed,") {
		t.Fatal(err, before)
	}
	defer book.Close()
	var flows struct {
		Rows []struct {
			Cells []struct {
				At     string `xml:"r,attr"`
				Number string `xml:"v"`
				Text   string `xml:"is>t"`
			} `xml:"c"`
		} `xml:"sheetData>row"`
	}
	for _, part := range book.File {
		into := any(new(struct{}))
		if part.Name == "xl/worksheets/sheet2.xml" {
			into = &flows
		}
		if data, _ := fs.ReadFile(book, part.Name); xml.Unmarshal(data, into) != nil {
			t.Errorf("%s is no XML", part.Name)
		}
	}
	u.contains(fmt.Sprint(flows.Rows), "{A1  seed}", "{A2 1 } {B2  =北京} {C2 1 } {D2  küche} {E2  007}", "{J2 "+u.table("o/flows.csv")[0]["goodput_mbps"]+" }")
	u.refused(2, "has no CSV file", "excel", ".")
	u.refused(2, "name a folder", "excel", "o/flows.csv")
	u.refused(2, ".xlsx", "excel", "o", "-o", "o/flows.csv")
}
