package e2e

import (
	"syscall"
	"testing"
)

func TestAnOverloadedLabSaysSoAndRecovers(t *testing.T) {
	// Not in parallel: it takes both cores.
	u := newLabUser(t, "iperf3", "ping", "ss")
	for _, overload := range []func(pid int){
		func(int) { // far more frames than the model can read
			u.serve("n1", 5201, "iperf3", "-s", "-1")
			u.start("exec", "n0", "--", "timeout", "4", "iperf3", "-c", "n1", "-u", "-b", "0", "-l", "100", "-P", "8", "-t", "3").wait()
		},
		func(pid int) {
			_ = syscall.Kill(pid, syscall.SIGSTOP)
			defer func() { _ = syscall.Kill(pid, syscall.SIGCONT) }()
			u.start("exec", "n0", "--", "ping", "-f", "-l", "1000", "-s", "1400", "-w", "2", "n1").wait()
		},
	} {
		u.run("up", u.write("t.yaml", crowd24), "--set", "layout.nodes=4", "--set", "routing={protocol: dv, interval: 200ms}")
		u.awaitPing("n0", "n1")
		pid := u.labs()[0].PID
		before := megabytesOf(pid, "Anonymous")
		overload(pid)
		u.awaitPing("n0", "n1")
		u.eventually("the model has caught up", func() bool { return u.emulator().Behind < 20 })
		if e, after := u.emulator(), megabytesOf(pid, "Anonymous"); e.KeptUp || e.Complaint == "" || after > before+50 {
			t.Errorf("%+v, and the supervisor has grown from %.0f to %.0f MB", e, before, after)
		}
		u.run("down")
	}
}
