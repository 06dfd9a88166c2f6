package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

// folderOf writes the tables of an experiment with the variants a, b and c. Each gets a list of flows for a seed,
// as the cells goodput_mbps,delivery_ratio,delay_ms.
func folderOf(t *testing.T, seeds int, rest string, flows func(variant string, seed int) []string) Folder {
	t.Helper()
	e := scenariotest.Experiment(t, fmt.Sprintf("topology: {nodes: {n: {}}}\nvariants: {a: {}, b: {}, c: {}}\nseeds: %d\n%s", seeds, rest))
	texts := map[*result.Table]string{result.Flows: "seed,variant,flow,transport,start_s,duration_s,goodput_mbps,delivery_ratio,delay_ms\n", result.Nodes: "seed,variant,node\n"}
	for _, variant := range e.Labels("variant") {
		for seed := 1; seed <= seeds; seed++ {
			texts[result.Nodes] += fmt.Sprintf("%d,%s,n\n", seed, variant)
			for i, cells := range flows(variant, seed) {
				texts[result.Flows] += fmt.Sprintf("%d,%s,%d,udp,0,1,%s\n", seed, variant, i+1, cells)
			}
		}
	}
	folder := Folder{Path: t.TempDir(), Experiment: e}
	for _, table := range result.Tables {
		if err := os.WriteFile(filepath.Join(folder.Path, table.File()), []byte(texts[table]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// Every seed scales all variants alike, by 0.7 to 1.3. Beside that, a is 10 ± 0.1, b is 5, and c is 10 ± 1.
func spread(variant string, seed int) []string {
	swing, scale := float64(seed%2*2-1), 1+0.15*float64(seed%5-2)
	return []string{fmt.Sprint(scale*map[string]float64{"a": 10 + swing/10, "b": 5, "c": 10 - swing}[variant], ",1,2")}
}

func judged(t *testing.T, folder Folder) Finding {
	t.Helper()
	tables := newTables(folder.Path, folder.Experiment)
	f := tables.judgeAll(folder.Experiment.Claims)[0]
	if tables.err != nil {
		t.Fatal(tables.err)
	}
	return f
}

func TestVerdictsRestOnTheInterval(t *testing.T) {
	const a, b, c = "{variant: a}", "{variant: b}", "{variant: c}"
	for claim, want := range map[string]Verdict{
		"where: " + a + ", value: 10":                                   Reproduced,
		"where: " + a + ", value: 10, within: 10%":                      Inconclusive,
		"where: " + a + ", value: 13":                                   Inconclusive,
		"where: " + a + ", value: 20":                                   NotReproduced,
		"where: " + a + ", value: 20, against: {variant: b, value: 3}":  DirectionOnly,
		"where: " + a + ", value: 20, against: {variant: c, value: 3}":  NotReproduced,
		"where: " + a + ", value: 10, against: {variant: c, value: 3}":  Inconclusive,
		"where: " + a + ", value: 10, against: {variant: b, value: 30}": NotReproduced,
		"where: " + a + ", value: 99, input: true":                      Input,
		"where: {flow: 9}, value: 1":                                    NotMeasured,
		"where: {flow: 9}, value: 1, input: true":                       NotMeasured,
		"where: " + a + ", over: " + b + ", range: [1.95, 2.05]":        Reproduced, // only if the seeds are paired
		"where: " + a + ", over: " + b + ", range: [3, 4]":              DirectionOnly,
		"where: " + a + ", over: " + b + ", at_most: 1":                 NotReproduced,
		"where: " + a + ", over: " + c + ", at_least: 1":                Inconclusive,
		"where: " + a + ", over: " + c + ", value: 1":                   Reproduced,
		"where: " + a + ", over: " + c + ", value: 1.05":                Inconclusive, // in the window, but it may be no effect
		"where: " + a + ", over: " + c + ", value: 2":                   NotReproduced,
		"where: " + a + ", over: " + a + ", at_least: 1":                NotReproduced,
		"order: [" + a + ", " + b + "]":                                 Reproduced,
		"order: [" + a + ", " + a + ", " + b + "]":                      Reproduced,
		"order: [" + a + ", " + c + ", " + b + "]":                      Inconclusive,
		"order: [" + b + ", " + a + "]":                                 NotReproduced,
		"order: [" + a + ", " + b + ", " + c + ", " + b + "]":           DirectionOnly,
		"metric: delivery_ratio, where: " + a + ", range: [90%, 100%]":  Reproduced,
	} {
		if f := judged(t, folderOf(t, 10, "claims: [{name: x, "+claim+"}]", spread)); f.Verdict != want {
			t.Errorf("%s: %v with %s, want %v", claim, f.Verdict, f.Measured(), want)
		}
	}
}

func TestTheSeedsThatAreAdvisedDecideIt(t *testing.T) {
	const claim = "claims: [{name: x, where: {variant: a}, value: 10, within: 10%}]"
	var seeds int
	note := judged(t, folderOf(t, 10, claim, spread)).Note()
	if _, err := fmt.Sscanf(note, "about %d seeds would decide it", &seeds); err != nil || seeds > 40 {
		t.Fatalf("the note is %q", note)
	}
	if f := judged(t, folderOf(t, (seeds+9)/10*10, claim, spread)); f.Verdict != Reproduced {
		t.Errorf("with %d seeds it is %v", seeds, f.Verdict)
	}
}

func TestTooFewSeeds(t *testing.T) {
	const claim = "claims: [{name: x, where: {variant: b}, range: [1, 9]}]"
	onlyTheFirst := func(variant string, seed int) []string { return spread(variant, seed)[:max(0, 2-seed)] }
	for want, f := range map[string]Finding{
		"reproduced: one seed: judged on its value, with no interval": judged(t, folderOf(t, 1, claim, spread)),
		"inconclusive: it has numbers from 5 seeds, and needs 10":     judged(t, folderOf(t, 5, claim+"\nmin_seeds: 10", spread)),
		"inconclusive: it has numbers from 1 seed, and needs 2":       judged(t, folderOf(t, 5, claim, onlyTheFirst)),
	} {
		if got := fmt.Sprint(f.Verdict, ": ", f.Note()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFlowThatNeverArrivesIsNotAQuickOne(t *testing.T) {
	folder := folderOf(t, 3, "claims: [{name: x, metric: delay_ms, where: {variant: a}, at_most: 5}]", func(string, int) []string { return []string{"1,1,2", "0,0,"} })
	r, err := Write(folder, nil)
	if err != nil {
		t.Fatal(err)
	}
	if f := r.Findings[0]; f.Verdict != Inconclusive || !strings.Contains(f.Note(), "3 flows that delivered nothing") || Shortfall(r.Findings, DirectionOnly) == nil {
		t.Errorf("%v: %s", f.Verdict, f.Note())
	}
	summary, _ := os.ReadFile(filepath.Join(folder.Path, SummaryFile))
	if !slices.Contains(r.Overview.Header, "dead flows") || !strings.Contains(string(summary), "a,dead_flows,3,3,1,") {
		t.Errorf("the overview has %q, and the summary:\n%s", r.Overview.Header, summary)
	}
}

func TestInputsAreShownAndNotCounted(t *testing.T) {
	findings := []Finding{{Verdict: Input}, {Verdict: Reproduced}, {Verdict: Inconclusive}}
	if got := Tally(findings); got != "1 reproduced, 0 direction only, 1 inconclusive, 0 not reproduced; and 1 input, not counted" {
		t.Error(got)
	}
	if Shortfall(findings[:2], Reproduced) != nil || Shortfall([]Finding{{Verdict: NotMeasured}}, DirectionOnly) == nil {
		t.Error("an input must pass, and what is not measured must not")
	}
}

func TestARunsMeanTakesWeights(t *testing.T) {
	flows := func(string, int) []string { return []string{"3,1,10", "1,1,50", "0,1,900"} }
	for keys, want := range map[string]result.Measure{"per_run: mean": 320, "per_run: mean, weight: goodput_mbps": 20} {
		f := judged(t, folderOf(t, 2, "claims: [{name: c, metric: delay_ms, value: 1, "+keys+"}]", flows))
		if got := f.Estimates[0].Value; got < want-1e-9 || got > want+1e-9 {
			t.Errorf("%s: %v, want %v", keys, got, want)
		}
	}
}
