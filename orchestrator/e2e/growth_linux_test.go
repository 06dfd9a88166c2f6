package e2e

import (
	"fmt"
	"io"
	"maps"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// growthCase writes a file for a size. A square mesh is as near to that as a square can be.
type growthCase struct {
	name string
	size int
	file func(size int) string
}

func sideOf(nodes int) int { return int(math.Round(math.Sqrt(float64(nodes)))) }

// lines joins one for each number below a count.
func lines(count int, line func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

// square takes keys of the topology, each after a comma.
func square(nodes int, keys string) string {
	return fmt.Sprintf("topology: {layout: {kind: grid, rows: %d, columns: %[1]d, spacing: 40m}%s}\n", sideOf(nodes), keys)
}

// shortFlows has one of three hops for every five nodes of a square.
func shortFlows(nodes int, keys string) string {
	side := sideOf(nodes)
	return "duration: 1s\nflows:\n" + lines(side*(side/5), func(i int) string {
		from := i%side*side + i/side*5
		return fmt.Sprintf("- {from: n%d, to: n%d, %s}", from, from+3, keys)
	})
}

// town is a square as a map gives it: listed links, no positions, and a gateway for every 25 nodes.
func town(nodes int) string {
	side := sideOf(nodes)
	return "  nodes:\n" + lines(side*side, func(i int) string {
		return fmt.Sprintf("    n%d: {gateway: %t}", i, i%side%5 == 2 && i/side%5 == 2)
	}) + "  links:\n" + lines(side*(side-1), func(i int) string {
		along := i/(side-1)*side + i%(side-1)
		return fmt.Sprintf("  - {between: [n%d, n%d], delivery: 90%%}\n  - {between: [n%d, n%d], delivery: 90%%}", along, along+1, i, i+side)
	})
}

// hamlet has 16 nodes and a gateway.
func hamlet(keys, format string) func(int) string {
	return func(size int) string {
		return "topology: {layout: {kind: grid, rows: 4, columns: 4, spacing: 30m}, gateways: [n0]" + keys + "}\n" + fmt.Sprintf(format, size)
	}
}

const trickle = "rate: 50kbps, arrivals: poisson"

var growthCases = []growthCase{
	{"nodes/udp", 1000, func(n int) string { return square(n, "") + shortFlows(n, trickle) }},
	{"nodes/tcp", 100, func(n int) string { return square(n, "") + shortFlows(n, "transport: tcp, duration: 500ms") }},
	{"nodes/dsr", 225, func(n int) string { return square(n, ", routing: {protocol: dsr}") + shortFlows(n, trickle) }},
	{"nodes/roma", 40, func(n int) string {
		return "topology:\n  defaults: {channels: [36, 40]}\n  routing: {protocol: roma}\n" + town(n) + "warmup: 60s\nduration: 5s\nflows: [{pattern: to-internet, rate: 50kbps}]"
	}},
	{"nodes/town", 900, func(n int) string {
		return "topology:\n" + town(n) + "duration: 1s\nflows: [{pattern: from-internet, rate: 20kbps}]"
	}},
	{"nodes/moving", 625, func(n int) string {
		return square(n, ", defaults: {mobility: {model: random-waypoint, speed: 1m/s}}") + shortFlows(n, trickle)
	}},
	{"nodes/walls", 625, func(n int) string {
		side := sideOf(n)
		walls := lines(n/3, func(i int) string {
			x, y := 3*i%side*40+5, 3*i/side*40
			return fmt.Sprintf("  {from: [%d, %d], to: [%[1]d, %[3]d], loss: 1dB},", x, y-5, y+5)
		})
		return square(n, ", walls: [\n"+walls+"  ]") + shortFlows(n, trickle)
	}},
	{"nodes/one-gateway", 400, func(n int) string {
		return square(n, fmt.Sprintf(", gateways: [n%d]", sideOf(n)/2*(sideOf(n)+1))) + "duration: 1s\nflows: [{pattern: from-internet, rate: 20kbps}]"
	}},
	{"nodes/random-pairs", 400, func(n int) string {
		return square(n, "") + fmt.Sprintf("duration: 1s\nflows: [{pattern: random-pairs, count: %d, rate: 10kbps}]", n/10)
	}},
	{"nodes/one-room", 60, func(n int) string {
		return fmt.Sprintf("topology: {layout: {kind: random, nodes: %d, area: [20, 20]}}\nduration: 1s\nflows: [{from: n0, to: n1, rate: 1Mbps}]", n)
	}},
	{"nodes/star", 900, func(n int) string {
		return fmt.Sprintf("topology:\n  layout: {kind: chain, nodes: %d, spacing: 1m}\n  propagation: none\n  gateways: [n%d]\n  links:\n", n+1, n) +
			lines(n, func(i int) string { return fmt.Sprintf("  - {between: [n%d, n%d], wired: true}", n, i) }) + "duration: 1s\nflows: [{pattern: from-internet, rate: 50kbps}]"
	}},
	{"flows/together", 1000, func(n int) string {
		return square(16, "") + "duration: 2s\nflows:\n" + lines(n, func(i int) string { return fmt.Sprintf("- {from: n%d, to: n0, %s}", 1+i%15, trickle) })
	}},
	{"flows/in-turn", 1400, func(n int) string {
		return square(121, "") + fmt.Sprintf("flows: [{pattern: all-pairs, count: %d, duration: 100ms, gap: 10ms, rate: 300kbps}]", n)
	}},
	{"flows/tcp", 120, func(n int) string {
		return square(36, "") + fmt.Sprintf("flows: [{pattern: all-pairs, count: %d, duration: 50ms, gap: 100ms, transport: tcp}]", n)
	}},
	{"duration/udp", 50, hamlet("", "duration: %ds\ninterval: 20ms\nflows: [{pattern: to-internet, rate: 1Mbps}]")},
	{"duration/tcp", 40, hamlet("", "duration: %ds\ninterval: 20ms\nflows: [{pattern: to-internet, count: 4, transport: tcp}]")},
	{"duration/dsr", 100, hamlet(", routing: {protocol: dsr}, defaults: {mobility: {model: random-waypoint, speed: 10m/s}}",
		"duration: %ds\ninterval: 100ms\nflows: [{pattern: random-pairs, count: 8, rate: 100kbps}]")},
	{"runs/seeds", 100, hamlet("", "seeds: %d\nduration: 100ms\nflows: [{pattern: to-internet, rate: 100kbps}]\nclaims: [{name: c, metric: delay_ms, statistic: median, at_most: 4}]")},
	{"runs/sweep", 100, func(n int) string {
		rates := lines(n, func(i int) string { return fmt.Sprintf("  - %dbps", 100_000+i) })
		return square(16, ", gateways: [n0]") + "duration: 100ms\nflows: [{pattern: to-internet, rate: 1kbps}]\nsweep:\n  flows.0.rate:\n" + rates
	}},
}

// BenchmarkGrowth reports each figure at ten times a size, over that at the size.
func BenchmarkGrowth(b *testing.B) {
	compare := func(name string, size int, figuresAt func(u *user, size int) map[string]float64) {
		b.Run(name, func(b *testing.B) {
			small, large := figuresAt(newUser(b), size), figuresAt(newUser(b), 10*size)
			ratios, absolute := map[string]float64{}, ""
			for _, name := range slices.Sorted(maps.Keys(large)) {
				ratios[name], absolute = large[name]/small[name], absolute+fmt.Sprintf(" %.3g %s", large[name], name)
			}
			b.Logf("at %d:%s", 10*size, absolute)
			report(b, ratios)
		})
	}
	for _, c := range growthCases {
		compare(c.name, c.size, func(u *user, size int) map[string]float64 {
			return u.growthOfExperiment(u.write("e.yaml", c.file(size)))
		})
	}
	compare("survey/nodes", 100, func(u *user, nodes int) map[string]float64 { return u.growthOfSurvey(nodes, 1) })
	compare("survey/seeds", 2, func(u *user, seeds int) map[string]float64 { return u.growthOfSurvey(25, seeds) })
}

func (u *user) growthOfSurvey(nodes, seeds int) map[string]float64 {
	c := u.measure(u.prepare(binary, "survey", u.write("t.yaml", town(nodes)), "--out", "o", "--seeds", fmt.Sprint(seeds), "--jobs", "1"))
	return map[string]float64{"survey-cpu": c.cpu, "survey-MB": c.megabytes}
}

func (u *user) growthOfExperiment(file string) map[string]float64 {
	figures := map[string]float64{}
	for _, args := range [][]string{{"check", file}, {"run", file, "--out", "o", "--jobs", "1"}, {"report", "o"}, {"merge", "o", "--out", "merged"}} {
		c := u.measure(u.prepare(append([]string{binary}, args...)...))
		figures[args[0]+"-cpu"], figures[args[0]+"-MB"] = c.cpu, c.megabytes
	}
	figures["view-cpu"], figures["picture-cpu"], figures["view-MB"] = u.costOfView("o")
	radios := u.table("o/radios.csv")
	figures["frames"], figures["rows"] = sum(radios, "sent_frames")+sum(radios, "retries"), u.rowsIn("o")
	return figures
}

func (u *user) rowsIn(folder string) (rows float64) {
	tables, _ := filepath.Glob(u.path(folder + "/*.csv"))
	for _, table := range tables {
		rows += float64(strings.Count(u.read(filepath.Join(folder, filepath.Base(table))), "\n") - 1)
	}
	return rows
}

// costOfView has the CPU time until the page can show its first picture, and that of each later one.
func (u *user) costOfView(folder string) (opening, picture, megabytes float64) {
	const pictures = 10
	forgetPeakMemory()
	j := u.prepare(binary, "view", folder)
	address := u.serveView(j)
	ask := func(question string) (cpuSoFar float64) {
		answer, err := http.Get(strings.Replace(address, "/?", "/"+question+"&", 1))
		if err != nil || answer.StatusCode != http.StatusOK {
			u.Fatalf("%s: %v, %v", question, answer, err)
		}
		defer answer.Body.Close()
		_, _ = io.Copy(io.Discard, answer.Body)
		var spent unix.Timespec
		_ = unix.ClockGettime(int32(^j.Process.Pid<<3|2), &spent) // as clock_getcpuclockid(3) makes it
		return time.Duration(spent.Nano()).Seconds()
	}
	ask("outline?run=1")
	ask("arrangement?run=1")
	opening = ask("picture?run=1")
	for i := range pictures { // to and fro, over up to an hour
		picture = (ask(fmt.Sprintf("picture?selected=n1&flow=1&time=%g", math.Pow(-0.4, float64(i))*3600)) - opening) / pictures
	}
	_ = j.Process.Signal(os.Interrupt)
	return opening, picture, costOf(u.finish(j, 0).ProcessState).megabytes
}
