package e2e

import (
	"os"
	"strings"
	"testing"
)

// lossesAddUp holds a folder of one run to its flows.csv, and returns the packets by "flow node cause".
func (u *user) lossesAddUp(folder string) map[string]float64 {
	u.Helper()
	losses, byFlow := map[string]float64{}, map[string]float64{}
	for _, l := range u.table(folder + "/losses.csv") {
		losses[l["flow"]+" "+l["node"]+" "+l["cause"]] += l.number("packets")
		byFlow[l["flow"]] += l.number("packets")
	}
	for _, f := range u.table(folder + "/flows.csv") {
		if missing := f.number("sent_packets") - f.number("received_packets"); f["transport"] != "tcp" && byFlow[f["flow"]] != max(0, missing) {
			u.Errorf("flow %s misses %g packets, and the losses are %v", f["flow"], missing, losses)
		}
	}
	return losses
}

func TestTheWorstFlowsAreExplained(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	said := u.run("run", u.write("e.yaml", `
topology:
  radio: {rate: 6Mbps}
  propagation: none
  nodes: {a: {}, b: {}, c: {}, d: {}, e: {}, lonely: {}}
  links: [{between: [a, b], path_loss: 60dB}, {between: [c, b], path_loss: 60dB}, {between: [d, e], path_loss: 60dB}]
duration: 2s
flows:
  - {from: a, to: b, rate: 6Mbps}
  - {from: c, to: b, rate: 5Mbps}
  - {from: lonely, to: a, rate: 1Mbps}
  - {from: d, to: e, rate: 1Mbps}`), "--out", "o")
	u.lossesAddUp("o")
	for _, text := range []string{said, u.read("o/report.html")} {
		u.contains(text, "Flow 1 (a to b) lost", "on the path a → b. The bottleneck is a → b on channel 36", "100% of those with c, a sender that is hidden from a",
			"Flow 3 (lonely to a) lost 100% of its packets. The bottleneck is lonely, with 100% of the losses: there was no route.")
		if strings.Contains(text, "Flow 4") {
			t.Errorf("a flow that lost nothing is explained: %s", text)
		}
	}
	if short := u.run("run", "e.yaml", "--out", "short", "--set", "flows.*.duration=200ms", "--set", "flows.0.rate=20Mbps"); !strings.Contains(said, "was busy") || strings.Contains(short, "was busy") {
		t.Errorf("a run's airtime should explain only the flows that fill it: %s%s", said, short)
	}
	for _, name := range []string{"runs", "losses.csv", "paths.csv"} { // as in a folder of an earlier release, with only its tables
		if err := os.RemoveAll(u.path("o/" + name)); err != nil {
			t.Fatal(err)
		}
	}
	u.contains(u.run("report", "o"), "lonely")
}
