// Package traffic sends an experiment's flows and measures what arrives. It runs
// on the event queue under both clocks, and does not know what the hosts'
// sockets are made of.
package traffic

import (
	"cmp"
	"fmt"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/trace"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Hosts opens sockets on a clock's hosts. Every callback comes from the event
// queue's goroutine.
type Hosts interface {
	// Datagrams opens a UDP flow and returns the function that sends on it.
	// Neither it nor arrive keeps the payload.
	Datagrams(flow *scenario.Flow, port mesh.Port, arrive Arrival) (send func(payload []byte), err error)
	// Echoes is like Datagrams for ICMP echo requests; arrive takes the replies.
	Echoes(flow *scenario.Flow, id mesh.Port, arrive Arrival) (send func(payload []byte), err error)
	// Listen accepts TCP connections at a flow's To.
	Listen(flow *scenario.Flow, port mesh.Port, accept func(Conn)) error
	// Dial begins a TCP connection, and does not wait for it.
	Dial(flow *scenario.Flow, port mesh.Port) (Conn, error)
	// Launch has a flow's tool send it, from the instant begin. It is called
	// ToolLead earlier, or else at the start. The function returned waits for the tool's figures.
	Launch(flow *scenario.Flow, port mesh.Port, begin mesh.Instant) (func() (Figures, error), error)
}

// Foreseeing is for Hosts that can tell when a datagram need not be made.
type Foreseeing interface {
	// Overflows returns a function that counts a unicast flow's next datagram as dropped, if its queue for a neighbour is full.
	Overflows(flow *scenario.Flow) func() (next topology.NodeID, full bool)
}

// Arrival takes a datagram with what was left of its TTL.
type Arrival func(payload []byte, ttl int)

// NoTTL stands for one that says nothing of the hops.
const NoTTL = -1

// Conn is a TCP connection that never blocks. Read and Write return 0 and no
// error when they would; any error means that the connection is over.
type Conn interface {
	// Watch has ready called whenever there may be more to read or write.
	Watch(ready func())
	Read(into []byte) (int, error)
	Write(data []byte) (int, error)
	// Close still sends what has been written.
	Close()
}

// TCP's settings are the same under both clocks.
const (
	// SegmentSize is also the unit in which a TCP flow's packets are counted.
	SegmentSize = 1448
	// MaxSegment is the MSS that gives it, beside the timestamp option.
	MaxSegment        = SegmentSize + 12
	BufferSize        = 128 << 10
	CongestionControl = "cubic"
	Backlog           = 1024
)

// Window returns what the receiver of a flow over TCP offers, in bytes.
func Window(flow *scenario.Flow) int { return cmp.Or(flow.Window, BufferSize) }

// FirstPort is the first flow's. The last one's lies below the ephemeral ports.
const FirstPort mesh.Port = 10001

// ProbeID and ProbeID6 mark the echoes of a wait in virtual time, for each version of IP.
const ProbeID, ProbeID6 = FirstPort - 1, FirstPort - 2

// Traffic is a run's flows.
type Traffic struct {
	run    *scenario.Run
	events *event.Queue
	hosts  Hosts
	flows  []flow
	// scratch takes what TCP receivers read, and filler is what senders write.
	scratch, filler []byte
	err             error
}

// flow is a scenario.Flow under way.
type flow struct {
	*scenario.Flow
	*Traffic
	meter
	port mesh.Port
	seed random.Seed
	// trace follows its packets.
	trace *trace.Flow
	// figures is set if a tool sends the flow.
	figures func() (Figures, error)
}

// ToolLead is how long before its client a tool's server starts.
const ToolLead = 500 * time.Millisecond

// Lead returns how long before the end of the warm-up a run's flows must be started.
func Lead(run *scenario.Run) (lead time.Duration) {
	for _, f := range run.Flows {
		if lead = max(lead, f.Lead-f.Start); f.Tool != scenario.BuiltIn {
			lead = max(lead, ToolLead+f.Lead-f.Start)
		}
	}
	return lead
}

// Prelude returns how much of a run's warm-up passes with no flow near.
func Prelude(run *scenario.Run) time.Duration { return max(0, run.Warmup-Lead(run)-ToolLead) }

// Start schedules a run's flows.
func Start(run *scenario.Run, events *event.Queue, hosts Hosts, tracer *trace.Tracer) *Traffic {
	t := &Traffic{run: run, events: events, hosts: hosts, flows: make([]flow, len(run.Flows))}
	starts := map[mesh.Instant]bool{}
	for i := range t.flows {
		f, described := &t.flows[i], &run.Flows[i]
		*f = flow{
			Flow: described, Traffic: t, meter: newMeter(run, described),
			port: FirstPort + mesh.Port(i), seed: run.Seed.Named("flow").Numbered(int64(i)), trace: tracer.Flow(i),
		}
		if f.Lead > 0 {
			events.At(f.begin, f.reset)
		}
		start := f.begin.Add(-f.Lead)
		if f.Tool != scenario.BuiltIn {
			var err error
			f.figures, err = hosts.Launch(f.Flow, f.port, start)
			f.check(err)
			continue
		}
		if starts[start] && f.Transport == scenario.TCP {
			start = start.Add(time.Duration(f.seed.Named("start").Uniform() * float64(min(connectSpread, f.Duration/2))))
		}
		starts[f.begin.Add(-f.Lead)] = true
		events.At(start, func() { f.check(f.start()) })
	}
	return t
}

func (f *flow) start() error {
	switch f.Transport {
	case scenario.TCP:
		return f.startBulk()
	case scenario.Web:
		return f.startWeb()
	default:
		return f.startDatagrams()
	}
}

func (f *flow) check(err error) {
	if err != nil && f.err == nil {
		f.err = fmt.Errorf("flow %d: %w", f.port-FirstPort+1, err)
	}
}

// Err returns the first failure to start a flow.
func (t *Traffic) Err() error { return t.err }

// Observe takes a packet that has reached its host. TCP's sockets and the tools
// do not tell a flow's hops and outages, so they are read from here.
func (t *Traffic) Observe(host topology.NodeID, packet mesh.Packet) {
	segment := packet.Payload()
	if len(segment) < 20 || packet.Protocol() == mesh.ICMP {
		return
	}
	index := int(segment[2])<<8 + int(segment[3]) - int(FirstPort)
	if index < 0 || index >= len(t.flows) || t.flows[index].To != host {
		return
	}
	f := &t.flows[index]
	if packet.Protocol() == mesh.TCP && len(segment) > int(segment[12]>>4)*4 || packet.Protocol() == mesh.UDP && f.figures != nil {
		f.countHops(packet.TTL())
	}
	if packet.Protocol() == mesh.UDP && f.figures != nil {
		f.observeTool(segment[8:])
	}
}

// Record writes every flow's rows.
func (t *Traffic) Record(recorder result.Recorder, keptUp bool) error {
	for i := range t.flows {
		f := &t.flows[i]
		row := f.summary()
		row.FlowID = result.FlowID{Number: i + 1, From: t.run.Topology.NameOf(f.From), To: t.run.Topology.NameOf(f.To)}
		row.Transport, row.KeptUp, row.Start, row.Duration = string(f.Transport), keptUp, f.Start, f.Duration
		row.MustSend = f.Transport == scenario.TCP || f.figures != nil && f.Transport != scenario.Commands
		if f.figures != nil {
			f.check(f.recordTool(recorder, row))
		} else {
			recorder.Record(row)
			f.recordSeries(recorder, row.FlowID)
			f.trace.Record(recorder, row)
		}
	}
	return t.err
}

// Delivered counts the packets that have arrived, of the flows that no tool sends.
func (t *Traffic) Delivered() (packets int64) {
	for i := range t.flows {
		packets += t.flows[i].summary().Received
	}
	return packets
}
