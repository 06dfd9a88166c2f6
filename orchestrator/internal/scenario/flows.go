package scenario

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// Transport is the kind of a flow's traffic.
type Transport string

// The transports.
const (
	UDP Transport = "udp"
	TCP Transport = "tcp"
	// Ping is ICMP echo.
	Ping Transport = "ping"
	// Web is requests from From, each over a new TCP connection, and responses from To.
	Web Transport = "web"
	// Commands is whatever the user's own client at From and server at To send.
	Commands Transport = "command"
)

// Tool is the program that sends a flow.
type Tool string

// The tools.
const (
	BuiltIn Tool = "built-in"
	Iperf3  Tool = "iperf3"
	Iperf2  Tool = "iperf2"
	// OwnTool goes with Commands.
	OwnTool Tool = "a command"
)

// Flow is traffic between two hosts.
type Flow struct {
	From, To  topology.NodeID
	Transport Transport
	Tool      Tool
	// Start counts from the end of the warm-up.
	Start, Duration time.Duration

	// Lead is how long before Start the flow begins, unmeasured.
	Lead time.Duration
	// Rate counts UDP payload.
	Rate mesh.Rate
	// Size is the payload of a datagram or a ping, or the mean of a web response, in bytes.
	Size int
	// Window is what a TCP flow's receiver offers, in bytes; zero for the default.
	Window int
	// Interval is the mean time between pings or web requests.
	Interval time.Duration
	Poisson  bool
	// Shape is that of the Pareto distribution of web responses.
	Shape float64
	// Broadcast is the channel on which the flow is broadcast, or zero.
	Broadcast mesh.Channel
	IPv6      bool
	// Class sets the DSCP of its packets, in both directions.
	Class mesh.Class
	// Client and Server belong to Commands. Server may be nil.
	Client, Server []string

	Place document.Place

	rateSpread mesh.Rate
}

// BroadcastRadio returns the radio that sends a broadcast flow. It is the first, if a protocol's plan has taken the channel away.
func (f *Flow) BroadcastRadio(planned *topology.Topology) int {
	return max(0, planned.Nodes[f.From].RadioOn(f.Broadcast))
}

// maxFlows leaves each flow a port of its own.
const maxFlows = 20000

var (
	// parseSize leaves room for a sequence number and a time stamp at one end, and
	// for a protocol's headers within mesh.MaxPayload at the other.
	parseSize         = units.Within(units.Bytes, "12", "2000")
	parseResponseSize = units.Within(units.Bytes, "1", "100000000")
	parseWindow       = units.Within(units.Bytes, "8KiB", "128KiB")
	parseShape        = units.Within(units.Number, "1.05", "100")
	parseInterval     = units.Within(units.AnyTime, "100us", "10000h")

	trafficKeys = schema.Keys{
		"rate":      schema.OneOrMore(schema.Rate).Is("Of the payload; or the lowest and the highest."),
		"size":      schema.Size.Is("Of the payload; the mean of a web response."),
		"window":    schema.Size.Is("The most that a TCP flow may have under way."),
		"arrivals":  schema.Words(arrivalKinds...),
		"broadcast": schema.Boolean.Is("Sent once at the link layer, and counted at to."),
		"interval":  schema.Span.Is("Between pings or web requests."),
		"shape":     schema.Number.Is("Of the Pareto distribution of web responses."),
		"tool":      schema.Words(tools...),
		"class":     schema.Words(classNames...).Is("Of EDCA, from 802.11n on."),
		"client":    topology.CommandSchema.Is("Your own command, which runs at from."),
		"server":    topology.CommandSchema.Is("Runs at to, before the client."),
	}
	transports = []Transport{UDP, TCP, Ping, Web, Commands}
	tools      = []Tool{BuiltIn, Iperf3, Iperf2}
	// classNames go by mesh.Class.
	classNames    = []string{mesh.BestEffort.String(), mesh.Background.String(), mesh.Video.String(), mesh.Voice.String()}
	arrivalKinds  = []string{"constant", "poisson"}
	transportKeys = map[Transport][]string{
		UDP:      {"rate", "size", "arrivals", "broadcast", "tool", "class"},
		TCP:      {"window", "tool", "class"},
		Ping:     {"size", "interval", "arrivals", "class"},
		Web:      {"size", "interval", "arrivals", "shape", "class"},
		Commands: {"client", "server"},
	}
)

// readTraffic reads what a flow sends, whatever its ends and times.
func (r *Run) readTraffic(item document.Reader) Flow {
	flow := Flow{Transport: UDP, Tool: BuiltIn, Place: item.Place}
	transport := item.Key("transport")
	if item.Key("client").Present() || item.Key("server").Present() {
		flow.Transport = Commands
	}
	if transport.Present() && !document.Read(transport, units.OneOf("transport", transports...), &flow.Transport) {
		return flow
	}
	document.RefuseUnused(item, transport, trafficKeys.Names(), transportKeys[flow.Transport], "a "+string(flow.Transport)+" flow")
	switch flow.Transport {
	case UDP:
		flow.Size = 1300
		readRate(item.Need("rate", "1Mbps"), &flow)
		document.Read(item.Key("size"), parseSize, &flow.Size)
		readArrivals(item, &flow)
		r.readTool(item.Key("tool"), &flow)
	case TCP:
		document.Read(item.Key("window"), parseWindow, &flow.Window)
		r.readTool(item.Key("tool"), &flow)
	case Ping:
		flow.Size, flow.Interval = 56, time.Second
		document.Read(item.Key("size"), parseSize, &flow.Size)
		document.Read(item.Key("interval"), parseInterval, &flow.Interval)
		readArrivals(item, &flow)
	case Web:
		flow.Size, flow.Interval, flow.Shape, flow.Poisson = 12000, time.Second, 1.2, true
		document.Read(item.Key("size"), parseResponseSize, &flow.Size)
		document.Read(item.Key("interval"), parseInterval, &flow.Interval)
		document.Read(item.Key("shape"), parseShape, &flow.Shape)
		readArrivals(item, &flow)
	case Commands:
		client := item.Need("client", "curl $MESHLAB_PEER:$MESHLAB_PORT")
		flow.Tool, flow.Client, flow.Server = OwnTool, topology.ReadCommand(client), topology.ReadCommand(item.Key("server"))
		if client.Present() && r.Clock != Real {
			client.Errorf("it is a real program and needs the real clock; use --clock real")
		}
	}
	r.readIPv6(item.Key("ipv6"), &flow)
	r.readClass(item.Key("class"), &flow)
	return flow
}

func (r *Run) readClass(key document.Reader, flow *Flow) {
	var name string
	if !document.Read(key, units.OneOf("class", classNames...), &name) {
		return
	}
	switch flow.Class = mesh.Class(slices.Index(classNames, name)); {
	case flow.Class == mesh.BestEffort:
	case !r.Topology.HasQoS():
		key.Warnf("it changes nothing, as only radios of 802.11n and later have classes")
	case r.Clock == Real && r.Topology.Medium == topology.TC:
		key.Warnf("the medium tc treats all classes alike; use --medium wifi")
	}
}

func (r *Run) readIPv6(key document.Reader, flow *Flow) {
	if document.Read(key, units.Bool, &flow.IPv6); !flow.IPv6 {
		return
	}
	if !r.HasKernels() {
		key.Errorf("hosts in virtual time have only IPv4, unless a real daemon routes; use --clock real, or remove it")
	} else if err := r.Topology.Routing.UseIPv6(); err != nil {
		key.Errorf("%v", err)
	}
}

func readArrivals(item document.Reader, flow *Flow) {
	var arrivals string
	if document.Read(item.Key("arrivals"), units.OneOf("arrivals", arrivalKinds...), &arrivals) {
		flow.Poisson = arrivals == "poisson"
	}
}

func (r *Run) readTool(key document.Reader, flow *Flow) {
	// iperf's own header takes the start of each datagram.
	const leastSize = 100
	switch document.Read(key, units.OneOf("tool", tools...), &flow.Tool); {
	case flow.Tool == BuiltIn:
	case r.Clock != Real:
		key.Errorf("%s is a real program and needs the real clock; use --clock real, or remove it", flow.Tool)
	case flow.Poisson:
		key.Errorf("%s sends at a constant rate; remove it, or the poisson arrivals", flow.Tool)
	case flow.Transport == UDP && flow.Size < leastSize:
		key.Errorf("%s needs a size of %d bytes or more", flow.Tool, leastSize)
	}
}

// fitToEnds checks what depends on a flow's ends and times.
func (r *Run) fitToEnds(item document.Reader, flow *Flow) {
	if flow.Tool != BuiltIn && flow.Tool != OwnTool && flow.Duration%time.Second != 0 {
		item.Key("tool").Errorf("%s runs for whole seconds, and the flow lasts %v", flow.Tool, flow.Duration)
	}
	if lead := item.Key("lead"); document.Read(lead, units.Time, &flow.Lead) && flow.Tool == OwnTool {
		lead.Errorf("%s measures all that it sends; remove one of the two", flow.Tool)
	} else if flow.Tool != BuiltIn && flow.Lead%time.Second != 0 {
		lead.Errorf("%s counts by whole seconds, and this is %v", flow.Tool, flow.Lead)
	} else if flow.Lead > r.Warmup+flow.Start && r.Wait == nil {
		lead.Errorf("%q reaches back beyond the warm-up of %v; lengthen that", lead.Text, r.Warmup)
	}
	key, broadcast := item.Key("broadcast"), false
	switch document.Read(key, units.Bool, &broadcast); {
	case !broadcast || flow.Transport != UDP:
	case flow.Tool != BuiltIn:
		key.Errorf("%s cannot broadcast; remove one of the two", flow.Tool)
	case flow.IPv6:
		key.Errorf("IPv6 has no broadcast; remove one of the two")
	case flow.From == topology.Internet || flow.To == topology.Internet:
		key.Errorf("it goes one hop by radio, and %q has none", topology.InternetName)
	default:
		flow.Broadcast = r.Topology.NeedSharedChannel(key, flow.From, flow.To)
	}
}
