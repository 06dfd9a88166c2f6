package e2e

import (
	"slices"
	"testing"
)

const oneLink = `
topology: {layout: {kind: chain, nodes: 2, spacing: 10m}}
warmup: 3s
duration: 4s
flows: [{from: n0, to: n1, rate: 1Mbps, lead: 2s}]`

func TestSearchFindsTheLoadForADelivery(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", u.write("e.yaml", oneLink), "--set", "search={delivery: 80%}", "--out", "o")
	u.near("the delivery", u.table("o/flows.csv")[0].number("delivery_ratio"), 0.8, 0.0125)
	chosen := slices.DeleteFunc(u.table("o/search.csv"), func(r record) bool { return r["chosen"] != "true" })
	u.near("the load", sum(chosen, "load"), 5.19/0.8, 0.03)
	u.refused(2, "there is none", "run", "e.yaml", "--set", "search={delivery: 80%}", "--set", "flows=[{from: n0, to: n1, transport: tcp}]")
}

func TestLoadScalesAndALeadIsNotMeasured(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	flow := u.results(u.write("e.yaml", oneLink), "--set", "load=2.08")[0]
	u.near("the packets", flow.number("sent_packets"), 800, 0.002)
	u.near("the delivery", flow.number("delivery_ratio"), 1, 0)
	bulk := u.results("e.yaml", "--set", "flows=[{from: n0, to: n1, transport: tcp, lead: 2s}]")[0]
	u.near("TCP's delivery", bulk.number("delivery_ratio"), 1, 0.001)
	u.refused(2, "beyond the warm-up", "run", "e.yaml", "--set", "warmup=1s")

	rates := u.results("e.yaml", "--set", "seeds=30", "--set", "flows=[{pattern: all-pairs, in_turn: false, rate: [0.5Mbps, 1.5Mbps]}]")
	u.near("the mean of drawn rates", sum(rates, "goodput_mbps")/60, 1, 0.12)
	if rates[0]["sent_packets"] == rates[1]["sent_packets"] {
		t.Error("two flows have drawn the same rate")
	}
}
