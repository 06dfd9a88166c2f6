package e2e

import (
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const pair = `
name: pair
nodes:
  a: {at: [0, 0], gateway: true}
  küche:
    at: [30, 0]
    env: {GREETING: hello}
    mounts: [./data:/mnt:ro]
    run: echo $GREETING from $(cat /mnt/name); exec sleep 600
routing: {protocol: none}
`

func (u *user) upPair(flags ...string) {
	u.Helper()
	u.write("lab/data/name", "the mount")
	u.run(append([]string{"up", u.write("lab/pair.yaml", pair)}, flags...)...)
}

func TestExec(t *testing.T) {
	onBothRuntimes(t, func(u *user, runtime string) {
		u.upPair("--runtime", runtime)
		u.contains(u.in("a", "sh", "-c", "hostname; getent hosts küche internet; ls /sys/class/net; ping -6 -c 1 fe80::aff:fe00:2%wlan0; ping -c 1 10.0.0.2; ip neighbour"),
			"a\n10.0.0.2", "10.1.0.1", "eth0\nlo\nwlan0\n", "10.0.0.2 dev wlan0 lladdr 02:00:0a:00:00:02")
		if routes := u.in("a", "ip", "route"); strings.Contains(routes, "default") {
			u.Errorf("the node is not sealed:\n%s", routes)
		}

		piped := u.prepare(binary, "exec", "küche", "--", "sh", "-c", "cat; echo $GREETING >&2; touch /mnt/new 2>/dev/null || exit 7")
		piped.Stdin = strings.NewReader("input")
		if u.finish(u.launch(piped), 7); piped.out.String() != "input" || piped.errors.String() != "hello\n" {
			u.Errorf("output %q, errors %q", &piped.out, &piped.errors)
		}
		shell := u.prepare("script", "-qec", binary+" shell a", "/dev/null")
		shell.Stdin = strings.NewReader("test -t 0 && echo $((6 * 7)); exit 3\n")
		u.contains(u.finish(u.launch(shell), 3).out.String(), "42")

		waiting := u.start("exec", "a", "--", "sh", "-c", "trap 'exit 9' TERM; touch /run/ready; while :; do sleep 0.1; done")
		u.eventually("the trap is set", func() bool { return u.start("exec", "a", "--", "test", "-e", "/run/ready").wait() == 0 })
		_ = waiting.Process.Signal(syscall.SIGTERM)
		u.finish(waiting, 9)
		u.in("küche", "test", "!", "-e", "/run/ready")

		u.refused(127, "not found", "exec", "a", "--", "no-such-program")
		u.refused(2, `did you mean "küche"`, "exec", "kuche", "--", "true")
		u.refused(1, "already up", "up", "lab/pair.yaml")
		u.contains(u.run("logs", "küche"), "küche: hello from the mount")
	}, "ping", "ip", "script")
}

func TestChangingALiveLab(t *testing.T) { changeALiveLab(t, "wifi") }

func TestChangingAShapedLab(t *testing.T) { changeALiveLab(t, "tc") }

func changeALiveLab(t *testing.T, medium string) {
	onBothRuntimes(t, func(u *user, runtime string) {
		u.upPair("--runtime", runtime, "--medium", medium)
		inside := map[string]string{"netns": binary, "docker": "meshlab"}[runtime]
		for _, c := range []struct{ cut, mend []string }{
			{[]string{"move", "a", "-500", "0"}, []string{"move", "a", "60m", "0"}},
			{[]string{"link", "a", "küche", "--cut", "--one-way"}, []string{"link", "a", "küche", "--reset"}},
			{[]string{"link", "a", "küche", "--delivery", "0%"}, []string{"link", "a", "küche", "--path-loss", "70dB"}},
			{[]string{"fail", "küche"}, []string{"restore", "küche"}},
			{[]string{"tune", "a", "wlan0", "50"}, []string{"exec", "küche", "--", inside, "radio", "wlan0", "50"}},
		} {
			u.awaitPing("a", "10.0.0.2")
			if u.run(c.cut...); u.pings("a", "10.0.0.2") {
				u.Errorf("%q left the link working", c.cut)
			}
			u.run(c.mend...)
		}
		u.awaitPing("a", "10.0.0.2")
		if a := u.node("a"); a.Radios[0].Channel != 50 || a.At[0] != 60 || a.Radios[0].Dropped["retry_limit"] == 0 {
			u.Errorf("status: %+v", a)
		}
		u.contains(u.run("status"), "Lateness", "retry_limit", "10.0.0.2")
		u.eventually("the command has run again", func() bool { return strings.Count(u.run("logs"), "hello from") == 2 })

		u.contains(u.in("a", inside, "radio", "--format", "json"), `"mac": "02:00:0a:00:00:01"`)
		u.refused(2, `has no radio "wlan1"`, "exec", "a", "--", inside, "radio", "wlan1", "1")
		u.refused(1, "only reach its own radios", "exec", "a", "--", inside, "tune", "küche", "wlan0", "1")
		u.refused(1, "no lab is up", "exec", "a", "--", "env", "-u", "MESHLAB_NODE", inside, "--help=false", "exec", "--state-dir", "/run/meshlab", "küche", "--", "true")
		u.in("a", "test", "!", "-e", u.path("state/pair.lab/control"))
		u.refused(2, `unknown node "b"`, "fail", "b")
		u.refused(1, "not a node", "radio")
	}, "ping")
}

func TestLabsSideBySide(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping", "setpriv")
	u.upPair()
	u.upPair("--set", "name=other")
	u.refused(2, "several labs are up (other, pair)", "exec", "a", "--", "true")
	u.run("fail", "--lab", "other", "küche")
	u.run("exec", "--lab", "pair", "a", "--", "ping", "-c", "1", "10.0.0.2")

	for _, path := range []string{"state/pair.lab", "state/pair.lab/control"} {
		if info, err := os.Stat(u.path(path)); err != nil || info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s is open to others: %v, %v", path, info, err)
		}
	}
	_ = os.Chmod(u.dir, 0o755)
	stranger := &user{TB: t, dir: u.dir, env: u.env, prefix: asNobody}
	stranger.refused(1, "belongs to another user", "fail", "--lab", "pair", "a")

	u.run("down", "other")
	u.run("down", "other")
	if labs := u.labs(); len(labs) != 1 || !u.pings("a", "10.0.0.2") {
		t.Errorf("labs: %+v", labs)
	}
}

var asNobody = []string{"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"}

func TestWithoutRoot(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping", "setpriv", "nsenter", "unshare", "babeld")
	_ = os.Chown(u.dir, 65534, 65534)
	// Without udev, only root may open the machine's TUN device. The user gets the usual one, in mounts of the test's own.
	u.prefix = append([]string{"unshare", "--mount", "sh", "-ec", `mount -t tmpfs tmpfs /dev/net; mknod -m 666 /dev/net/tun c 10 200; exec "$@"`, "sh"}, asNobody...)
	if u.launch(u.prepare("unshare", "--user", "--map-root-user", "--net", "test", "-w", "/dev/net/tun")).wait() != 0 {
		lack(t, "user namespaces and TUN for ordinary users")
	}
	u.contains(u.run("doctor"), "without root, in a user namespace", "needs root: use sudo")
	u.upPair("--set", "routing={protocol: babeld, interval: 200ms}")
	u.awaitPing("küche", "internet")
	u.in("a", "sh", "-c", "setsid sleep 600 >/dev/null 2>&1 &")
	_ = syscall.Kill(u.labs()[0].PID, syscall.SIGKILL)
	u.run("down")

	flows := u.results(u.write("e.yaml", small), "--clock", "real", "--set", "seeds=1", "--set", "flows.0={from: a, to: b, transport: ping}")
	u.near("delivery", flows[0].number("delivery_ratio"), 1, 0)
	if runtime.GOARCH == "amd64" {
		flows = u.results("e.yaml", "--set", "seeds=1", "--set", "topology.routing.protocol=babeld", "--set", "warmup=1m", "--set", "flows.0={from: a, to: b, transport: ping}")
		u.near("delivery under babeld in virtual time", flows[0].number("delivery_ratio"), 1, 0)
	}
	u.refused(1, "needs root", "up", "lab/pair.yaml", "--runtime", "docker")
	u.expectNothingLeft()
}
