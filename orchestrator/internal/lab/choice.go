//go:build linux

// Package lab is what the commands do to a lab from outside: they start its supervisor, find it again, enter its
// nodes and take it down. It knows a running lab only by its record and its control socket.
package lab

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/scenario/document"
)

// Choice leads a command to the lab that the user means. Its errors are a control.Refusal where the user is at fault.
type Choice struct {
	Store state.Store
	// Name may be empty if only one lab is up.
	Name string
}

func refuse(format string, args ...any) error { return control.Refusal(fmt.Sprintf(format, args...)) }

// ErrNoLab says that the store is empty.
var ErrNoLab = errors.New(`no lab is up; start one with "meshlab up TOPOLOGY"`)

// Pick returns the lab that is meant, in whatever state it is.
func (c Choice) Pick() (*state.Record, error) {
	if node := os.Getenv(furnish.NodeVariable); node != "" {
		return nil, fmt.Errorf(`this is inside the node %q, which can only reach its own radios, with "meshlab radio"`, node)
	}
	records, err := c.Store.List()
	if err != nil {
		return nil, err
	}
	if len(records) == 0 {
		return nil, ErrNoLab
	}
	if c.Name != "" {
		if i := slices.Index(namesOf(records), c.Name); i >= 0 {
			return records[i], nil
		}
		return nil, refuse("there is no lab %q %s", c.Name, document.Suggest(c.Name, namesOf(records)))
	}
	// Neither a run's lab nor a dead one makes a standing lab ambiguous.
	standing := slices.DeleteFunc(slices.Clone(records), func(r *state.Record) bool { return r.Temporary || !r.Supervisor.Alive() })
	if len(standing) > 0 {
		records = standing
	}
	if len(records) > 1 {
		return nil, refuse("several labs are up (%s); name one", strings.Join(namesOf(records), ", "))
	}
	return records[0], nil
}

// Live returns the lab that is meant, if its nodes can be used.
func (c Choice) Live() (*state.Record, error) {
	record, err := c.Pick()
	switch {
	case err != nil:
		return nil, err
	case errors.Is(record.Unreadable, state.ErrNewer):
		return nil, fmt.Errorf("the lab %q: %w", record.Name, record.Unreadable)
	case !record.Supervisor.Alive():
		return nil, fmt.Errorf(`the supervisor of the lab %q is dead; clear it away with "meshlab down %[1]s"`, record.Name)
	case record.Nodes == nil:
		return nil, fmt.Errorf("the lab %q is still starting", record.Name)
	}
	return record, nil
}

// Ask puts a request to the lab that is meant.
func (c Choice) Ask(request control.Request) error {
	record, err := c.Live()
	if err == nil {
		_, err = control.Ask(record, request)
	}
	return err
}

// AskAbout puts a request to the node that is named or, if none is, to the one that this process is in.
func (c Choice) AskAbout(named []string, request control.Request) (control.Reply, error) {
	if len(named) == 0 {
		reply, err := control.AskNode(request)
		if err != nil && os.Getenv(furnish.NodeVariable) == "" {
			err = refuse("this is not a node of a lab; name one")
		}
		return reply, err
	}
	record, err := c.Live()
	if err != nil {
		return control.Reply{}, err
	}
	request.Node = named[0]
	return control.Ask(record, request)
}

func namesOf(records []*state.Record) []string {
	names := make([]string, len(records))
	for i, record := range records {
		names[i] = record.Name
	}
	return names
}

// FindNode returns a host of a lab.
func FindNode(record *state.Record, name string) (state.Node, error) {
	var names []string
	for _, node := range record.Nodes {
		if node.Name == name {
			return node, nil
		}
		names = append(names, node.Name)
	}
	return state.Node{}, refuse("the lab %q has no node %q %s", record.Name, name, document.Suggest(name, names))
}

// Statuses describes every lab, or the one that is meant if it or some nodes are named.
func (c Choice) Statuses(nodes []string) ([]control.Status, error) {
	records, err := c.Store.List()
	if c.Name != "" || len(nodes) > 0 {
		var record *state.Record
		record, err = c.Pick()
		records = []*state.Record{record}
	}
	for _, name := range nodes {
		if err == nil {
			_, err = FindNode(records[0], name)
		}
	}
	if err != nil {
		return nil, err
	}
	all := []control.Status{}
	for _, record := range records {
		status := control.StatusOf(record)
		status.Nodes = slices.DeleteFunc(status.Nodes, func(n control.NodeStatus) bool { return len(nodes) > 0 && !slices.Contains(nodes, n.Name) })
		all = append(all, status)
	}
	return all, nil
}
