package air

import (
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

func TestCableIsFullDuplexAtItsRate(t *testing.T) {
	var events event.Queue
	var ends [2]*Socket
	for i := range ends {
		ends[i] = NewSocket(&events, Cable{Rate: 10 * mesh.Mbps, Delay: 5 * time.Millisecond}, 0, mesh.MAC{2, byte(i)}, 50, silent{})
	}
	ends[0].Join(ends[1], 1)
	for i := range 120 {
		ends[i%2].Send(mesh.Frame{To: ends[1-i%2].MAC(), Payload: make([]byte, 1212)}) // 1 ms
	}
	events.RunUntil(mesh.Instant(25 * time.Millisecond))
	if c := ends[0].Counters(); c.Received != 20 || c.Sent != 25 || c.Dropped[QueueFull] != 10 {
		t.Errorf("after 25 ms: %+v", c)
	}
	ends[1].PowerOff()
	events.RunUntil(mesh.Instant(time.Second))
	if c := ends[0].Counters(); c.Received != 25 || c.Dropped[RetryLimit] != 25 {
		t.Errorf("after the far end's failure: %+v", c)
	}
}

type silent struct{}

func (silent) Receive(int, Lane, mesh.Reception)  {}
func (silent) Overhear(int, Lane, mesh.Reception) {}
func (silent) Transmitted(int, Lane, mesh.Report) {}
func (silent) Tuned(int)                          {}
func (silent) Lost([]byte, mesh.MAC, Cause)       {}
