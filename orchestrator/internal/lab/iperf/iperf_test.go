//go:build linux

package iperf

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"meshlab/orchestrator/internal/scenario"
)

func FuzzRead(f *testing.F) {
	f.Add([]byte(`{"intervals": [{"sum": {"start": 0, "end": 1, "bytes": 9}}], "end": {}}`), []byte("20260101,a,1,b,2,3,0.0-1.0,100,800\n"))
	f.Fuzz(func(t *testing.T, a, b []byte) {
		for _, tool := range []scenario.Tool{scenario.Iperf2, scenario.Iperf3} {
			for _, transport := range []scenario.Transport{scenario.UDP, scenario.TCP} {
				flow := &scenario.Flow{Tool: tool, Transport: transport, Size: 100, Duration: time.Second}
				_, _ = Read(flow, b, a, true)
				if figures, _ := Read(flow, a, b, false); len(figures.Seconds) > len(a)+len(b) {
					t.Errorf("%d seconds from %d bytes", len(figures.Seconds), len(a)+len(b))
				}
			}
		}
	})
}

// The server's report has the shape that iperf 3.12 gives it when the client is stopped.
func TestReadsAServerWhoseClientWasStopped(t *testing.T) {
	const (
		first  = `{"sum": {"start": 0, "end": 1, "bytes": 1000}}`
		second = `{"sum": {"start": 1, "end": 2, "bytes": 900}}`
		server = "WARNING:  Size of data read does not correspond to offered length\n" +
			`{"intervals": [` + first + "," + second + "," + second + `], "end": {"sum_received": {"bytes": 2300}}, "error": "the client has terminated"}`
		client = `{"intervals": [` + first + `, {"sum": {"start": 1, "end": 2.6, "bytes": 0}}], "end": {"sum_sent": {"bytes": 2600}}, "error": "interrupt"}`
	)
	flow := &scenario.Flow{Tool: scenario.Iperf3, Transport: scenario.UDP, Size: 100, Duration: 4 * time.Second}
	got, err := Read(flow, []byte(server), []byte(client), true)
	if got.Sent != 26 || got.Received != 23 || !slices.Equal(got.Seconds, []int64{0, 0, 0, 1000, 900}) || fmt.Sprint(err) != "its ends took 3s to connect" {
		t.Errorf("%+v, %v", got, err)
	}
	flow.Duration = 2 * time.Second
	if _, err := Read(flow, nil, []byte(client), true); fmt.Sprint(err) != "its server reported nothing" {
		t.Errorf("a silent server gives %v", err)
	}
}

func TestIperf2DeliversNoMoreThanItSent(t *testing.T) {
	lines := func(spans ...string) (output []byte) {
		for _, span := range spans {
			output = fmt.Appendf(output, "20260101000000,10.0.0.1,1,10.0.0.2,2,1,%s,8000,0.002,0,10,0.000,0\n", span)
		}
		return output
	}
	client := lines("0.0-1.0,1000", "1.0-2.0,1000", "0.0-2.0,2200", "0.0-2.1,900")
	flow := &scenario.Flow{Tool: scenario.Iperf2, Transport: scenario.UDP, Size: 100, Duration: 2 * time.Second}
	for name, server := range map[string][]byte{
		"in time": lines("0.0-1.0,1000", "1.0-2.0,1000", "0.0-2.0,2200"),
		"late":    lines("0.0-1.0,1000", "1.0-2.0,1000", "2.0-2.1,200", "0.0-2.1,2200"),
	} {
		if got, err := Read(flow, server, client, false); got.Sent != 22 || got.Received != 22 || err != nil {
			t.Errorf("with the last datagrams %s: %+v, %v", name, got, err)
		}
	}
}
