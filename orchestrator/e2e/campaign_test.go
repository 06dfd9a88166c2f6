//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// campaign has 200 runs.
const campaign = `
topology:
  radio: {rate: auto}
  propagation: {shadowing: 3dB, fading: rayleigh}
  layout: {kind: random, nodes: 8, area: [90, 60]}
  gateways: 1
warmup: 6s
duration: 1s
seeds: 25
variants:
  fixed: {topology.routing.protocol: static}
  learning: {topology.routing.protocol: dv}
sweep:
  flows.0.rate: [100kbps, 1Mbps, 2Mbps, 4Mbps]
flows:
  - {pattern: random-pairs, count: 3, arrivals: poisson}
  - {pattern: to-internet, count: 1, transport: tcp}
  - {pattern: to-internet, count: 1, transport: web, interval: 100ms}
`

func (u *user) storedRuns(out string) int {
	files, _ := filepath.Glob(u.path(out + "/runs/*/[0-9]*.csv.gz"))
	return len(files)
}

func (u *user) sameTables(a, b string) {
	u.Helper()
	for _, table := range []string{"flows", "throughput", "radios", "drops", "changes", "overhead", "summary"} {
		if name := "/" + table + ".csv"; u.read(a+name) != u.read(b+name) {
			u.Errorf("%s differs between %s and %s", name, a, b)
		}
	}
}

func TestCampaignGivesTheSameTablesHoweverItIsRun(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("e.yaml", campaign)
	u.run("run", "e.yaml", "--out", "whole")
	if rows := u.table("whole/flows.csv"); len(rows) != 1000 || rows[999]["variant"] != "learning" || rows[999]["flows.0.rate"] != "4Mbps" || rows[999]["seed"] != "25" {
		t.Fatalf("%d rows, the last being %v", len(rows), rows[len(rows)-1])
	}
	in := func(t *testing.T) *user { return &user{TB: t, dir: u.dir, env: u.env, prefix: u.prefix} }

	t.Run("stopped and resumed, with other jobs and GOMAXPROCS", func(t *testing.T) {
		u := in(t)
		for i, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
			u.env = append(u.env, fmt.Sprint("GOMAXPROCS=", 1+7*i))
			stopped := u.start("run", "e.yaml", "--out", "resumed", "--jobs", fmt.Sprint(1+4*i))
			u.eventually("some runs are stored", func() bool { return u.storedRuns("resumed") >= 50*(i+1) })
			_ = stopped.Process.Signal(signal)
			if stopped.wait() == 0 || u.exists("resumed/flows.csv") {
				t.Fatalf("%v did not stop the campaign", signal)
			}
		}
		u.contains(u.finish(u.start("run", "e.yaml", "--out", "resumed"), 0).errors.String(), "resuming")
		u.sameTables("whole", "resumed")
		if left, _ := filepath.Glob(u.path("resumed/runs/*/.*.part")); left != nil {
			t.Errorf("unfinished files remain: %v", left)
		}
	})

	t.Run("in three shards, from the manifest", func(t *testing.T) {
		u := in(t)
		for _, shard := range []string{"1", "2", "3"} {
			u.run("run", "whole/manifest.json", "--shard", shard+"/3", "--out", "shard"+shard)
		}
		u.refused(1, "66 of 200 runs are missing", "merge", "shard1", "shard2", "--out", "merged")
		u.run("merge", "shard3", "--out", "merged")
		u.sameTables("whole", "merged")
		u.run("run", "e.yaml", "--set", "seeds=1", "--out", "other")
		u.refused(2, "different experiments", "merge", "shard1", "other", "--out", "mixed")
	})

	t.Run("on Slurm", func(t *testing.T) {
		u := in(t)
		needRoot(t)
		needTools(t, "slurmctld", "slurmd", "sbatch", "munged", "unshare", "ip")
		const out = "cluster $(touch hacked) %j"
		u.env = append(slices.Clip(u.env), "SQUEUE_STATES=failed")
		waited := u.launch(u.prepare("unshare", "--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child", "sh", inRepository("orchestrator/e2e/testdata/slurm.sh"),
			binary, "run", "e.yaml", "--executor", "slurm", "--jobs", "3", "--sbatch=--time=10", "--sbatch=--job-name=mine", "--out", out))
		if said := u.finish(waited, 0).errors.String(); strings.Contains(said, "the job has ended") {
			t.Errorf("it stopped following the job early:\n%s", said)
		}
		u.sameTables("whole", out)
		u.contains(u.read(out+"/slurm/task-3.log"), "66/66 runs")
		if u.exists("hacked") || u.exists(out+"/slurm/hacked") {
			t.Error("a shell read the folder's name")
		}
	})

	t.Run("after a full disk", func(t *testing.T) {
		u := in(t)
		needRoot(t)
		needTools(t, "unshare")
		u.contains(u.tool("unshare", "--mount", "sh", "-ec", `
			mkdir small && mount -t tmpfs -o size=300k tmpfs small
			"$0" run e.yaml --out small/out 2>&1 || echo "exit $?"
			mount -o remount,size=50m small
			"$0" run e.yaml --out small/out && cp -r small/out full`, binary), "no space left on device", "the same command resumes", "exit 1")
		u.sameTables("whole", "full")
	})
}

const small = `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [10, 0]}}}
duration: 1s
seeds: 2
flows: [{from: a, to: b, rate: 1Mbps}]
`

func TestEarlierResultsAreNeverLost(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("e.yaml", small)
	u.run("run", "e.yaml")
	before := u.read("out/e/flows.csv")

	u.write("e.yaml", small+"warmup: 1s\n")
	u.refused(2, "--replace", "run", "e.yaml", "--out", "out/e")
	u.run("run", "e.yaml")
	u.contains(u.finish(u.start("run", "e.yaml"), 0).errors.String(), "stored in out/e-2 already")

	u.write("mine/flows.csv", "precious")
	u.refused(2, "move it away", "run", "e.yaml", "--out", "mine", "--replace")

	// Without its runs, a folder still gives its report.
	if err := os.RemoveAll(u.path("out/e/runs")); err != nil {
		t.Fatal(err)
	}
	u.contains(u.run("report", "out/e"), "100.0%")
	if u.read("out/e/flows.csv") != before || u.read("mine/flows.csv") != "precious" {
		t.Error("results were overwritten")
	}
	u.write("out/e/notes.txt", "kept")
	u.run("run", "e.yaml", "--out", "out/e", "--replace", "--set", "seeds=3")
	if len(u.table("out/e/flows.csv")) != 3 || !u.exists("out/e/notes.txt") {
		t.Error("--replace must replace the results, and nothing else")
	}
}

func TestDamagedRunIsNamed(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", u.write("e.yaml", small), "--out", "o")
	u.write("o/runs/000/000002.csv.gz", u.read("o/runs/000/000002.csv.gz")[:60])
	u.refused(1, "000002.csv.gz is damaged", "run", "e.yaml", "--out", "o")
}

func TestFailedRunDoesNotStopTheOthers(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("e.yaml", small+"variants: {broken: {clock: real, flows.0.tool: iperf3}, sound: {}}")
	u.env = append(u.env, "PATH=/nowhere")
	u.refused(1, "run 2 (variant=broken, seed 2) failed", "run", "e.yaml", "--out", "o")
	if rows := u.table("o/flows.csv"); len(rows) != 2 || rows[0]["variant"] != "sound" {
		t.Errorf("rows: %v", rows)
	}
	u.contains(u.read("o/report.html"), "2 of the experiment&#39;s 4 runs")
}

func TestDryRunListsRunsAndWritesNothing(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	rows := parseTable(t, u.run("run", u.write("e.yaml", campaign), "--dry-run", "--shard", "2/4"))
	if len(rows) != 50 || rows[1]["run"] != "6" || rows[49]["variant"] != "learning" || u.exists("out") {
		t.Errorf("rows: %v", rows)
	}
}

func TestProgressIsABarOnATerminal(t *testing.T) {
	t.Parallel()
	needTools(t, "script")
	u := newUser(t)
	u.write("e.yaml", campaign)
	u.contains(u.tool("script", "-qec", "stty cols 100 rows 30; "+binary+" run e.yaml --set seeds=8 --jobs 1", "/dev/null"), "=>", "/64 runs", " left")
}

// It runs alone: a child starts with its parent's peak of memory, which other tests raise.
func TestMemoryDoesNotGrowWithRunsOrPackets(t *testing.T) {
	u := newUser(t)
	u.write("e.yaml", strings.Replace(small, "1Mbps", "6Mbps", 1))
	peak := func(seeds, duration string) float64 {
		j := u.finish(u.start("run", "e.yaml", "--jobs", "1", "--out", seeds+"-"+duration, "--set", "seeds="+seeds, "--set", "duration="+duration), 0)
		return float64(j.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	}
	u.env = append(u.env, "GOGC=100") // or the peak would show how much of the collector's headroom a run has filled
	for what, ratio := range map[string]float64{"runs": peak("1000", "1s") / peak("100", "1s"), "packets": peak("1", "3000s") / peak("1", "300s")} {
		if ratio > 1.5 {
			t.Errorf("ten times the %s take %.2f times the memory", what, ratio)
		}
	}
}

// testdata/results-1 was written by the first release of format 1. It must never be regenerated.
func TestResultsOfFormatOneStillOpen(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	if err := os.CopyFS(u.path("old"), os.DirFS("testdata/results-1")); err != nil {
		t.Fatal(err)
	}
	before := u.table("old/flows.csv")
	u.contains(u.run("report", "old"), "reproduced")
	for i, row := range u.table("old/flows.csv") {
		for column, cell := range before[i] {
			if row[column] != cell {
				t.Errorf("row %d, %s: %q became %q", i, column, cell, row[column])
			}
		}
	}
	u.contains(u.finish(u.start("run", "old/manifest.json", "--out", "old"), 0).errors.String(), "all runs are stored")

	u.write("old/manifest.json", strings.Replace(u.read("old/manifest.json"), `"format": 1`, `"format": 99`, 1))
	u.refused(2, "use a newer one", "report", "old")
}
