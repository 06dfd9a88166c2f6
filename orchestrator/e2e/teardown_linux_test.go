package e2e

import (
	"fmt"
	"os"
	"regexp"
	"syscall"
	"testing"
)

// machine describes the machine's own network.
func (u *user) machine() string {
	return u.tool("sh", "-c", `ip -brief address; ip route show table all; ip rule; ip netns; nft -s list ruleset; hostname; cat /etc/hosts
		grep -r . /proc/sys/net/ipv4/conf /proc/sys/net/ipv6/conf /proc/sys/net/ipv4/ip_* /proc/sys/net/ipv4/tcp_con* /proc/sys/net/core 2>/dev/null | sort`)
}

func TestDownLeavesNothing(t *testing.T) {
	onBothRuntimes(t, func(u *user, runtime string) {
		before := u.machine()
		up := func() {
			u.upPair("--runtime", runtime, "--set", "routing.protocol=dv")
			u.in("a", "sh", "-c", "(trap '' TERM; exec sleep 600) >/dev/null 2>&1 &")
		}
		up()
		if u.machine() != before {
			u.Error("the machine's network changed while the lab was up")
		}
		_ = os.RemoveAll(u.path("lab"))
		if runtime == "docker" {
			u.tool("docker", "rm", "--force", u.node("küche").Container)
		}
		u.run("down")
		u.expectNothingLeft()

		up()
		_ = syscall.Kill(u.labs()[0].PID, syscall.SIGKILL)
		u.eventually("the lab shows as dead", func() bool { return u.labs()[0].State == "dead" })
		u.refused(1, "is dead", "exec", "a", "--", "true")
		u.run("down", "pair")
		u.expectNothingLeft()
		if u.machine() != before {
			u.Error("the machine's network has changed")
		}
	}, "ip", "nft")
}

func TestUpRollsBack(t *testing.T) {
	onBothRuntimes(t, func(u *user, runtime string) {
		nodes := map[string]string{"netns": "400", "docker": "16"}[runtime]
		for _, victim := range []string{"up gently", "up", "the supervisor"} {
			up := u.start("up", inRepository("topologies/chain.yaml"), "--runtime", runtime, "--set", "layout.nodes="+nodes)
			u.eventually("the lab is being built", func() bool {
				return u.exists("state/chain.lab/hosts") && (runtime == "netns" || len(u.leftovers()) > 4)
			})
			switch victim {
			case "up gently":
				_ = up.Process.Signal(syscall.SIGINT)
			case "up":
				_ = up.Process.Kill()
			default:
				_ = syscall.Kill(u.labs()[0].PID, syscall.SIGKILL)
			}
			if up.wait() == 0 {
				u.Fatalf("stopping %s came too late", victim)
			}
			if victim == "up" {
				u.eventually("the supervisor has rolled back", func() bool { return u.leftovers() == nil })
			}
			u.expectNothingLeft()
		}

		u.write("t.yaml", "layout: {kind: chain, nodes: 2, spacing: 9m}\nrouting: {protocol: babeld, args: [--nonsense]}")
		u.refused(1, "babeld ended", "up", "t.yaml", "--runtime", runtime)
		// On a busy machine a daemon takes long to get as far as its complaint.
		u.write("slow/daemon", "#!/bin/sh\nsleep 1; echo no good; exit 1\n")
		_ = os.Chmod(u.path("slow/daemon"), 0o755)
		u.refused(1, `its last line was "no good"`, "up", "t.yaml", "--runtime", runtime, "--set", "defaults.mounts=[./slow:/mnt]", "--set", "routing.program=/mnt/daemon")
		if runtime == "docker" {
			u.refused(1, `no image "missing"`, "up", "t.yaml", "--runtime", runtime, "--set", "nodes.n1.image=missing")
		}
		u.expectNothingLeft()
	}, "babeld")
}

// The record is of version 1, and its process id has since gone to a stranger in a namespace of its own.
func TestDownSparesAReusedProcessID(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "unshare")
	stranger := u.launch(u.prepare("unshare", "--net", "sleep", "600"))
	u.write("state/old.lab/state.json", fmt.Sprintf(`{"version": 1, "name": "old", "label": "0123456789ab", "temporary": false,
		"supervisor": {"pid": %d, "birth": "5d1f0a52-0000-4000-8000-000000000000/4242"},
		"nodes": [{"name": "a", "address": "10.0.0.1", "namespace": 7}]}`, stranger.Process.Pid))
	u.write("state/notes/keep", "not a lab")
	u.write("state/torn.lab/state.json", "{")
	if labs := u.labs(); len(labs) != 2 || labs[0].State != "dead" || labs[0].Nodes[0].Address != "10.0.0.1" {
		t.Errorf("labs: %+v", labs)
	}
	u.run("down", "--all")
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", stranger.Process.Pid))
	if !regexp.MustCompile(`State:\s+[SR]`).Match(status) || len(u.labs()) != 0 || !u.exists("state/notes/keep") {
		t.Errorf("the stranger: %.80s", status)
	}
}
