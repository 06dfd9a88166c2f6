package importer

import (
	"strings"
	"testing"

	"meshlab/orchestrator/internal/scenario/document"
)

var samples = []string{
	`{"type": "NetworkGraph", "protocol": "OLSR", "metric": "ETX", "nodes": [{"id": "10.0.0.1", "local_addresses": ["10.1.0.9"]}, {"id": "b", "label": "internet"}],
	  "links": [{"source": "10.1.0.9", "target": "b", "cost": 4096}, {"source": "b", "target": "c", "cost": 1024, "properties": {"type": "fiber"}}]}`,
	`{"nodes": [{"node_id": "a", "location": {"latitude": 1, "longitude": 2}}, {"node_id": "b"}], "links": [{"source": "a", "target": "b", "source_tq": 0.5}]}`,
	`{"links": [{"source": 1, "target": "0001"}]}`,
	"606062400,1,0,11,12,0.9,30,10\n606062403,1,0,11,12,0.25,30,10\n",
	"name;lat;lon\na;52,5;13,4\nb;52,501;13,4\n",
	"from,to,etx,channel,rssi\na,b,4,6,-70\n",
}

func TestEachFormat(t *testing.T) {
	for i, want := range []string{
		"  - {between: [\"10-0-0-1\", internet-2], delivery: 50%}\n  - {between: [internet-2, c], wired: true}",
		"{between: [a, b], delivery: 50%}",
		`{between: ["1", "0001"], delivery: 100%}`,
		`{from: "11", to: "12", path_loss: 97dB, delivery: {1Mbps: 90%, 11Mbps: 25%}}`,
		"range: 120m",
		"{between: [a, b], channel: 6, path_loss: 86dB, delivery: 50%}",
	} {
		if text, _, err := Import([]File{{Path: "f", Data: []byte(samples[i])}}, Options{}); !strings.Contains(string(text), want) {
			t.Errorf("want %s in %s%v", want, text, err)
		}
	}
}

func FuzzImport(f *testing.F) {
	for _, text := range samples {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _, err := Import([]File{{Path: "f", Data: data}}, Options{})
		var log document.Log
		if document.Parse("t.yaml", text, &log); err == nil && log.Err() != nil {
			t.Fatalf("%v in:\n%s", log.Err(), text)
		}
	})
}
