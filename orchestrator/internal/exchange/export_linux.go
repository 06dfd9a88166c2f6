package exchange

import (
	"encoding/json"

	"meshlab/orchestrator/internal/exchange/netjson"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/state"
)

// The kinds of export.
const (
	Graph  = "graph"
	Routes = "routes"
)

// Export returns a lab's current routes as NetJSON. The version is meshlab's.
func Export(lab *state.Record, kind, version string) (text []byte, err error) {
	reply, err := control.Ask(lab, control.Request{Action: control.Inspect, WithLinks: true})
	if err != nil {
		return nil, err
	}
	if kind == Graph {
		text, err = json.MarshalIndent(netjson.NewGraph(*reply.Status, reply.Links, version), "", "  ")
	} else {
		text, err = json.MarshalIndent(netjson.NewCollection(*reply.Status, version), "", "  ")
	}
	return append(text, '\n'), err
}
