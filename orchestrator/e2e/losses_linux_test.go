package e2e

import "testing"

func TestLossesAreTracedThroughKernelsAndAgents(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		settings []string
		// want has losses that must occur, and path is that of the first flow.
		want []string
		path string
	}{
		"kernels": {[]string{"flows.2.tool=iperf3"}, []string{"1 c node_down", "2 c node_down", "3 c node_down"}, "a b c internet"},
		"agents":  {[]string{"topology.routing={protocol: dsr}"}, []string{"1 b broken_route"}, "a b c internet"},
		"IPv6":    {[]string{"flows.*.ipv6=true"}, []string{"1 c node_down", "2 c node_down", "3 c node_down"}, "a b c internet"},
		"tc":      {[]string{"medium=tc"}, []string{"1 a unknown"}, ""},
		"a daemon in virtual time": {
			[]string{"clock=virtual", "topology.routing={protocol: babeld, interval: 300ms}", "duration=10s"},
			[]string{"1 c node_down", "1 a no_route", "2 a no_route"}, "a b c internet",
		},
		"a daemon": {
			[]string{"topology.routing={protocol: babeld, interval: 300ms}", "events=[{at: 1s, exec: b, run: ip route flush proto babel}]"},
			[]string{"1 b no_route"}, "a b c internet",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			measure(t, func(u *user) {
				args := []string{"run", "--out", "o", u.write("e.yaml", `
topology:
  propagation: none
  nodes: {a: {}, b: {}, c: {gateway: true}}
  links: [{between: [a, b], path_loss: 60dB}, {between: [b, c], path_loss: 60dB}]
clock: real
wait: {for: routes, timeout: 30s}
duration: 2s
events: [{at: 1s, fail: c}]
flows:
  - {from: a, to: internet, rate: 200kbps}
  - {from: a, to: c, transport: ping, interval: 100ms}
  - {from: a, to: c, rate: 200kbps}`)}
				for _, setting := range c.settings {
					args = append(args, "--set", setting)
				}
				u.run(args...)
				losses := u.lossesAddUp("o")
				for _, want := range c.want {
					if losses[want] == 0 {
						u.Errorf("%q is not among the losses %v", want, losses)
					}
				}
				if paths := u.table("o/paths.csv"); append(paths, record{})[0]["path"] != c.path {
					u.Errorf("the paths are %v", paths)
				}
			}, "babeld", "iperf3", "ip")
		})
	}
}
