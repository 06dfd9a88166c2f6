package e2e

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/library"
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
			if claim["verdict"] == "not measured" || claim["verdict"] != "reproduced" && claim["cause"] == "" {
				t.Errorf("%s: %q is %s, with no cause", paper, claim["claim"], claim["verdict"])
			}
		}
		u.contains(index, fmt.Sprintf("(%s/verdicts.txt) | %d | %d | %d |", paper, tally["reproduced"], tally["direction only"], tally["not reproduced"]))
	}
	u.contains(strings.Join(strings.Fields(readme), " "),
		fmt.Sprintf("%d are reproduced, %d agree in direction only, and %d are not reproduced", all["reproduced"], all["direction only"], all["not reproduced"]))
}

// One short experiment of each paper stands for the rest.
func TestStoredResultsAreWhatTheCodeGives(t *testing.T) {
	t.Parallel()
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently")
	}
	u := newUser(t)
	for _, name := range []string{"roma/beta", "roofnet/multipath", "hyacinth/failover", "alarm/testbed", "mcr/chain"} {
		u.run("reproduce", name, "--full", "--out", "o")
		if u.read("o/"+name+"/summary.csv") != u.tool("cat", inRepository("results/"+name+".csv")) {
			t.Errorf("%s now gives other results; see results/README.md", name)
		}
	}
}
