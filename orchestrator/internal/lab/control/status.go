//go:build linux

package control

import (
	"errors"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/scenario/topology"
)

// State says whether a lab can be used.
type State string

// The states.
const (
	Starting State = "starting"
	Up       State = "up"
	// Unresponsive is a supervisor that is stopped, or far behind.
	Unresponsive State = "unresponsive"
	Dead         State = "dead"
	// Newer is a lab of a later release.
	Newer State = "newer"
)

// Status is what `meshlab status` shows of a lab. Scripts rely on its JSON.
// What only the supervisor knows is absent unless the State is Up.
type Status struct {
	Name     string           `json:"name"`
	PID      int              `json:"pid"`
	State    State            `json:"state"`
	Runtime  topology.Runtime `json:"runtime,omitempty"`
	Medium   topology.Medium  `json:"medium,omitempty"`
	Protocol string           `json:"protocol,omitempty"`
	Emulator *EmulatorStatus  `json:"emulator,omitempty"`
	Nodes    []NodeStatus     `json:"nodes"`
}

// EmulatorStatus says how well the machine has kept up since the lab started.
type EmulatorStatus struct {
	Uptime    float64 `json:"uptime_s"`
	KeptUp    bool    `json:"kept_up"`
	Complaint string  `json:"complaint,omitempty"`
	// Behind is how far the model is behind now. The others are of hand-overs.
	Behind     float64 `json:"behind_ms"`
	LateMedian float64 `json:"late_median_ms"`
	LateP99    float64 `json:"late_p99_ms"`
	LateMax    float64 `json:"late_max_ms"`
	HostDrops  uint64  `json:"host_drops"`
}

// NodeStatus describes a node, or the host internet.
type NodeStatus struct {
	Name      string                   `json:"name"`
	Address   string                   `json:"address"`
	Address6  string                   `json:"address6,omitempty"`
	Container string                   `json:"container,omitempty"`
	Gateway   bool                     `json:"gateway,omitempty"`
	Failed    bool                     `json:"failed,omitempty"`
	At        *[2]propagation.Metres   `json:"at,omitempty"`
	Height    propagation.Metres       `json:"height_m,omitempty"`
	Radios    []RadioStatus            `json:"radios,omitempty"`
	Routes    []RouteStatus            `json:"routes,omitempty"`
	Drops     map[mesh.DropCause]int64 `json:"drops,omitempty"`
	// Problems has the commands that have failed since the node last started.
	Problems []string `json:"problems,omitempty"`
}

// RadioStatus describes a radio. Counts are totals, and shares cover the last second or two.
type RadioStatus struct {
	Name     string           `json:"name"`
	MAC      string           `json:"mac"`
	Channel  mesh.Channel     `json:"channel"`
	Queue    int              `json:"queue"`
	Busy     float64          `json:"busy_share"`
	Sending  float64          `json:"sending_share"`
	Sent     int64            `json:"sent_frames"`
	Retries  int64            `json:"retries"`
	Received int64            `json:"received_frames"`
	Dropped  map[string]int64 `json:"dropped"`
	Missed   map[string]int64 `json:"missed"`
}

// RouteStatus is a route to one host.
type RouteStatus struct {
	To     string `json:"to"`
	Via    string `json:"via"`
	Device string `json:"device"`
	// Channel is zero on the wire and on cables.
	Channel mesh.Channel `json:"channel,omitempty"`
	Hops    int          `json:"hops,omitempty"`
}

// LinkStatus says how one node hears another now, on a quiet channel.
type LinkStatus struct {
	From    string       `json:"from"`
	To      string       `json:"to"`
	Channel mesh.Channel `json:"channel"`
	Signal  mesh.DBm     `json:"signal_dbm"`
	// Delivery is that of 1500-byte broadcasts.
	Delivery float64 `json:"delivery"`
}

// Station is a radio that one of a node's hears, with what `iw station dump` would say of it.
type Station struct {
	Radio string `json:"radio"`
	MAC   string `json:"mac"`
	Node  string `json:"node"`
	// Signal is that of its last frame, and MeanSignal that before fading.
	Signal      mesh.DBm `json:"signal_dbm"`
	MeanSignal  mesh.DBm `json:"signal_avg_dbm"`
	SendRate    float64  `json:"tx_bitrate_mbps"`
	ReceiveRate float64  `json:"rx_bitrate_mbps"`
	// Inactive is nil until a frame has come.
	Inactive *int64 `json:"inactive_ms,omitempty"`
	// Counts is nil where the kernel carries the frames.
	*Counts
}

// Counts are totals since the node last started. Bytes are those of payloads.
type Counts struct {
	Received      int64 `json:"rx_packets"`
	ReceivedBytes int64 `json:"rx_bytes"`
	Sent          int64 `json:"tx_packets"`
	SentBytes     int64 `json:"tx_bytes"`
	Retries       int64 `json:"tx_retries"`
	Failed        int64 `json:"tx_failed"`
}

// Paths is how a wait has ended.
type Paths struct {
	// Pairs counts those that the links allow.
	Pairs int `json:"pairs"`
	// Missing is empty if they all have a path.
	Missing  string   `json:"missing,omitempty"`
	Problems []string `json:"problems,omitempty"`
}

// StatusOf asks a lab's supervisor, and falls back on the record.
func StatusOf(record *state.Record) Status {
	s := Status{Name: record.Name, PID: record.Supervisor.PID, State: Unresponsive, Nodes: []NodeStatus{}}
	switch {
	case errors.Is(record.Unreadable, state.ErrNewer):
		s.State = Newer
	case !record.Supervisor.Alive():
		s.State = Dead
	case record.Nodes == nil:
		s.State = Starting
	default:
		if reply, err := Ask(record, Request{Action: Inspect}); err == nil && reply.Status != nil {
			return *reply.Status
		}
	}
	for _, node := range record.Nodes {
		s.Nodes = append(s.Nodes, NodeStatus{Name: node.Name, Address: node.Address, Container: node.Container})
	}
	return s
}
