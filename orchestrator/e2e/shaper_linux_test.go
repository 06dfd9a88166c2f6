package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

var onTC = []string{"--clock", "real", "--medium", "tc", "--set", "seeds=1"}

var shapedCases = []string{"link-a6", "link-a54", "crowd-2", "chain-2", "chain-3-close", "chain-4-channels-2"}

func TestShapedMediumAgreesWithNS3(t *testing.T) {
	// Not in parallel: the kernel's queues run on the real clock, and cannot make up for a busy machine.
	u, expected := newLabUser(t), ns3Flows(t)
	goodput := func(name string) []record {
		return u.results(referenceCase(name), append(onTC, "--set", "duration=3s")...)
	}
	totals := map[string]float64{}
	for _, name := range shapedCases {
		totals[name] = sum(goodput(name), "goodput_mbps")
		u.near(name, totals[name], sum(expected[name], "goodput_mbps"), 0.15)
	}
	if hidden := sum(goodput("hidden"), "goodput_mbps"); !(hidden > 0 && hidden < totals["crowd-2"]/2) {
		t.Errorf("hidden senders carry %g, and those in range %g", hidden, totals["crowd-2"])
	}
	if flows := goodput("hidden-strong-weak"); !(flows[0].number("goodput_mbps") > 1.3*flows[1].number("goodput_mbps")) {
		t.Errorf("the stronger sender does not win: %v", flows)
	}
	u.expectNothingLeft()
}

func TestShapedMediumLosesFramesAndYieldsToForeignLoad(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	flows := u.results(u.write("e.yaml", `
topology:
  radio: {rate: 54Mbps}
  nodes: {a: {}, b: {}, c: {}, d: {channels: [40], radio: &slow {rate: 6Mbps}}, e: {channels: [40], radio: *slow}}
  interferers: {oven: {channel: 40, load: 50%, kind: noise}}
  links:
    - {between: [a, b], path_loss: 60dB}
    - {from: a, to: b, delivery: 20%}
    - {between: [d, e], path_loss: 60dB}
    - {from: oven, to: d, path_loss: 90dB}
  routing: {protocol: none}
warmup: 1s
duration: 5s
flows:
  - {from: a, to: b, rate: 1Mbps, size: 1472, broadcast: true}
  - {from: a, to: b, rate: 1Mbps, size: 1472, lead: 1s}
  - {from: a, to: c, rate: 100kbps, broadcast: true}
  - {from: d, to: e, rate: 6Mbps, lead: 1s}`), onTC...)
	u.near("broadcasts", flows[0].number("delivery_ratio"), 0.2, 0.45)
	u.near("unicast, with seven attempts", flows[1].number("delivery_ratio"), 0.79, 0.15)
	u.near("broadcasts out of range", flows[2].number("received_packets"), 0, 0)
	u.near("goodput beside foreign load", flows[3].number("goodput_mbps"), 2.6, 0.25)
}

func TestBuiltInProtocolsRunOnTheShapedMedium(t *testing.T) {
	t.Parallel()
	for _, routing := range []string{"dv, interval: 200ms", "roma, interval: 500ms", "m-rnr, interval: 200ms", "hyacinth, advertise_interval: 1s, hello_interval: 200ms", "aodv-alarm", "dsr", "mcr"} {
		t.Run(routing, func(t *testing.T) {
			t.Parallel()
			u := newLabUser(t, "ping")
			u.run("up", inRepository("topologies/chain.yaml"), "--medium", "tc", "--set", "layout.nodes=3", "--set", "gateways=[n0]",
				"--set", "defaults.channels=[40, 11]", "--set", "routing={protocol: "+routing+"}")
			u.awaitPing("n2", "n0")
			u.run("fail", "n1")
			if u.pings("n2", "n0") {
				t.Error("the ends of the chain hear each other")
			}
		})
	}
}

func TestShapedMediumRefusesWhatItCannotDo(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.refused(2, "runs in real time", "run", u.write("e.yaml", small), "--medium", "tc")
	u.refused(2, "no 802.11 frames", append([]string{"run", "e.yaml", "--capture"}, onTC...)...)
	u.upPair("--medium", "tc")
	u.refused(2, "no 802.11 frames", "capture")
}

func TestBabeldConvergesOnTwoHundredShapedNodes(t *testing.T) {
	// Not in parallel: it takes both cores.
	u := newLabUser(t, "babeld", "ping")
	u.run("up", u.write("t.yaml", `
radio: {rate: 24Mbps, broadcast_rate: 24Mbps}
propagation: {model: range, range: 150m, interference_range: 150m}
layout: {kind: grid, rows: 10, columns: 20, spacing: 100m}
routing: {protocol: babeld, interval: 2s}`), "--medium", "tc")
	u.awaitAllRoutes(200)
	u.run("down")
	u.expectNothingLeft()
}

// The machine's own kernel may have no netem, so this boots one that has.
func TestNetemUnderQEMU(t *testing.T) {
	t.Parallel()
	needTools(t, "qemu-system-x86_64", "cpio")
	cache, _ := os.UserCacheDir()
	guest := filepath.Join(cache, "meshlab", "guest")
	if _, err := os.Stat(guest); err != nil || runtime.GOARCH != "amd64" {
		lack(t, `the kernel that "make tools" unpacks on amd64`)
	}
	u := newUser(t)
	u.write("root/slow.yaml", "radio: {standard: 802.11b, rate: 1Mbps}\ndefaults: {channels: [1]}\nnodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}")
	u.write("root/lossy.yaml", `
topology:
  radio: {rate: 54Mbps}
  nodes: {a: {}, b: {}}
  links: [{between: [a, b], path_loss: 60dB}, {from: a, to: b, delivery: 20%}]
duration: 6s
flows:
  - {from: a, to: b, rate: 800kbps, size: 1472, broadcast: true}
  - {from: a, to: b, rate: 800kbps, size: 1472}`)
	u.write("root/test", `
/meshlab up slow.yaml --medium tc
/meshlab exec a -- ping -c 20 -i 0.1 -s 1472 b
/meshlab down
/meshlab run lossy.yaml --clock real --medium tc --out o
sed 's/^/CSV /' o/flows.csv`)
	u.tool("cp", binary, "root/meshlab")
	console := strings.ReplaceAll(u.tool("sh", inRepository("orchestrator/e2e/testdata/guest.sh"), guest), "\r", "")
	var table string
	for line := range strings.Lines(console) {
		if row, ok := strings.CutPrefix(line, "CSV "); ok {
			table += row
		}
	}
	trip := regexp.MustCompile(`min/avg/max = ([\d.]+)`).FindStringSubmatch(console)
	if trip == nil || table == "" || strings.Contains(console, "no netem") {
		t.Fatalf("the guest said:\n%s", console)
	}
	// Each way: DIFS, half the window, 1536 bytes at 1 Mbit/s with the preamble, SIFS and the ACK.
	flows, shortest := parseTable(t, table), record{"ms": trip[1]}.number("ms")
	u.near("the shortest round trip in ms", shortest, 2*(0.05+0.31+12.48+0.01+0.304), 0.2)
	u.near("the delivery of broadcasts", flows[0].number("delivery_ratio"), 0.2, 0.45)
	u.near("that of unicast, with seven attempts", flows[1].number("delivery_ratio"), 0.79, 0.15)
	t.Logf("round trip %g ms; delivery %s and %s", shortest, flows[0]["delivery_ratio"], flows[1]["delivery_ratio"])
}
