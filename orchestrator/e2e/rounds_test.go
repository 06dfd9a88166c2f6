package e2e

import (
	"maps"
	"os"
	"slices"
	"testing"
)

// A frame arrives with a chance of one half, so seeds differ. The claim on `edge` can never be decided.
const undecided = `
topology:
  nodes: {a: {}, b: {}}
  links: [{between: [a, b], path_loss: 60dB, delivery: 50%}]
duration: 1s
flows: [{from: a, to: b, rate: 1Mbps, size: 1472, broadcast: true}]
variants: {clear: {}, shown: {}, edge: {}}
seeds: [3, 7]
min_seeds: 5
max_seeds: 16
claims:
  - {name: Clear, metric: delivery_ratio, where: {variant: clear}, at_least: 10%}
  - {name: Edge, metric: delivery_ratio, where: {variant: edge}, at_least: 50%}
  - {name: Paired, metric: delivery_ratio, where: {variant: edge}, over: {variant: clear}, value: 1, within: 1%}
`

func seedsByVariant(u *user, out string) map[string][]string {
	seeds := map[string][]string{}
	for _, run := range u.table(out + "/runs.csv") {
		seeds[run["variant"]] = append(seeds[run["variant"]], run["seed"])
	}
	return seeds
}

func TestOnlyThePointsOfUndecidedClaimsGetMoreSeeds(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	file := u.write("e.yaml", undecided)
	u.run("run", file, "--out", "o")
	seeds := seedsByVariant(u, "o")
	if !slices.Equal(seeds["shown"], []string{"3", "7"}) || !slices.Equal(seeds["clear"], []string{"3", "7", "8", "9", "10"}) || len(seeds["edge"]) != 16 {
		t.Errorf("seeds %v", seeds)
	}
	// The two variants are the same, so their ratio is exactly 1 only on the seeds that both have.
	claims := u.table("o/claims.csv")
	if claims[1]["verdict"] != "inconclusive" || claims[1]["seeds"] != "16" || claims[2]["value"] != "1" || claims[2]["seeds"] != "5" {
		t.Errorf("claims %v", claims)
	}
	if rows := slices.DeleteFunc(u.table("o/summary.csv"), func(r record) bool { return r["metric"] != "goodput_mbps" }); len(rows) != 3 || rows[2]["seeds"] != "16" {
		t.Errorf("summary %v", rows)
	}

	u.run("run", file, "--out", "pinned", "--seeds", "3")
	if runs := u.table("pinned/runs.csv"); len(runs) != 9 {
		t.Errorf("--seeds 3 gave %d runs", len(runs))
	}
}

func TestRoundsOfSeedsResumeAndMerge(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	file := u.write("e.yaml", undecided)
	u.run("run", file, "--out", "whole")

	u.run("run", file, "--out", "resumed", "--set", "max_seeds=10")
	if err := os.Remove(u.path("resumed/runs/000/000008.csv.gz")); err != nil {
		t.Fatal(err)
	}
	u.run("run", file, "--out", "resumed")

	u.run("run", file, "--out", "1", "--shard", "1/2")
	u.run("run", file, "--out", "2", "--shard", "2/2")
	u.run("merge", "1", "2", "--out", "merged")
	u.run("run", file, "--out", "merged")
	u.run("merge", "1", "whole", "--out", "grown")
	u.run("run", "whole/manifest.json", "--out", "repeated")
	for _, out := range []string{"resumed", "merged", "grown", "repeated"} {
		if u.read(out+"/flows.csv") != u.read("whole/flows.csv") {
			t.Errorf("%s has the seeds %v", out, slices.Collect(maps.Values(seedsByVariant(u, out))))
		}
	}

	u.run("run", file, "--out", "other", "--set", "claims.0.where.variant=shown")
	u.refused(2, "different claims", "merge", "whole", "other", "--out", "mixed")
}
