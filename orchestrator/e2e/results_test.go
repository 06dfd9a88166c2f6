package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/library"
)

func storedClaims(t *testing.T, paper string) []record {
	text, err := os.ReadFile(inRepository("results/" + paper + "/claims.csv"))
	if err != nil {
		t.Fatal(err)
	}
	return parseTable(t, string(text))
}

func TestTheTalliesAreThoseOfTheStoredResults(t *testing.T) {
	t.Parallel()
	u, all := newUser(t), map[string]int{}
	index, readme := u.tool("cat", inRepository("results/README.md")), u.tool("cat", inRepository("README.md"))
	for _, paper := range library.Papers() {
		tally := map[string]int{}
		for _, claim := range storedClaims(t, paper) {
			tally[claim["verdict"]]++
			all[claim["verdict"]]++
			missed := slices.Contains([]string{"direction only", "not reproduced", "not measured"}, claim["verdict"])
			if missed && (claim["cause"] == "" || claim["cause"] == claim["source"]) || !(claim.number("seeds") >= 10) {
				t.Errorf("%s: %q is %s on %s seeds, with the cause %q", paper, claim["claim"], claim["verdict"], claim["seeds"], claim["cause"])
			}
		}
		u.contains(index, fmt.Sprintf("(%s/verdicts.txt) | %d | %d | %d | %d | %d |", paper, tally["reproduced"], tally["direction only"], tally["inconclusive"]+tally["not measured"], tally["not reproduced"], tally["input"]))
	}
	u.contains(strings.Join(strings.Fields(readme), " "), fmt.Sprintf("%d are reproduced, %d agree in direction only, %d are inconclusive, and %d are not reproduced; %d more figures are inputs",
		all["reproduced"], all["direction only"], all["inconclusive"]+all["not measured"], all["not reproduced"], all["input"]))
}

func TestThePapersClaimsAskForSeedsEnough(t *testing.T) {
	t.Parallel()
	files, _ := filepath.Glob(inRepository("experiments/*/*.yaml"))
	for _, file := range files {
		var log document.Log
		if e := scenario.Open(document.Disk, file, scenario.Options{}, &log).Experiment(&log); e.Claims != nil && (e.MinSeeds < 10 || max(len(e.Seeds), e.MaxSeeds) < e.MinSeeds) {
			t.Errorf("%s allows %d seeds, and asks for %d", file, max(len(e.Seeds), e.MaxSeeds), e.MinSeeds)
		}
	}
}

// One short experiment of each of the five papers stands for the rest.
func TestStoredResultsAreWhatTheCodeGives(t *testing.T) {
	t.Parallel()
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently")
	}
	u := newUser(t)
	for name, flags := range map[string][]string{
		"roma/beta": {"--set", "topology.routing.beta=0.8"}, "roofnet/capture": nil, "hyacinth/failover": nil,
		"alarm/testbed": {"--seeds", "1-10", "--set", "sweep={topology.routing.protocol: [aodv-alarm], flows.0.rate: [5Mbps]}"},
		"mcr/chain":     {"--seeds", "20", "--set", "sweep={topology.layout.nodes: [4]}"},
	} {
		u.run(append([]string{"reproduce", name, "--full", "--out", "o"}, flags...)...)
		summary, stored := u.read("o/"+name+"/summary.csv"), u.tool("cat", inRepository("results/"+name+".csv"))
		rows := strings.SplitAfter(summary, "\n")
		if len(rows) < 3 || flags == nil && summary != stored || slices.ContainsFunc(rows, func(row string) bool { return !strings.Contains(stored, row) }) {
			t.Errorf("%s now gives other results; see results/README.md", name)
		}
	}
}

func TestEveryFigureListNamesThePapersExperiments(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	files, _ := filepath.Glob(inRepository("experiments/*/*.yaml"))
	for _, file := range files {
		u.contains(u.tool("cat", filepath.Join(filepath.Dir(file), "README.md")), "`"+library.Stem(file)+"`")
	}
}
