package aodv

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
)

const ms = time.Millisecond

func TestExpandingRing(t *testing.T) {
	var got []string
	for attempt := range 8 {
		got = append(got, fmt.Sprint(ring(ttlStart, attempt)))
	}
	if want := "1 240ms, 3 400ms, 5 560ms, 7 720ms, 35 2.8s, 35 5.6s, 35 11.2s, 0 0s"; strings.Join(got, ", ") != want {
		t.Errorf("got %q", got)
	}
}

func TestWCETTFavoursDiverseChannels(t *testing.T) {
	same, diverse := cost{}.plus(1, 10*ms).plus(1, 10*ms), cost{}.plus(1, 10*ms).plus(6, 12*ms)
	if same.value(0.5) != float64(20*ms) || diverse.value(0.5) != float64(17*ms) || diverse.value(0) != float64(22*ms) {
		t.Errorf("one channel %v, two %v", same, diverse)
	}
}

func TestQueueMeterSlides(t *testing.T) {
	var q queueMeter
	q.advance(mesh.Instant(950*ms), 100*ms)
	q.waiting = 8
	for _, c := range []struct {
		at   time.Duration
		want float64
	}{{975 * ms, 2}, {1000 * ms, 4}, {1100 * ms, 8}, {5030 * ms, 8}} {
		if got := q.mean(mesh.Instant(c.at), 100*ms); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("at %v: %g, want %g", c.at, got, c.want)
		}
	}
}

// wired joins nodes by hand: a frame reaches the radios on its channel at the
// neighbours in the chain, and each radio's queue stays as long as the test says.
type wired struct {
	mesh.Node
	chain    *chain
	place    int
	radios   []mesh.Radio
	protocol mesh.Protocol
	via      map[mesh.Address]mesh.Channel
}

type chain struct {
	nodes []*wired
	now   mesh.Instant
	calls []func()
	sent  map[string][]time.Duration
}

type fixedRadio struct {
	mesh.Radio
	node           *wired
	index, waiting int
}

type noTimer struct{}

func (noTimer) Stop()                       {}
func (n *wired) Address() mesh.Address      { return mesh.Address(n.place + 1) }
func (n *wired) Radios() []mesh.Radio       { return n.radios }
func (n *wired) Wire() mesh.Wire            { return nil }
func (n *wired) Now() mesh.Instant          { return n.chain.now }
func (n *wired) Rand() *rand.Rand           { return rand.New(rand.NewPCG(1, 2)) }
func (n *wired) Deliver(mesh.Packet)        {}
func (n *wired) ReportRoute(r mesh.Route)   { n.via[r.To] = r.Channel }
func (r *fixedRadio) Index() int            { return r.index }
func (r *fixedRadio) Channel() mesh.Channel { return mesh.Channel(r.index + 1) }
func (r *fixedRadio) QueueLength() int      { return r.waiting + 1 }
func (r *fixedRadio) Rates() []mesh.Rate    { return []mesh.Rate{4096 * mesh.Kbps} } // 1 ms a frame

func (n *wired) After(delay time.Duration, fire func()) mesh.Timer {
	if delay <= jitter {
		n.chain.calls = append(n.chain.calls, fire)
	}
	return noTimer{}
}

func (r *fixedRadio) Send(frame mesh.Frame) {
	c, from := r.node.chain, mesh.MAC{2, byte(r.node.place), byte(r.index)}
	if _, payload, _ := mesh.Packet(frame.Payload).UDP(); frame.Control {
		m, _ := decode(payload)
		key := fmt.Sprintf("%c%d", 'A'+r.node.place, m.kind)
		c.sent[key] = append(c.sent[key], time.Duration(m.cost.value(0)))
	}
	for _, n := range c.nodes {
		if (n.place == r.node.place-1 || n.place == r.node.place+1) && r.index < len(n.radios) && (frame.To.IsGroup() || int(frame.To[1]) == n.place) {
			c.calls = append(c.calls, func() {
				n.protocol.Receive(n.radios[r.index], mesh.Reception{From: from, To: frame.To, Payload: frame.Payload})
			})
		}
	}
}

// discover has A search for E in the paper's figure 3: two clients, joined by the three-radio routers B, C and D.
func discover(settings mesh.Config) *chain {
	c := &chain{sent: map[string][]time.Duration{}}
	for place, queues := range [][]int{{1}, {9, 2, 5}, {7, 8, 3}, {4, 6, 6}, {2}} {
		n := &wired{chain: c, place: place, via: map[mesh.Address]mesh.Channel{}}
		for i, waiting := range queues {
			n.radios = append(n.radios, &fixedRadio{node: n, index: i, waiting: waiting})
		}
		n.protocol, c.nodes = settings.Start(n), append(c.nodes, n)
		for _, radio := range n.radios {
			n.protocol.Transmitted(radio, mesh.Report{Frame: mesh.Frame{To: mesh.Broadcast}})
		}
	}
	c.now, c.calls = mesh.Instant(time.Second), nil
	c.nodes[0].protocol.Send(mesh.NewUDP(1, 5, 9, nil))
	for i := 0; i < len(c.calls); i++ {
		c.calls[i]()
	}
	return c
}

func TestRouteDiscoveryOfFigure3(t *testing.T) {
	c := discover(ALARM.Defaults())
	// B's three requests carry QA1 + QB1, QB2 and QB3. E's reply starts with QE1, and D adds QD1, of its radio toward E.
	if got := fmt.Sprint(c.sent["B1"], c.sent["C1"], c.sent["E2"], c.sent["D2"]); got != "[10ms 3ms 6ms] [10ms 11ms 6ms] [2ms] [6ms]" {
		t.Errorf("CQDI: %s", got)
	}
	if b, c := c.nodes[1].via[5], c.nodes[2].via[5]; b != 2 || c != 3 {
		t.Errorf("B sends on channel %d, and C on %d", b, c)
	}
}

func TestWithoutBetterCopiesTheFirstRequestCounts(t *testing.T) {
	settings := ALARM.Defaults().(*config)
	settings.betterCopies = false
	// B's first request carries 10 ms, and C adds its 7, 8 and 3.
	if got := fmt.Sprint(discover(settings).sent["C1"]); got != "[17ms 18ms 13ms]" {
		t.Errorf("CQDI: %s", got)
	}
}
