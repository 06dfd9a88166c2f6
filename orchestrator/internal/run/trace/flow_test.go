package trace

import (
	"math/rand/v2"
	"testing"

	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestASourceThatOverflowsKeepsEveryOpenPacketInLittleMemory(t *testing.T) {
	const queue = 100
	run := scenariotest.Run(t, "{topology: {nodes: {a: {at: [0, 0]}, b: {at: [9, 0]}}}, flows: [{from: a, to: b, rate: 10Gbps}]}")
	f, draw := New(run, &event.Queue{}, 1).Flow(0), rand.New(rand.NewPCG(21, 0))
	var waiting []uint32
	for sent, number := 0, uint32(0); sent < 300_000; sent, number = sent+1, number+1+draw.Uint32N(50_000) { // the numbers wrap
		f.Sent(number)
		if waiting = append(waiting, number); len(waiting) > queue {
			if f.at(waiting[0]) == nil {
				t.Fatalf("packet %d has been forgotten while it waited", waiting[0])
			}
			f.Arrived(waiting[0])
			waiting = waiting[1:]
		}
	}
	if kept := len(f.ring) + len(f.displaced); kept > 50*queue || f.entries != nil {
		t.Errorf("%d packets are kept for a queue of %d, and %v are lost", kept, queue, f.entries)
	}
}
