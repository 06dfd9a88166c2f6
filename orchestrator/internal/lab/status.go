//go:build linux

package lab

import "meshlab/orchestrator/internal/lab/state"

// Status is what `meshlab status` shows of a lab. Scripts rely on its JSON.
type Status struct {
	Name  string       `json:"name"`
	PID   int          `json:"pid"`
	State string       `json:"state"`
	Nodes []NodeStatus `json:"nodes"`
}

// NodeStatus is part of Status.
type NodeStatus struct {
	Name    string `json:"name"`
	Address string `json:"address"`
}

// StatusOf returns a lab's status.
func StatusOf(record *state.Record) Status {
	s := Status{Name: record.Name, PID: record.Supervisor.PID, State: "up", Nodes: []NodeStatus{}}
	if !record.Supervisor.Alive() {
		s.State = "dead"
	}
	for _, node := range record.Nodes {
		s.Nodes = append(s.Nodes, NodeStatus{node.Name, node.Address})
	}
	return s
}
