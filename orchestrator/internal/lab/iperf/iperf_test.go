//go:build linux

package iperf

import (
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
