package scenario

import (
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/document"
)

// Transport is the kind of a flow's traffic.
type Transport string

// The transports.
const (
	UDP Transport = "udp"
	TCP Transport = "tcp"
)

// Flow is traffic from one host to another.
type Flow struct {
	From, To  NodeID
	Transport Transport
	// Start counts from the end of the warm-up.
	Start, Duration time.Duration

	// Rate and Size count UDP payload.
	Rate    mesh.Rate
	Size    int
	Poisson bool
	// Broadcast is the channel on which the flow is broadcast, or zero.
	Broadcast mesh.Channel

	Place document.Place
}

// maxFlows leaves each flow a port of its own.
const maxFlows = 20000

// parseSize leaves room for a sequence number and a time stamp at one end, and
// for a protocol's headers within mesh.MaxPayload at the other.
var parseSize = within(parseInt, "12", "2000")

func (r *Run) readFlows(flows document.Reader) {
	for i, item := range flows.List() {
		r.readFlow(item.In("flow %d", i+1))
	}
	if len(r.Flows) > maxFlows {
		flows.Errorf("there are %d; a run has at most %d", len(r.Flows), maxFlows)
	}
}

func (r *Run) readFlow(item document.Reader) {
	item.Only("from", "to", "transport", "rate", "size", "arrivals", "broadcast", "start", "duration")
	flow := Flow{Transport: UDP, Place: item.Place}
	named := readEnds(item.Need("from", "a"), item.Need("to", "b"), r.Topology.parseHost, &flow.From, &flow.To)
	r.readFlowTimes(item, &flow)

	transport := item.Key("transport")
	switch {
	case transport.Present() && !document.Read(transport, oneOf("transport", UDP, TCP), &flow.Transport):
	case flow.Transport == UDP:
		readUDP(item, &flow)
		if named {
			r.readBroadcast(item.Key("broadcast"), &flow)
		}
	case !transport.Overrides: // a sweep over transports may leave UDP's keys in place
		for _, key := range []string{"rate", "size", "arrivals", "broadcast"} {
			if item.Key(key).Present() {
				item.Key(key).Errorf("a tcp flow is a bulk transfer and does not use it; remove it or use udp")
			}
		}
	}
	r.Flows = append(r.Flows, flow)
}

func (r *Run) readFlowTimes(item document.Reader, flow *Flow) {
	if start := item.Key("start"); document.Read(start, parseTime, &flow.Start) && flow.Start >= r.Duration {
		start.Errorf("%q is not before the end; it counts from the end of the warm-up, and the duration is %v", start.Text, r.Duration)
		return
	}
	flow.Duration = r.Duration - flow.Start
	if own := item.Key("duration"); document.Read(own, parsePeriod, &flow.Duration) && flow.Start+flow.Duration > r.Duration {
		own.Errorf("the flow would end at %v, after the experiment's %v; shorten it or lengthen the experiment", flow.Start+flow.Duration, r.Duration)
	}
}

func readUDP(item document.Reader, flow *Flow) {
	flow.Size = 1300
	document.Read(item.Need("rate", "1Mbps"), parseRate, &flow.Rate)
	document.Read(item.Key("size"), parseSize, &flow.Size)
	var arrivals string
	document.Read(item.Key("arrivals"), oneOf("arrivals", "constant", "poisson"), &arrivals)
	flow.Poisson = arrivals == "poisson"
}

func (r *Run) readBroadcast(key document.Reader, flow *Flow) {
	var broadcast bool
	switch document.Read(key, parseBool, &broadcast); {
	case !broadcast:
	case flow.From == Internet || flow.To == Internet:
		key.Errorf("it goes one hop by radio, and %q has none", InternetName)
	default:
		flow.Broadcast = r.Topology.needSharedChannel(key, flow.From, flow.To)
	}
}
