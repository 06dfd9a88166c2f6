package e2e

import (
	"cmp"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The benchmarks measure whole processes. `make bench` runs each once, and docs/performance.md has the figures.

// cost is what a process that has ended took.
type cost struct{ cpu, wall, megabytes float64 }

func costOf(state *os.ProcessState) cost {
	return cost{cpu: (state.UserTime() + state.SystemTime()).Seconds(), megabytes: float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

// forgetPeakMemory is needed because a child starts with its parent's.
func forgetPeakMemory() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

func (u *user) measure(j *job) cost {
	u.Helper()
	forgetPeakMemory()
	began := time.Now()
	c := costOf(u.finish(u.launch(j), 0).ProcessState)
	c.wall = time.Since(began).Seconds()
	return c
}

// costOfRun is the median of some runs, the last of which is left in the folder o.
func (u *user) costOfRun(times int, args ...string) cost {
	u.Helper()
	costs := make([]cost, times)
	for i := range costs {
		costs[i] = u.measure(u.prepare(append([]string{binary, "run", "--out", "o", "--replace"}, args...)...))
	}
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.cpu, b.cpu) })
	return costs[times/2]
}

func report(b *testing.B, figures map[string]float64) {
	b.ReportMetric(0, "ns/op")
	for unit, figure := range figures {
		b.ReportMetric(figure, unit)
	}
}

func BenchmarkAgainstNS3(b *testing.B) {
	for _, name := range []string{"crowd-30", "grid-100", "grid-1024", "tcp-rooms-8", "n-rooms-4"} {
		b.Run(name, func(b *testing.B) {
			u, file := newUser(b), inRepository("orchestrator/e2e/testdata/speed/"+name+".yaml")
			// Debian's Python is the one that has Debian's packages.
			prepared := u.prepare("/usr/bin/python3", inRepository("orchestrator/e2e/testdata/ns3.py"), "--prepare", file)
			if prepared.Run() != nil {
				lack(b, "g++, libns3-dev, libgsl-dev and python3-yaml: "+prepared.errors.String())
			}
			program, scenario, _ := strings.Cut(prepared.out.String(), "\n")
			ns3 := u.prepare(program)
			ns3.Stdin = strings.NewReader(scenario)
			theirs, ours := u.measure(ns3), u.costOfRun(9, file, "--jobs", "1")
			report(b, map[string]float64{"cpu-s": ours.cpu, "MB": ours.megabytes, "ns3-cpu-s": theirs.cpu, "ns3-MB": theirs.megabytes, "times-faster": theirs.cpu / ours.cpu})
		})
	}
}

func BenchmarkReproduce(b *testing.B) {
	for _, paper := range []string{"roma", "alarm", "hyacinth"} {
		b.Run(paper, func(b *testing.B) {
			u := newUser(b)
			c := u.measure(u.prepare(binary, "reproduce", paper, "--jobs", "1"))
			report(b, map[string]float64{"cpu-s": c.cpu, "MB": c.megabytes})
		})
	}
}

func BenchmarkTwoJobs(b *testing.B) {
	u := newUser(b)
	wall := func(jobs string) float64 {
		return u.costOfRun(3, inRepository("orchestrator/e2e/testdata/speed/grid-100.yaml"), "--set", "seeds=100", "--jobs", jobs).wall
	}
	report(b, map[string]float64{"times-faster": wall("1") / wall("2")})
}

func BenchmarkROMA(b *testing.B) {
	c := newUser(b).costOfRun(1, inRepository("experiments/roma/single-flow.yaml"), "--jobs", "2")
	report(b, map[string]float64{"s": c.wall, "cpu-s": c.cpu, "MB": c.megabytes})
}

func BenchmarkSurveyOfLeipzig(b *testing.B) {
	u := newUser(b)
	u.run("import", sample(b, "meshviewer/leipzig.json"), "--out", "city.yaml")
	took := u.measure(u.prepare(binary, "survey", "city.yaml"))
	report(b, map[string]float64{"cpu-s": took.cpu, "wall-s": took.wall, "MB": took.megabytes})
}
