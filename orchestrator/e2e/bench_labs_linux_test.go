package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"meshlab/orchestrator/internal/lab/control"
)

// cpuOf returns the seconds that a process's threads have run.
func cpuOf(pid int) (seconds float64) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, path := range threads {
		var nanoseconds float64
		text, _ := os.ReadFile(path)
		_, _ = fmt.Sscan(string(text), &nanoseconds)
		seconds += nanoseconds / 1e9
	}
	return seconds
}

// megabytesOf reads a line such as Pss from a process's memory totals.
func megabytesOf(pid int, kind string) (kilobytes float64) {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/smaps_rollup", pid))
	_, rest, _ := strings.Cut(string(text), "\n"+kind+":")
	_, _ = fmt.Sscan(rest, &kilobytes)
	return kilobytes / 1024
}

// coresOf returns the share of a core that a process takes during some work.
func coresOf(pid int, work func()) float64 {
	before, began := cpuOf(pid), time.Now()
	work()
	return (cpuOf(pid) - before) / time.Since(began).Seconds()
}

func (u *user) emulator() *control.EmulatorStatus { return u.labs()[0].Emulator }

func oneIf(holds bool) float64 { return map[bool]float64{true: 1}[holds] }

const crowd24 = "radio: {rate: 54Mbps}\npropagation: {model: fixed, path_loss: 60dB}\nlayout: {kind: chain, nodes: 24, spacing: 1m}"

func BenchmarkSaturatedLinkAmongIdleNodes(b *testing.B) {
	for _, medium := range []string{"wifi", "tc"} {
		b.Run(medium, func(b *testing.B) {
			u, began := newLabUser(b, "iperf3", "ping"), time.Now()
			u.run("up", u.write("t.yaml", crowd24), "--medium", medium)
			u.in("n0", "ping", "-c", "1", "n23")
			ready, pid := time.Since(began), u.labs()[0].PID
			time.Sleep(2 * time.Second)
			idle := coresOf(pid, func() { time.Sleep(3 * time.Second) })
			var goodput float64
			busy := coresOf(pid, func() { goodput = u.iperf3("n0", "n1", "-u", "-b", "35M", "-l", "1300", "-t", "10") })
			report(b, map[string]float64{"s-to-ping": ready.Seconds(), "idle-cores": idle, "busy-cores": busy, "Mbit/s": goodput, "late-p99-ms": u.emulator().LateP99})
		})
	}
}

// awaitAllRoutes returns once every node has a route to every other. Asking is costly, so it first waits for a ping across.
func (u *user) awaitAllRoutes(count int) {
	u.Helper()
	u.awaitPing("n0", fmt.Sprint("n", count-1))
	u.eventually("every node has a route to every other", func() bool {
		time.Sleep(time.Second)
		nodes := u.labs()[0].Nodes
		return len(nodes) == count && !slices.ContainsFunc(nodes, func(n control.NodeStatus) bool { return len(n.Routes) < count-1 })
	})
}

func BenchmarkBabeldInALab(b *testing.B) {
	for _, c := range []struct {
		medium string
		rows   int
	}{{"wifi", 10}, {"tc", 10}, {"wifi", 16}} {
		b.Run(fmt.Sprint(c.medium, "-", 25*c.rows), func(b *testing.B) {
			u, began := newLabUser(b, "babeld", "ping"), time.Now()
			u.run("up", u.write("t.yaml", fmt.Sprintf("layout: {kind: grid, rows: %d, columns: 25, spacing: 40m}\nrouting: {protocol: babeld}", c.rows)), "--medium", c.medium)
			up := time.Since(began)
			u.awaitAllRoutes(25 * c.rows)
			converged, e := time.Since(began), u.emulator()
			cores := coresOf(u.labs()[0].PID, func() { time.Sleep(10 * time.Second) })
			report(b, map[string]float64{"s-to-up": up.Seconds(), "s-to-routes": converged.Seconds(), "kept-up": oneIf(e.KeptUp), "late-p99-ms": e.LateP99, "cores": cores})
		})
	}
}

func BenchmarkMemoryOfAnAgent(b *testing.B) {
	u := newLabUser(b)
	u.run("up", inRepository("topologies/roma.yaml"))
	time.Sleep(45 * time.Second)
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", u.labs()[0].PID))
	var total, agents float64
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(text)) {
			pid, _ := strconv.Atoi(child)
			total, agents = total+megabytesOf(pid, "Pss"), agents+1
		}
	}
	report(b, map[string]float64{"agents": agents, "PSS-MB": total / agents})
}

// machineBusy returns the seconds that all cores have worked, in the kernel too.
func machineBusy() float64 {
	var user, nice, system, idle, waiting, hard, soft float64
	text, _ := os.ReadFile("/proc/stat")
	_, _ = fmt.Sscanf(string(text), "cpu %g %g %g %g %g %g %g", &user, &nice, &system, &idle, &waiting, &hard, &soft)
	return (user + nice + system + hard + soft) / 100
}

func BenchmarkMedia(b *testing.B) {
	for _, name := range append(shapedCases, "hidden", "hidden-strong-weak") {
		b.Run(name, func(b *testing.B) {
			u, figures := newLabUser(b), map[string]float64{"ns3-Mbit/s": sum(ns3Flows(b)[name], "goodput_mbps")}
			for _, medium := range []string{"wifi", "tc"} {
				before := machineBusy()
				c := u.costOfRun(1, referenceCase(name), "--clock", "real", "--medium", medium, "--set", "seeds=1", "--set", "duration=10s")
				figures[medium+"-cores"], figures[medium+"-Mbit/s"] = (machineBusy()-before)/c.wall, sum(u.table("o/flows.csv"), "goodput_mbps")
			}
			report(b, figures)
		})
	}
}

// BenchmarkFramesThroughAgents has probes that many nodes hear.
func BenchmarkFramesThroughAgents(b *testing.B) {
	for _, rows := range []int{3, 6, 8} {
		b.Run(fmt.Sprint(8*rows), func(b *testing.B) {
			const seconds = 20
			u := newLabUser(b)
			c := u.costOfRun(1, u.write("e.yaml", fmt.Sprintf(`
topology:
  layout: {kind: grid, rows: %d, columns: 8, spacing: 5m}
  defaults: {channels: [40, 6]}
  routing: {protocol: roma-identical, interval: 500ms, probes: 100}
clock: real
duration: %ds
drain: 0s`, rows, seconds)))
			radios := u.table("o/radios.csv")
			frames := sum(radios, "sent_frames") + sum(radios, "received_frames")
			report(b, map[string]float64{"offered/s": frames / seconds, "frames/s": frames / c.wall, "kept-up": oneIf(u.table("o/runs.csv")[0]["sound"] == "true")})
		})
	}
}

func BenchmarkThreeSaturatedRoomsInDocker(b *testing.B) {
	for _, columns := range []int{2, 3} {
		b.Run(fmt.Sprint(2*columns, "-each"), func(b *testing.B) { saturateRooms(b, columns) })
	}
}

func saturateRooms(b *testing.B, columns int) {
	u, before := newLabUser(b, "docker"), machineBusy()
	c := u.costOfRun(1, u.write("e.yaml", strings.ReplaceAll(`
topology:
  radio: {rate: 54Mbps}
  layout:
    - {kind: grid, rows: 2, columns: N, spacing: 3m, prefix: a, channels: [36]}
    - {kind: grid, rows: 2, columns: N, spacing: 3m, prefix: b, channels: [52]}
    - {kind: grid, rows: 2, columns: N, spacing: 3m, prefix: c, channels: [100]}
  routing: {protocol: dsr}
clock: real
runtime: docker
warmup: 1s
duration: 20s
flows: [{from: a0, to: a1, rate: 35Mbps}, {from: b0, to: b1, rate: 35Mbps}, {from: c0, to: c1, rate: 35Mbps}]`, "columns: N", fmt.Sprint("columns: ", columns))))
	flows := u.table("o/flows.csv")
	report(b, map[string]float64{"Mbit/s": sum(flows, "goodput_mbps"), "kept-up": oneIf(flows[0]["kept_up"] == "true"), "cores": (machineBusy() - before) / c.wall})
}

func BenchmarkUpOf1024Nodes(b *testing.B) {
	for _, protocol := range []string{"static", "none"} {
		b.Run(protocol, func(b *testing.B) {
			u, began := newLabUser(b, "ping"), time.Now()
			u.run("up", u.write("t.yaml", "layout: {kind: grid, rows: 32, columns: 32, spacing: 40m}\nrouting: {protocol: "+protocol+"}"))
			report(b, map[string]float64{"s-to-up": time.Since(began).Seconds()})
			u.awaitPing("n500", "n501")
		})
	}
}
