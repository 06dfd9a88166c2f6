package e2e

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/run/scene"
)

// The way through b opens only as the direct one is cut, so the cut is sure to hit the flow. With fixed
// neighbours, no packet waits for ARP.
const handOver = `
topology:
  radio: {rate: 24Mbps}
  defaults:
    run: for n in 1 2 3; do ip neighbour replace 10.0.0.$n lladdr 02:00:0a:00:00:0$n dev wlan0; done
  nodes: {a: {}, b: {}, c: {}}
  links: [{between: [a, c], path_loss: 70dB}, {between: [a, b], path_loss: 70dB}]
  routing: {protocol: babeld, interval: 200ms}
clock: real
wait: {for: routes, timeout: 5m}
duration: 15s
flows: [{from: a, to: c, rate: 40kbps, size: 100}]
events:
  - {at: 1s, link: [a, c], cut: true}
  - {at: 1s, link: [b, c], path_loss: 70dB}
`

func TestAnOutageOfBabeldAgreesWithACapture(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.run("run", u.write("e.yaml", handOver), "--set", "capture=c", "--out", "o")
		run, flow := u.table("o/runs.csv")[0], u.table("o/flows.csv")[0]
		begin, capture := run.number("warmup_s"), "o/runs/000/000001.pcapng"
		last, longest := begin, 0.0
		for _, frame := range u.frames(capture, "udp.dstport == 10001 && !icmp && wlan.da == 02:00:0a:00:00:03", "frame.time_epoch") {
			last, longest = frame.number("frame.time_epoch"), max(longest, frame.number("frame.time_epoch")-last)
		}
		longest = 1000 * max(longest, begin+15-last)
		outage := flow.number("outage_ms")
		if t.Logf("outage_ms is %g, and the capture's longest gap %.1f ms", outage, longest); !(outage > 20 && math.Abs(outage-longest) < 100 && run.number("converged_s") > 0) {
			u.Errorf("run %v, flow %v", run, flow)
		}

		// c's capture has every routing frame that it sent, some of them more than once.
		sent := u.frames(capture, "babel && wlan.sa == 02:00:0a:00:00:03 && wlan.fc.retry == 0", "frame.time_epoch")
		sent = slices.DeleteFunc(sent, func(frame record) bool { return frame.number("frame.time_epoch") > begin+15 })
		overhead := u.table("o/overhead.csv")[2]
		if counted := overhead.number("control_frames") + overhead.number("warmup_frames"); counted == 0 || math.Abs(counted-float64(len(sent))) > 2 {
			u.Errorf("c sent %d frames, and its overhead is %v", len(sent), overhead)
		}
		routed := func(via string, after bool) bool {
			return slices.ContainsFunc(u.table("o/changes.csv"), func(c record) bool {
				return c["change"] == "route" && c["node"] == "a" && c["to"] == "c" && c["via"] == via && c.number("time_s") > 0 == after
			})
		}
		if !routed("c", false) || u.keptUp("o") && (!routed("b", true) || outage > 13900) {
			u.Errorf("changes:\n%s", u.read("o/changes.csv"))
		}
		if a := u.replayed("o", "a", 0).Detail; a.Overhead == nil || !slices.ContainsFunc(a.Routes, func(r scene.Route) bool { return r.To == "c" && r.Via == "c" }) {
			u.Errorf("the replay has %+v", a)
		}
	}, "babeld", "tshark", "ip")
}

func TestEventsAndOverheadOnTheShapedMedium(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.run("run", u.write("e.yaml", handOver+"  - {at: 0s, exec: c, run: 'echo $MESHLAB_NODE has $MESHLAB_RADIOS'}"), "--medium", "tc", "--out", "o", "--set", "flows.0.rate=400kbps")
		overhead, flow := u.table("o/overhead.csv")[0], u.table("o/flows.csv")[0]
		// The flow's 7500 datagrams are no overhead.
		if !(overhead.number("warmup_frames") > 0 && overhead.number("control_frames") < 2000) {
			u.Errorf("overhead %v", overhead)
		}
		if u.keptUp("o") {
			if u.contains(u.read("o/runs/000/000001.log"), "c: c has wlan0"); !(flow.number("outage_ms") > 20 && flow.number("outage_ms") < 13900 && overhead.number("control_frames") > 0) {
				u.Errorf("flow %v, overhead %v", flow, overhead)
			}
		}
	}, "babeld", "ip")
}

func TestWaitFollowsTheLinksAndNamesWhatIsMissing(t *testing.T) {
	t.Parallel()
	u, diamond := newLabUser(t, "babeld", "ping"), inRepository("topologies/diamond.yaml")
	u.contains(u.run("up", diamond, "--set", "routing={protocol: static}", "--wait"), "10 pairs")
	relay := u.nextHop("far", "gw")
	u.run("link", "far", relay, "--cut")
	u.refused(1, "far to gw", "wait", "--timeout", "200ms")
	u.run("link", "far", relay, "--reset")
	u.run("fail", "far")
	u.contains(u.run("wait"), "6 pairs")
	u.run("down", diamond)

	u.run("up", diamond, "--set", "routing={protocol: babeld, interval: 200ms}", "--wait")
	relay = u.nextHop("far", "gw")
	u.run("fail", relay)
	u.contains(u.run("wait"), "6 pairs")
	u.awaitPing("far", "internet")
	u.run("down")

	// A daemon that runs, and routes nothing.
	u.refused(1, "gw to far", "up", diamond, "--set", "routing={protocol: daemon, run: sleep 600}", "--wait", "--timeout", "200ms")
}

func TestAnyProgramIsADaemonWithItsOwnFile(t *testing.T) {
	onBothRuntimes(t, func(u *user, runtime string) {
		u.write("lab/babel.conf", `default hello-interval 0.2
redistribute local ip {{.Address}}/32 allow
redistribute local deny
{{if .Gateway}}redistribute ip {{.Internet}}/32 allow{{end}}
`)
		u.run("up", u.write("lab/t.yaml", `
layout: {kind: chain, nodes: 3, spacing: 40m}
gateways: [n0]
defaults: {channels: [36, 44]}
nodes: {n2: {run: [[meshlab, radio]]}}
routing:
  protocol: daemon
  run: babeld -I '' -S /run/babel.state -C 'skip-kernel-setup true' -c $MESHLAB_CONFIG -w $MESHLAB_RADIOS
  config: babel.conf`), "--runtime", runtime, "--wait")
		u.awaitPing("n2", "internet")
		const tell = `echo "$MESHLAB_NODE,$MESHLAB_ADDRESS,$MESHLAB_RADIOS,$MESHLAB_GATEWAY"; cat $MESHLAB_CONFIG; meshlab version`
		u.contains(u.in("n0", "sh", "-c", tell), "n0,10.0.0.1,wlan0 wlan1,true\n", "ip 10.1.0.1/32 allow")
		u.contains(u.in("n2", "sh", "-c", tell), "n2,10.0.0.3,wlan0 wlan1,false\n", "ip 10.0.0.3/32 allow")
		u.eventually("its command has found meshlab", func() bool { return strings.Contains(u.run("logs", "n2"), "airtime busy") })
	}, "babeld", "ping")
}

func TestFRRRoutesToTheInternet(t *testing.T) {
	onBothRuntimes(t, func(u *user, runtime string) {
		// With FRR's own timers each hop takes seconds, and a stall sets it back. So only one is tried with those.
		nodes, routing := "2", "routing={protocol: frr-ospf, interval: 1s}"
		if runtime == "netns" {
			preset := u.tool("cat", inRepository("orchestrator/internal/scenario/daemon/configs/ospfd.conf"))
			u.write("ospfd.conf", strings.Replace(preset, "times 4", "times 600", 1)+" timers throttle lsa all 100\n timers lsa min-arrival 0\n")
			nodes, routing = "4", "routing={protocol: frr-ospf, interval: 1s, config: "+u.path("ospfd.conf")+"}"
		}
		u.run("up", inRepository("topologies/chain.yaml"), "--runtime", runtime, "--set", "layout.nodes="+nodes, "--set", "gateways=[n0]", "--set", routing, "--wait", "--timeout", "10m")
		for _, node := range u.labs()[0].Nodes[1:] {
			u.awaitPing(node.Name, "n0")
			u.awaitPing(node.Name, "internet")
		}
		u.run("down")
		u.expectNothingLeft()
	}, "/usr/lib/frr/ospfd", "ping")
}

func TestBIRDTriesOnlyTheStationsInReach(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "bird", "ip", "ping")
	u.run("up", u.write("t.yaml", `
nodes: {a: {}, b: {}, c: {}, d: {}}
links: [{between: [a, b], path_loss: 70dB}]
routing: {protocol: bird-ospf, interval: 1s, ipv6: true}`), "--wait", "--timeout", "10m")
	if known := u.in("a", "ip", "-4", "neighbour", "show", "nud", "all"); strings.Contains(known, "10.0.0.3") || !strings.Contains(known, "10.0.0.2") {
		t.Errorf("a has the ARP entries:\n%s", known)
	}
	u.run("link", "b", "c", "--path-loss", "70dB")
	u.contains(u.run("wait", "--timeout", "10m"), "6 pairs")
	u.awaitPing("a", "fd00::a00:3")
}

func TestARunEndsWhileBIRDIsSlowToGo(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.script("bird", "trap '' TERM; exec sleep 600")
	u.run("run", u.write("e.yaml", "topology: {nodes: {a: {}}, routing: {protocol: bird-ospf, program: ./bird}}\nclock: real\nduration: 500ms\ndrain: 0s"))
	u.expectNothingLeft()
}

// Debian has no olsrd.
func TestOlsrdIsGivenItsFile(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.script("olsrd", `echo $(cat "$2") "$1" "$3"; exit 1`)
	u.refused(1, `MainIp 10.0.0.1 Hna4 { 10.1.0.1 255.255.255.255 } Interface \"wlan0\" { Ip4Broadcast 255.255.255.255 HelloInterval 2.00`,
		"up", u.write("t.yaml", "nodes: {a: {gateway: true}}\nrouting: {protocol: olsrd, program: ./olsrd}"))
	u.refused(1, "Debian has no package", "up", "t.yaml", "--set", "routing.program=./missing")
}

func TestBatmanAdvUnderQEMU(t *testing.T) {
	t.Parallel()
	u := newGuest(t)
	u.write("root/ring.yaml", `
topology:
  radio: {rate: 54Mbps}
  nodes: {gw: {gateway: true}, a1: {}, a2: {}, far: {}, b2: {}, b1: {}}
  links:
    - {between: [gw, a1], path_loss: &loss 60dB}
    - {between: [a1, a2], path_loss: *loss}
    - {between: [a2, far], path_loss: *loss}
    - {between: [gw, b1], path_loss: *loss}
    - {between: [b1, b2], path_loss: *loss}
    - {between: [b2, far], path_loss: *loss}
  routing: {protocol: batman-adv, interval: 400ms}`)
	u.write("root/chain.yaml", `
topology:
  layout: {kind: chain, nodes: 4, spacing: 40m}
  gateways: [n0]
  routing: {protocol: batman-adv, algorithm: v, interval: 400ms}
clock: real
wait: {for: flows, timeout: 5m}
duration: 2s
flows: [{from: n3, to: internet, transport: ping, interval: 100ms, ipv6: true}]`)
	console := u.boot(`
reach() { /meshlab exec far -- sh -c 'for try in $(seq 200); do ping -c 1 -W 1 internet && exit; sleep 0.2; done; exit 1' >/dev/null; }
relay() { /meshlab status far --format json | grep -A 1 '"to": "gw"' | grep -o '[ab]2'; }
/meshlab up ring.yaml --wait --timeout 5m
reach
first=$(relay) && /meshlab fail $first
/meshlab wait --timeout 5m
reach
echo "went from $first to $(relay)."
/meshlab down
/meshlab run chain.yaml --out o >/dev/null
for table in runs flows changes overhead; do echo "<$table>"; cat o/$table.csv; echo "</>"; done`)
	if !regexp.MustCompile(`(?s)21 pairs.*15 pairs.*went from (a2 to b2|b2 to a2)\..*<overhead>`).MatchString(console) {
		t.Fatalf("the guest said:\n%s", console)
	}
	table := func(name string) []record {
		return parseTable(t, regexp.MustCompile(`(?s)<` + name + `>\s*(.*?)</>`).FindStringSubmatch(console)[1])
	}
	run := table("runs")[0]
	routed := slices.ContainsFunc(table("changes"), func(c record) bool { return c["node"] == "n3" && c["to"] == "n0" && c["via"] == "n2" })
	if !(run.number("converged_s") > 0 && table("overhead")[0].number("warmup_frames") > 0 && routed && (table("flows")[0].number("received_packets") > 0 || run["sound"] == "false")) {
		t.Errorf("with BATMAN V the guest said:\n%s", console)
	}
}

func TestAProgramReadsItsNeighboursSignalRateAndRetries(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping")
	u.run("up", u.write("t.yaml", `
radio: {rate: 24Mbps, tx_power: 16dBm}
nodes: {a: {}, b: {}, c: {}, away: {}}
links: [{between: [a, b], path_loss: 70dB}, {from: a, to: b, delivery: 50%}, {between: [a, c], path_loss: 80dB}]`))
	u.in("a", "sh", "-c", "ping -q -c 40 -i 0.01 -s 1400 -w 100 b")
	var reply control.Reply
	if err := json.Unmarshal([]byte(u.in("a", "meshlab", "stations", "--format", "json")), &reply); err != nil || len(reply.Stations) != 2 {
		t.Fatalf("%+v, %v", reply.Stations, err)
	}
	if b, c := reply.Stations[0], reply.Stations[1]; b.Signal != -54 || b.SendRate != 24 || b.Sent < 40 || b.Retries < 5 || b.Received < 40 || c.Signal != -64 || c.Sent != 0 {
		t.Errorf("%+v with %+v, and %+v", b, b.Counts, c)
	}
	u.contains(u.run("stations", "c", "--format", "iw"), "Station 02:00:0a:00:00:01 (on wlan0)\n", "\tsignal:  \t-64 dBm\n", "\ttx retries:\t0\n")
}

func TestAChangedMACAddressWorks(t *testing.T) {
	t.Parallel()
	for _, medium := range []string{"wifi", "tc"} {
		for _, protocol := range []string{"static", "none"} {
			u := newLabUser(t, "ping", "ip")
			u.run("up", u.write("t.yaml", "nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}"), "--medium", medium, "--set", "routing={ipv6: true, protocol: "+protocol+"}")
			u.awaitPing("a", "10.0.0.2")
			for mac, change := range map[string]string{
				"02:11:22:33:44:55": "ip link set wlan0 address $0",
				"02:aa:bb:cc:dd:ee": "ip link set wlan0 down; ip link set wlan0 address $0; ip link set wlan0 up",
			} {
				u.in("b", "sh", "-ec", change, mac)
				u.awaitPing("a", "10.0.0.2")
				u.awaitPing("b", "fd00::a00:1")
				u.eventually("the others see the new address", func() bool {
					return u.pings("a", "10.0.0.2") && strings.Contains(u.in("a", "ip", "-4", "neighbour"), mac) && u.node("b").Radios[0].MAC == mac
				})
			}
			u.run("down")
		}
	}
}

// Built-in flows over these routes are carried in the model's time, however late the machine is.
func TestFlowsGoOverIPv6(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.write("e.yaml", `
topology: {radio: {rate: 12Mbps}, layout: {kind: chain, nodes: 3, spacing: 30m}, gateways: [n0]}
clock: real
wait: routes
duration: 1s
capture: true
flows:
  - {from: n2, to: internet, rate: 200kbps, size: 2000, ipv6: true}
  - {from: internet, to: n2, transport: ping, interval: 50ms, ipv6: true}
  - {from: internet, to: n2, transport: tcp, ipv6: true}
  - {from: n2, to: n0, rate: 100kbps}`)
		for _, protocol := range []string{"static", "aodv"} {
			u.run("run", "e.yaml", "--out", protocol, "--set", "topology.routing.protocol="+protocol)
			for _, flow := range u.table(protocol + "/flows.csv") {
				if flow["hops"] != "2" || !(flow.number("received_packets") > 0) {
					u.Errorf("%s: flow %v", protocol, flow)
				}
			}
		}
		u.contains(u.tool("tshark", "-n", "-r", "static/runs/000/000001.pcapng", "-Y", "udp && !ip", "-T", "fields", "-e", "ipv6.dst"), "fd00::a01:1")

		u.run("run", "e.yaml", "--out", "tools", "--set", "capture=false", "--set", "duration=2s", "--set",
			"flows=[{from: n1, to: n0, transport: tcp, tool: iperf3, ipv6: true}, {from: n1, to: n0, rate: 100kbps, tool: iperf2, ipv6: true}]")
		for _, flow := range u.table("tools/flows.csv") {
			if u.keptUp("tools") && (flow["hops"] != "1" || !(flow.number("received_packets") > 0)) {
				u.Errorf("flow %v", flow)
			}
		}
	}, "tshark", "iperf3", "iperf")
}

func TestAFlowCanBeAPairOfCommands(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		u.run("run", "--out", "o", u.write("e.yaml", `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}}
clock: real
duration: 4s
flows:
  - {from: a, to: b, server: "sleep 0.5; exec iperf3 -s -1 -p $MESHLAB_PORT", client: "iperf3 -c $MESHLAB_PEER -p $MESHLAB_PORT -n 10K -l 1K"}
  - {from: a, to: b, server: "exit 4", client: "echo no luck with $MESHLAB_PEER; exit 7"}
  - {from: b, to: a, server: sleep 600, client: [no-such-client]}
  - {from: b, to: a, client: [sleep, 600], duration: 1s}
  - {from: a, to: b, rate: 100kbps}`))
		var exits []string
		for _, flow := range u.table("o/flows.csv") {
			exits = append(exits, flow["client_exit"]+"/"+flow["server_exit"])
		}
		run := u.table("o/runs.csv")[0]
		if exits[2] != "127/" || exits[4] != "/" || run["sound"] != "false" || u.keptUp("o") && strings.Join(exits, " ") != "0/0 7/4 127/ 130/ /" {
			u.Errorf("the exit codes are %q, and the run %v", exits, run)
		}
		if u.keptUp("o") {
			u.contains(run["problem"], "no luck with 10.0.0.2", "exit status 4", "no-such-client", "its flow's time was up")
		}
		u.near("the total, which the commands have no part in", u.table("o/summary.csv")[0].number("mean"), u.table("o/flows.csv")[4].number("goodput_mbps"), 0.001)
		u.expectNothingLeft()
	}, "iperf3")
}

func TestUpAndDownTakeAnExperimentsFile(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.write("t.yaml", "name: mesh\nnodes: {a: {}}")
	u.write("e.yaml", "topology: t.yaml\nduration: 1s")
	u.contains(u.run("up", "e.yaml", "--set", "name=one"), "The lab one is up")
	u.run("up", "e.yaml")
	u.run("up", "t.yaml", "--set", "name=two")
	u.refused(2, "several labs were started from e.yaml (mesh, one)", "down", "e.yaml")
	u.run("down", "mesh")
	u.tool("rm", "e.yaml")
	u.contains(u.run("down", "./e.yaml"), "The lab one is down")
	if labs := u.labs(); len(labs) != 1 || labs[0].Name != "two" {
		t.Errorf("labs: %+v", labs)
	}
}

func TestTheManualsCIJobPassesAndFails(t *testing.T) {
	t.Parallel()
	measure(t, func(u *user) {
		page := u.tool("cat", inRepository("docs/ci.md"))
		u.write("mesh.yaml", regexp.MustCompile("(?s)```yaml\n(.*?)```").FindStringSubmatch(page)[1])
		job := strings.Fields(regexp.MustCompile(`(?m)^meshlab (run .*)`).FindStringSubmatch(page)[1])
		u.tool("sh", "-c", `cp "$(command -v babeld)" .`)
		if code := u.start(job...).wait(); code != 0 && u.keptUp("results") {
			u.Errorf("the job ended with %d:\n%s", code, u.read("results/junit.xml"))
		}
		u.script("babeld", "exec sleep 600")
		u.finish(u.start(append(job, "--set", "duration=15.5s")...), 1)
		if outcomes := u.junit("results/junit.xml"); outcomes["A cut costs less than 10 s"] != "failed" {
			u.Errorf("a daemon that does nothing gives %v", outcomes)
		}
	}, "babeld", "ip")
}
