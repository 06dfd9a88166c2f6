package e2e

import "testing"

func TestCheck(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("bad.yaml", "nodes:\n  a: {at: [0, 0], chanels: [1]}\nradio: {rate: 6}\n")
	u.refused(2, `bad.yaml:2:19: node "a": unknown key "chanels" (did you mean "channels"?)`+"\nbad.yaml:3:15: ", "check", "bad.yaml")

	u.write("far.yaml", "nodes: {a: {at: [0, 0]}, b: {at: [40, 0]}, c: {at: [900, 0]}}")
	check := u.finish(u.start("check", "far.yaml", "--links"), 0)
	u.contains(check.errors.String(), `warning: node "c" is unreachable`)
	u.contains(check.out.String(), "-78.8", "100%", "usable", "far.yaml is valid")

	u.write("twice.yaml", "nodes:\n  a: &n {at: [0, 0]}\n  b: &n {at: [9, 0]}\n  c: {<<: *n, gateway: true}")
	u.contains(u.finish(u.start("check", "twice.yaml"), 0).errors.String(), "twice.yaml:3:6: warning: the anchor &n is on line 2 too")
}

func TestBadUsageExitsWithTwo(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("t.yaml", "nodes: {a: {}}")
	u.write("e.yaml", "topology: t.yaml")
	u.refused(2, "Did you mean", "chekc")
	u.refused(2, "Usage: meshlab run EXPERIMENT", "run")
	u.refused(2, "unknown flag", "run", "e.yaml", "--fast")
	u.refused(2, `did you mean "real"`, "run", "e.yaml", "--clock", "reel")
	u.refused(2, "nowhere.yaml: cannot read the file", "run", "nowhere.yaml")
	u.refused(2, "this is a topology", "run", "t.yaml")
	u.refused(2, "--set duration: expected KEY=VALUE", "run", "e.yaml", "--set", "duration")
	u.refused(2, "is not a shard", "run", "e.yaml", "--shard", "0/3")
	u.refused(2, "add --clock real", "run", "e.yaml", "--runtime", "docker")
	u.refused(2, "batman-adv runs in the kernel", "run", "e.yaml", "--set", "topology.routing.protocol=batman-adv")
	u.refused(2, "no run under the real clock repeats", "run", "e.yaml", "--clock", "real", "--twice")
	u.refused(2, "is a file", "run", "e.yaml", "--out", "t.yaml")
	u.refused(2, "not a result folder", "report", ".")
	if u.exists("out") {
		t.Error("bad input left a result folder")
	}
	u.write("config/meshlab/config.yaml", "job: 2")
	u.refused(2, `did you mean "jobs"`, "run", "e.yaml")
}
