package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// newDaemonUser needs no lab, so nothing that it does depends on the machine's pace.
func newDaemonUser(t testing.TB, tools ...string) *user {
	t.Helper()
	needRoot(t)
	needTools(t, tools...)
	return newUser(t)
}

func (u *user) compile(name string) {
	u.Helper()
	u.tool("gcc", "-pthread", "-o", name, inRepository("orchestrator/e2e/testdata/virtual/"+name+".c"))
}

// logs returns those of a folder's runs, in order.
func (u *user) logs(out string) (logs []string) {
	files, _ := filepath.Glob(u.path(out + "/runs/*/*.log"))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		logs = append(logs, string(text))
	}
	return logs
}

func (u *user) expectSound(out string) {
	u.Helper()
	for _, run := range u.table(out + "/runs.csv") {
		if run["sound"] != "true" {
			u.Errorf("%v\n%.3000s", run, u.logs(out))
		}
	}
}

const twoNodes = "topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}, routing: {protocol: daemon, run: %q}}\n"

func TestCallsFollowTheModelAndTheSeed(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "gcc")
	u.compile("calls")
	u.write("e.yaml", fmt.Sprintf(twoNodes, "./calls 100000 5 && sleep 1d")+"duration: 2h\nseeds: 2")
	u.run("run", "e.yaml", "--out", "first", "--jobs", "2")
	u.run("run", "e.yaml", "--out", "again", "--jobs", "1")
	u.expectSound("first")
	logs := u.logs("first")
	if !slices.Equal(logs, u.logs("again")) {
		t.Errorf("the logs differ:\n%s\n%s", logs, u.logs("again"))
	}
	drawn := map[string]bool{}
	for _, log := range logs {
		u.contains(log, "a: all checked", "b: all checked")
		for _, line := range regexp.MustCompile(`a: chance: (.* .*)`).FindAllStringSubmatch(log, -1) {
			for _, value := range strings.Fields(line[1]) {
				drawn[value] = true
			}
		}
	}
	if len(drawn) != 2*8 {
		t.Errorf("two seeds should draw eight values each, all different: %v", drawn)
	}
}

func TestADaemonInGoRepeats(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t)
	u.tool("env", "CGO_ENABLED=0", "go", "build", "-o", "gopher", inRepository("orchestrator/e2e/testdata/virtual/gopher.go"))
	u.run("run", u.write("e.yaml", fmt.Sprintf(twoNodes, "./gopher")+"duration: 5m"), "--out", "o", "--twice")
	u.expectSound("o")
	if log := u.logs("o")[0]; !regexp.MustCompile(`(?m)^240\.0\d+ a: 00:04:00 heard \d+ from 10.0.0.2$`).MatchString(log) {
		t.Errorf("the log lacks the fourth minute:\n%s", log)
	}
}

// restless has loss, a node that moves, one that fails and comes back, and TCP.
const restless = `
topology:
  radio: {rate: 12Mbps}
  nodes:
    gw: {at: [0, 0], gateway: true}
    left: {at: [40, 15]}
    right: {at: [40, -15]}
    far: {at: [80, 0]}
    walker: {at: [-20, 0], mobility: {waypoints: [{at: [40, 50], speed: 3m/s}]}}
  propagation: {model: range, range: 50m}
  links: [{between: [gw, right], delivery: 85%}]
  routing: {interval: 1s}
wait: {for: routes, timeout: 2m}
duration: 40s
capture: true
sweep: {topology.routing.protocol: [babeld, batmand, bird-ospf, frr-ospf]}
flows:
  - {from: far, to: internet, rate: 20kbps, size: 250}
  - {from: far, to: gw, transport: tcp, duration: 1s}
  - {from: internet, to: far, transport: tcp, start: 38s, duration: 1s}
  - {from: walker, to: far, transport: ping}
events:
  - {at: 5s, fail: left}
  - {at: 15s, restore: left}`

func TestDaemonsRepeatInVirtualTime(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "babeld", "batmand", "bird", "vtysh", "tshark")
	u.run("run", u.write("e.yaml", restless), "--out", "first", "--jobs", "1")
	u.run("run", "e.yaml", "--out", "again", "--jobs", "4")
	u.expectSound("first")
	u.sameTables("first", "again")
	captures, _ := filepath.Glob(u.path("first/runs/*/*.pcapng"))
	for _, capture := range captures {
		u.tool("cmp", capture, strings.Replace(capture, "/first/", "/again/", 1))
	}
	u.contains(u.tool("tshark", "-r", captures[0], "-q", "-z", "io,phs"), "babel", "arp", "tcp")
	for _, f := range u.table("first/flows.csv") {
		if f.number("received") == 0 || f["flow"] == "2" && (f["hops"] != "2" || f.number("goodput_mbps") < 1) {
			t.Errorf("%v", f)
		}
	}
	u.contains(u.read("first/changes.csv"), ",far,route,,36,internet,")
	u.contains(u.read("first/manifest.json"), `"babeld": {`)
	u.expectNothingLeft()
}

func TestCommandsRunBesideADaemonInVirtualTime(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "babeld", "ping", "ip")
	u.run("run", "--out", "o", "--twice", u.write("e.yaml", `
topology:
  layout: {kind: chain, nodes: 3, spacing: 40m}
  gateways: [n0]
  links: [{between: [n0, n1], wired: true, delay: 100ms}]
  defaults: {run: "trap 'echo leaving; exit' TERM; date +%T; sleep 1h & wait"}
  routing: {protocol: babeld, interval: 1s}
warmup: 1m
duration: 2m
flows:
  - {from: n2, to: internet, rate: 20kbps, ipv6: true, duration: 10s}
  - {from: internet, to: n2, transport: ping, ipv6: true, duration: 10s}
  - {from: n2, to: n0, transport: tcp, ipv6: true, start: 10s, duration: 2s}
events:
  - {at: 20s, exec: n2, run: ping -c 2 -s 3000 internet}
  - {at: 30s, fail: n2}
  - {at: 90s, restore: n2}
  - {at: 100s, exec: n1, run: ip route get 10.0.0.3}`))
	u.expectSound("o")
	u.contains(u.logs("o")[0], "n2: 00:00:00", "n2: leaving", "n2: 00:02:30", "2 packets transmitted, 2 received", "time=2", "n1: 10.0.0.3 via 10.0.0.3 dev wlan0")
	for _, f := range u.table("o/flows.csv") {
		if f.number("delivery_ratio") < 0.9 || f["hops"] != "2" && f["hops"] != "3" {
			t.Errorf("%v", f)
		}
	}
}

func TestNeighboursAreResolvedInModelTime(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "tshark")
	u.run("run", "--out", "o", "--capture", u.write("e.yaml", fmt.Sprintf(twoNodes, "sleep 1d")+`
duration: 5m
flows: [{from: a, to: b, rate: 8kbps, size: 100}]
events: [{at: 100s, link: [a, b], cut: true}, {at: 200s, link: [a, b], reset: true}]`))
	capture, _ := filepath.Glob(u.path("o/runs/*/*.pcapng"))
	count := func(filter string) int {
		return strings.Count(u.tool("tshark", "-r", capture[0], "-Y", "wlan.fc.retry == 0 && "+filter), "\n")
	}
	// An entry is confirmed every 20 to 50 s. Once that fails, nothing but a request a second is sent.
	confirmed, sent, asked := count("arp.opcode == 1 && frame.time_epoch < 100"), count("udp && frame.time_epoch > 155 && frame.time_epoch < 200"), count("arp && frame.time_epoch > 160 && frame.time_epoch < 200")
	if confirmed < 3 || confirmed > 6 || sent != 0 || asked < 38 || asked > 41 {
		t.Errorf("%d requests before the cut; long after it, %d datagrams and %d requests", confirmed, sent, asked)
	}
	u.near("outage", u.table("o/flows.csv")[0].number("outage_ms"), 100_000, 0.03)
}

// The kernel would send a few errors in each second of real time.
func TestARelayWithoutARouteSendsNothingByTheRealClock(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "tshark", "ip")
	u.run("run", "--out", "o", "--capture", u.write("e.yaml", `
topology: {layout: {kind: chain, nodes: 3, spacing: 10m}, routing: {protocol: daemon, run: sleep 1d}}
duration: 3s
flows: [{from: n0, to: n2, rate: 200kbps, start: 1s}, {from: n0, to: n2, rate: 200kbps, start: 1s, ipv6: true}]
events:
  - {at: 0s, exec: n0, run: "ip route add 10.0.0.3 via 10.0.0.2 && ip route add fd00::a00:3 via fd00::a00:2"}
  - {at: 0s, exec: n1, run: "ip route add unreachable 10.0.0.3 && ip route add unreachable fd00::a00:3"}`))
	u.expectSound("o")
	capture, _ := filepath.Glob(u.path("o/runs/*/*.pcapng"))
	frames := u.tool("tshark", "-r", capture[0], "-o", "udp.check_checksum:true", "-Y", "udp.checksum.status != 0 || icmp || icmpv6")
	if u.contains(frames, "10.0.0.1 → 10.0.0.3", "fd00::a00:1 → fd00::a00:3", "Neighbor Advertisement"); strings.Contains(strings.ToLower(frames), "unreachable") {
		t.Errorf("the relay has complained:\n%.2000s", frames)
	}
}

func TestWhatVirtualTimeDoesNotCoverIsNamed(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t, "gcc")
	u.compile("trouble")
	cases := [][2]string{
		{"./trouble tcp", "trouble calls connect for the kernel's TCP"},
		{"./trouble clock", "trouble calls clock_gettime with the unknown clock 99"},
		{"./trouble uring", "trouble calls io_uring_setup"},
		{"./trouble spin", "s into the run, trouble spins"},
		{"mkfifo /run/f; cat /run/f", "cat is blocked in openat"},
		{"cat /proc/stat; sleep 1d", "cat reads /proc/stat"},
		{"sleep 2; echo alas; exit 3", `ended (exit status 3); its last line was "alas"`},
		{"./trouble counter", "two runs of this seed differ: frame 5 was 36 bytes from a to b at 1.0"},
	}
	text := fmt.Sprintf(twoNodes, "") + "duration: 5s\nvariants:\n"
	for i, c := range cases {
		text += fmt.Sprintf("  v%d: {topology.routing.run: %q}\n", i, "[ $MESHLAB_NODE = a ] || exec sleep 1d; "+c[0])
	}
	u.refused(1, "3 of 8 runs failed", "run", u.write("e.yaml", text), "--out", "o", "--jobs", "4")
	runs := u.table("o/runs.csv")
	u.run("run", "e.yaml", "--out", "twice", "--shard", "8/8", "--twice")
	runs[7] = u.table("twice/runs.csv")[0]
	for i, c := range cases {
		if runs[i]["sound"] != "false" || !strings.Contains(runs[i]["problem"], c[1]) {
			t.Errorf("%s: %v", c[0], runs[i])
		}
	}
	u.expectNothingLeft()
}

func TestKillingMeshlabLeavesNoDaemon(t *testing.T) {
	t.Parallel()
	u := newDaemonUser(t)
	u.write("e.yaml", fmt.Sprintf(twoNodes, "trap '' TERM; setsid sleep 1d & while sleep 1; do :; done")+"duration: 24h\nseeds: 2")
	for _, processes := range []int{2, 4, 8} {
		j := u.start("run", "e.yaml", "--jobs", "2")
		u.eventually("the daemons start", func() bool { return len(u.leftovers()) >= processes })
		_ = j.Process.Signal(syscall.SIGKILL)
		j.wait()
		u.eventually("nothing is left", func() bool { return u.leftovers() == nil })
	}
}

func BenchmarkBabeldInVirtualTime(b *testing.B) {
	for side, length := range map[int]time.Duration{5: time.Hour, 10: 10 * time.Minute} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			u, began := newDaemonUser(b, "babeld"), time.Now()
			j := u.finish(u.start("run", "--out", "o", u.write("e.yaml", fmt.Sprintf(`
topology: {layout: {kind: grid, rows: %d, columns: %[1]d, spacing: 40m}, routing: {protocol: babeld}}
duration: %.0fs
flows: [{pattern: end-to-end, transport: ping}]`, side, length.Seconds()))), 0)
			report(b, map[string]float64{
				"x-real-time": float64(length) / float64(time.Since(began)), "x-by-cpu": float64(length) / float64(j.ProcessState.UserTime()+j.ProcessState.SystemTime()),
				"converged-s": u.table("o/runs.csv")[0].number("converged_s"), "delivery": u.table("o/flows.csv")[0].number("delivery_ratio"),
			})
		})
	}
}
