package scene

import "meshlab/orchestrator/internal/scenario/topology"

// Flow is one of a run's, to choose from.
type Flow struct {
	Number    int    `json:"flow"`
	From      string `json:"from"`
	To        string `json:"to"`
	Transport string `json:"transport"`
	// Delivery is nil where it is not known.
	Delivery *float64 `json:"delivery"`
	Lost     int64    `json:"lost"`
}

// Course is where a flow's packets went and were lost, over a whole run. A node may be topology.Internet.
type Course struct {
	Flow int `json:"flow"`
	// Interval is the length of the time that a Loss covers.
	Interval float64 `json:"interval"`
	Paths    []Path  `json:"paths"`
	Losses   []Loss  `json:"losses"`
}

// Path is a way that packets took for a time. One that has not Arrived is as far as a flow got that delivered nothing.
type Path struct {
	Start   float64 `json:"start"`
	End     float64 `json:"end"`
	Packets int64   `json:"packets"`
	Arrived bool    `json:"arrived"`
	Hops    []Hop   `json:"hops"`
}

// Loss counts the packets that a node lost for one cause, in the interval that begins at Time.
type Loss struct {
	Time    float64         `json:"time"`
	Node    topology.NodeID `json:"node"`
	Cause   string          `json:"cause"`
	Packets int64           `json:"packets"`
}
