package netstack_test

import (
	"fmt"
	"testing"

	"meshlab/orchestrator/internal/sim/netstack"
	"meshlab/orchestrator/internal/sim/simtest"
)

// Connections open, lose segments, time out and close, several at a time.
func TestTheShortcutDoesWhatGVisorsGoroutinesDo(t *testing.T) {
	const text = `
topology: {layout: {kind: chain, nodes: 4, spacing: 40m}, gateways: [n0], radio: {queue: 8}}
duration: 8s
events: [{at: 3s, fail: n2}, {at: 4s, restore: n2}]
flows:
  - {from: n3, to: internet, transport: tcp, duration: 6s}
  - {from: n0, to: n1, transport: tcp, duration: 2s}
  - {from: n3, to: internet, transport: web, size: 5000, interval: 100ms}`
	defer func() { *netstack.Shortcut = true }()
	for seed := 1; seed <= 4; seed++ {
		outcome := func(shortcut bool) string {
			*netstack.Shortcut = shortcut
			o := simtest.Run(t, text, fmt.Sprintf("seeds=[%d]", seed))
			for _, flow := range o.Flows() {
				if flow.Received == 0 {
					t.Errorf("seed %d: flow %d has carried nothing", seed, flow.Number)
				}
			}
			return fmt.Sprint(o.Rows)
		}
		if outcome(true) != outcome(false) {
			t.Errorf("seed %d: the results differ", seed)
		}
	}
}
