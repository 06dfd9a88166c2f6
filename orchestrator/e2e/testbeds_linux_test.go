package e2e

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// shortForms has a few seconds of each experiment that has a block `real:`.
var shortForms = map[string][]string{
	"roma/single-flow":    {"variants={roma: {}}", "warmup=40s", "flows.0.count=2", "flows.0.duration=2s"},
	"roma/tcp":            {"warmup=40s", "flows.0.count=1", "flows.0.duration=3s"},
	"roma/one-gateway":    {"warmup=40s", "duration=4s"},
	"roma/three-gateways": {"variants={roma: {}}", "warmup=40s", "duration=2s"},
	"roofnet/capture":     {"load=1.26", "variants={both: {}}"},
	"roofnet/multipath":   {"variants={multipath-2: {flows.0.rate: 1723kbps}}", "duration=2s", "flows.1.lead=5s"},
	"roofnet/peak":        {"variants={multipath: {}}", "duration=2s"},
	"hyacinth/ftp":        {"variants={hyacinth: {}}", "flows.0.pattern=from-internet", "flows.0.lead=1s", "flows.0.duration=2s"},
	"hyacinth/failover":   nil,
	"alarm/testbed":       {"topology.routing.protocol=aodv-alarm", "duration=5s"},
	"mcr/chain":           {"variants={mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}}", "sweep={topology.layout.nodes: [2, 4]}", "duration=1s"},
}

// It runs alone, as two dozen containers that start would make other labs late.
func TestThePapersTestbedsRunInContainers(t *testing.T) {
	needRuntime(t, "docker")
	files, _ := filepath.Glob(inRepository("experiments/*/*.yaml"))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		name := filepath.Base(filepath.Dir(file)) + "/" + strings.TrimSuffix(filepath.Base(file), ".yaml")
		settings, listed := shortForms[name]
		if listed != strings.Contains(string(text), "\nreal:") {
			t.Errorf("%s must have both a block real: and a short form, or neither", name)
		}
		if !listed {
			continue
		}
		t.Run(name, func(t *testing.T) {
			measure(t, func(u *user) {
				args := []string{"reproduce", name, "--clock", "real", "--runtime", "docker", "--seeds", "1", "--out", "o"}
				for _, setting := range settings {
					args = append(args, "--set", setting)
				}
				u.contains(u.finish(u.start(args...), 0).errors.String(), "in real time will take about")
				got, want := sum(u.table("o/"+name+"/flows.csv"), "goodput_mbps"), sum(u.table("o/"+name+"-virtual/flows.csv"), "goodput_mbps")
				if t.Logf("%.2f Mbit/s, and %.2f in virtual time", got, want); !(want > 0) || allKeptUp(u, "o/"+name) && math.Abs(got/want-1) > 0.5 {
					u.Errorf("the flows differ:\n%s", u.read("o/"+name+"/flows.csv"))
				}
			}, "iperf")
		})
	}
}

func allKeptUp(u *user, out string) bool {
	return !strings.Contains(u.read(out+"/runs.csv"), "fell behind")
}

const twoClocks = `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}}
duration: 1h
seeds: 20
variants: {good: {}, bad: {}, left: {}}
flows: [{from: a, to: b, rate: 1Mbps}]
real:
  set: {flows.0.tool: iperf2}
  quick:
    seeds: 2
    duration: 1s
    drain: 100ms
    variants: {good: {}, bad: {}}
claims:
  - {name: Good, where: {variant: good}, value: 1}
  - {name: Left out, where: {variant: left}, value: 1}
`

func TestReproduceSetsTheClocksSideBySideAndResumes(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.write("mine/e.yaml", twoClocks)
		u.write("mine/simulated.yaml", "topology: {nodes: {a: {}}}\nduration: 100h")
		reproduce := func(flags ...string) *job {
			return u.finish(u.start(append([]string{"reproduce", "./mine", "--clock", "real"}, flags...)...), 0)
		}
		u.contains(reproduce("--dry-run").errors.String(), "4 runs in real time will take about 5 seconds")
		if u.contains(reproduce("--dry-run", "--full").errors.String(), "60 runs", "60 hours"); u.exists("out") {
			u.Error("--dry-run has started something")
		}
		first := reproduce()
		if u.contains(first.out.String(), "virtual time", "namespaces", "gap"); strings.Contains(first.errors.String(), "no run has") {
			u.Error(first.errors.String())
		}
		const out = "out/reproduce-real/mine/"
		if rows := u.table(out + "clocks.csv"); len(rows) != 1 || allKeptUp(u, out+"e") && (rows[0]["seeds"] != "2" || !(math.Abs(rows[0].number("gap")) < 0.1)) {
			u.Errorf("clocks.csv has %v", rows)
		}
		if u.table(out + "e/flows.csv")[0]["delay_ms"] != "" || u.table(out + "e-virtual/flows.csv")[0]["delay_ms"] == "" {
			u.Error("iperf must send under the real clock, and only there")
		}
		if err := os.Remove(u.path(out + "e/runs/000/000002.csv.gz")); err != nil {
			t.Fatal(err)
		}
		u.contains(reproduce().errors.String(), "1 run in real time", "resuming")
	}, "iperf")
}

func TestAnUnsoundRunIsTriedAgainAndThenLeftOut(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		// The command fails in all but the third of the times that it runs.
		u.write("mine/e.yaml", `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}}
duration: 500ms
drain: 100ms
seeds: 2
flows: [{from: a, to: b, rate: 1Mbps}]
real:
  set: {events: [{at: 0s, exec: a, run: "echo >>`+u.path("tries")+`; test $(wc -l <`+u.path("tries")+`) = 3"}]}
claims: [{name: Rate, value: 1}]`)
		u.refused(1, "is unsound", "reproduce", "./mine", "--clock", "real", "--out", "o", "--require", "sound")
		if tries, row := len(u.read("tries")), u.table("o/mine/clocks.csv")[0]; tries != 5 || row["seeds"] != "1" || strings.Contains(row["virtual"], " to ") {
			u.Errorf("after %d tries: %v", tries, row)
		}
	})
}

func TestAFastWarmupIsThatOfVirtualTime(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	file := u.write("e.yaml", `
topology: {layout: {kind: grid, rows: 2, columns: 3, spacing: 30m}, gateways: [n0], defaults: {channels: [40, 11]}, routing: {protocol: roma}}
warmup: 1h
fast_warmup: true
duration: 100ms
drain: 0s`)
	u.run("run", file, "--out", "virtual")
	u.run("run", file, "--out", "real", "--clock", "real")
	if changes := u.read("real/changes.csv"); changes != u.read("virtual/changes.csv") || !strings.Contains(changes, "route") {
		t.Errorf("the changes differ:\n%s", changes)
	}
	u.refused(2, "need their warm-up in real time", "run", file, "--clock", "real", "--set", "topology.nodes={x: {at: [1, 1], run: sleep 9}}")
}

func TestIperfTakesALeadAndShowsAnOutage(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.run("run", "--out", "o", u.write("e.yaml", `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}}
clock: real
warmup: 3s
duration: 3s
sweep: {flows.0.tool: [built-in, iperf2, iperf3]}
flows: [{from: a, to: b, rate: 400kbps, size: 500, lead: 2s}]
events: [{at: 1s, link: [a, b], cut: true, for: 600ms}]`))
		flows := u.table("o/flows.csv")
		for _, flow := range flows {
			off := func(column string) float64 { return math.Abs(flow.number(column) - flows[0].number(column)) }
			if allKeptUp(u, "o") && !(flow.number("outage_ms") > 300 && off("outage_ms") < 100 && off("sent_packets") < 15 && off("delivery_ratio") < 0.05) {
				u.Errorf("flow %v", flow)
			}
		}
	}, "iperf", "iperf3")
}

func TestAgentsAndIperfRunInsideTheirContainers(t *testing.T) {
	t.Parallel()
	needRuntime(t, "docker")
	measure(t, func(u *user) {
		u.run("run", "--out", "o", u.write("e.yaml", `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}, routing: {protocol: aodv}}
clock: real
runtime: docker
duration: 3s
flows: [{from: a, to: b, rate: 100kbps, tool: iperf2}]
events: [{at: 1s, exec: b, run: "cat /proc/[0-9]*/comm"}]`))
		if log := u.read("o/runs/000/000001.log"); !strings.Contains(log, "b: meshlab-agent") || u.keptUp("o") && !strings.Contains(log, "b: iperf") {
			u.Errorf("the container has:\n%s", log)
		}
	}, "iperf")
}
