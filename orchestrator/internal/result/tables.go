package result

import (
	"strconv"
	"time"

	"meshlab/nodeimage/mesh"
)

// The tables. Scripts rely on these names: columns may be added at the end, and
// never renamed or removed. Times count from the end of the warm-up.
var (
	Flows = &Table{"flows", []string{
		"flow", "from", "to", "transport", "sent_packets", "received_packets", "delivery_ratio", "goodput_mbps",
		"delay_ms", "jitter_ms", "hops", "kept_up", "response_ms", "start_s", "duration_s", "outage_ms", "client_exit", "server_exit",
	}}
	Throughputs = &Table{"throughput", []string{"flow", "from", "to", "time_s", "interval_s", "goodput_mbps"}}
	Radios      = &Table{"radios", []string{
		"node", "radio", "channel", "offered_frames", "sent_frames", "retries", "received_frames", "duplicate_frames",
		"dropped_frames", "missed_frames", "sending_share", "receiving_share", "overheard_share", "busy_share",
	}}
	Drops     = &Table{"drops", []string{"node", "radio", "stage", "cause", "count"}}
	Changes   = &Table{"changes", []string{"time_s", "node", "change", "radio", "channel", "to", "via", "hops", "retuned"}}
	Overheads = &Table{"overhead", []string{"node", "control_frames", "control_bytes", "control_kbps", "warmup_frames", "warmup_bytes", "per_delivered_packet"}}
	Nodes     = &Table{"nodes", []string{"node", "x_m", "y_m", "gateway"}}
	Links     = &Table{"links", []string{"from", "to", "channel", "frames"}}
	Positions = &Table{"positions", []string{"time_s", "node", "x_m", "y_m"}}
	Steps     = &Table{"search", []string{"step", "load", "delivery_ratio", "goodput_mbps", "chosen"}}

	Tables = []*Table{Flows, Throughputs, Radios, Drops, Changes, Overheads, Nodes, Links, Positions, Steps, Runs, Losses, LossSeries, Paths, Misses}
	// Later lists those that the folders of earlier releases lack.
	Later = []*Table{Runs, Losses, LossSeries, Paths, Misses}
)

// FlowID names a flow.
type FlowID struct {
	Number   int // from 1
	From, To string
}

// Flow is what one flow achieved.
type Flow struct {
	FlowID
	Transport      string
	Sent, Received int64
	// MustSend says that only a dead path can have kept the source from sending.
	MustSend        bool
	Goodput         Measure // Mbit/s
	Delay, Jitter   Measure // ms
	Hops            Measure
	KeptUp          bool
	Response        Measure // ms
	Start, Duration time.Duration
	Outage          Measure // ms
	// Exits is set for the user's own commands, whose packets are not counted.
	Exits *Exits
}

// Exits are exit codes. That of a server which had to be stopped is Unknown.
type Exits struct{ Client, Server Measure }

// Delivery returns the share that arrived. It is unknown only if no packet was due.
func (f Flow) Delivery() Measure {
	if f.Sent == 0 && f.MustSend {
		return 0
	}
	return Ratio(f.Received, f.Sent)
}

// Table implements Row.
func (Flow) Table() *Table { return Flows }

// Cells implements Row.
func (f Flow) Cells() []string {
	sent, received, exits := count(f.Sent), count(f.Received), Exits{Unknown, Unknown}
	if f.Exits != nil {
		sent, received, exits = "", "", *f.Exits
	}
	return []string{
		count(f.Number), f.From, f.To, f.Transport, sent, received, f.Delivery().String(), f.Goodput.String(),
		f.Delay.String(), f.Jitter.String(), f.Hops.String(), strconv.FormatBool(f.KeptUp), f.Response.String(), seconds(f.Start), seconds(f.Duration),
		f.Outage.String(), exits.Client.String(), exits.Server.String(),
	}
}

// Throughput is a flow's goodput in one interval.
type Throughput struct {
	FlowID
	Start, Interval time.Duration
	Goodput         Measure
}

// Table implements Row.
func (Throughput) Table() *Table { return Throughputs }

// Cells implements Row.
func (t Throughput) Cells() []string {
	return []string{count(t.Number), t.From, t.To, seconds(t.Start), seconds(t.Interval), t.Goodput.String()}
}

// Radio is what one radio did after the warm-up.
type Radio struct {
	Node                                                          string
	Name                                                          string
	Channel                                                       mesh.Channel // at the end
	Offered, Sent, Retries, Received, Duplicates, Dropped, Missed int64
	// Airtime was spent within Over.
	Airtime mesh.Airtime
	Over    time.Duration
}

// Table implements Row.
func (Radio) Table() *Table { return Radios }

// Cells implements Row.
func (r Radio) Cells() []string {
	share := func(d time.Duration) string { return Ratio(d, r.Over).String() }
	return []string{
		r.Node, r.Name, countOrEmpty(r.Channel), count(r.Offered), count(r.Sent), count(r.Retries), count(r.Received), count(r.Duplicates),
		count(r.Dropped), count(r.Missed), share(r.Airtime.Sending), share(r.Airtime.Receiving), share(r.Airtime.Overheard), share(r.Airtime.Busy),
	}
}

// Stage says where something was lost.
type Stage string

// The stages.
const (
	// Routing is a packet that a node gave up on above its radios.
	Routing Stage = "routing"
	// Sending is a frame that its sender gave up on.
	Sending Stage = "sending"
	// Receiving is one transmission that did not reach its receiver. It may have been repeated.
	Receiving Stage = "receiving"
)

// Drop counts the losses with one cause.
type Drop struct {
	Node, Radio string
	Stage       Stage
	Cause       string
	Count       int64
}

// Table implements Row.
func (Drop) Table() *Table { return Drops }

// Cells implements Row.
func (d Drop) Cells() []string {
	return []string{d.Node, d.Radio, string(d.Stage), d.Cause, count(d.Count)}
}

// ChangeKind says what changed.
type ChangeKind string

// The kinds of change.
const (
	RouteChange   ChangeKind = "route"
	ChannelChange ChangeKind = "channel"
	Failure       ChangeKind = "fail"
	Restoration   ChangeKind = "restore"
	// LinkChange is between Node and To.
	LinkChange ChangeKind = "link"
	Movement   ChangeKind = "move"
	Execution  ChangeKind = "exec"
)

// Change is a change of a node's route, channel or power, or an event there.
type Change struct {
	At      time.Duration // negative in the warm-up
	Node    string
	Kind    ChangeKind
	Radio   string
	Channel mesh.Channel
	// Via is empty if the route was lost.
	To, Via string
	Hops    int
	Retuned bool
}

// Table implements Row.
func (Change) Table() *Table { return Changes }

// Cells implements Row.
func (c Change) Cells() []string {
	return []string{seconds(c.At), c.Node, string(c.Kind), c.Radio, countOrEmpty(c.Channel), c.To, c.Via, countOrEmpty(c.Hops), strconv.FormatBool(c.Retuned)}
}

// Overhead counts the routing frames that one node sent.
type Overhead struct {
	Node                      string
	Frames, Bytes             int64
	Over                      time.Duration
	WarmupFrames, WarmupBytes int64
	// Delivered counts the packets of all the run's flows.
	Delivered int64
}

// Table implements Row.
func (Overhead) Table() *Table { return Overheads }

// Cells implements Row.
func (o Overhead) Cells() []string {
	return []string{o.Node, count(o.Frames), count(o.Bytes), (1000 * Mbps(o.Bytes, o.Over)).String(), count(o.WarmupFrames), count(o.WarmupBytes), Ratio(o.Frames, o.Delivered).String()}
}

// Node is a node's place at the end of the warm-up, in metres.
type Node struct {
	Name    string
	X, Y    Measure
	Gateway bool
}

// Table implements Row.
func (Node) Table() *Table { return Nodes }

// Cells implements Row.
func (n Node) Cells() []string {
	return []string{n.Name, n.X.String(), n.Y.String(), strconv.FormatBool(n.Gateway)}
}

// Link counts the data frames that were acknowledged over one link.
type Link struct {
	From, To string
	Channel  mesh.Channel
	Frames   int64
}

// Table implements Row.
func (Link) Table() *Table { return Links }

// Cells implements Row.
func (l Link) Cells() []string {
	return []string{l.From, l.To, countOrEmpty(l.Channel), count(l.Frames)}
}

// Position is where a node that moves is at a time, in metres.
type Position struct {
	At   time.Duration
	Node string
	X, Y Measure
}

// Table implements Row.
func (Position) Table() *Table { return Positions }

// Cells implements Row.
func (p Position) Cells() []string {
	return []string{seconds(p.At), p.Node, p.X.String(), p.Y.String()}
}

// Step is one run of a search for a load.
type Step struct {
	Number                  int
	Load, Delivery, Goodput Measure
	// Chosen marks the step whose rows are in the other tables.
	Chosen bool
}

// Table implements Row.
func (Step) Table() *Table { return Steps }

// Cells implements Row.
func (s Step) Cells() []string {
	return []string{count(s.Number), s.Load.String(), s.Delivery.String(), s.Goodput.String(), strconv.FormatBool(s.Chosen)}
}
