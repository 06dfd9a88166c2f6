package traffic

import (
	"time"

	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
)

// Figures are what a tool reports of a flow.
type Figures struct {
	// Sent and Received count datagrams, or the bytes of a TCP flow.
	Sent, Received int64
	// Seconds has the bytes that arrived in each second, from the first.
	Seconds []int64
	Jitter  result.Measure // ms
	// These alone are known of the user's own commands.
	Exits *result.Exits
	Took  time.Duration
}

// recordTool completes a flow's row with its tool's figures.
func (f *flow) recordTool(recorder result.Recorder, row result.Flow) error {
	figures, err := f.figures()
	if err != nil {
		return err
	}
	if row.Outage, row.Exits = result.Unknown, figures.Exits; row.Exits != nil {
		row.Goodput, row.Response = result.Unknown, result.Milliseconds(float64(figures.Took), 1)
		recorder.Record(row)
		return nil
	}
	row.Sent, row.Received, row.Jitter = figures.Sent, figures.Received, figures.Jitter
	if f.Transport == scenario.TCP {
		row.Sent, row.Received = inPackets(row.Sent, SegmentSize), inPackets(row.Received, SegmentSize)
	}
	active := make([]int64, f.Duration/time.Second)
	copy(active, figures.Seconds)
	row.Goodput = result.Mbps(total(active), f.Duration)
	recorder.Record(row)
	f.trace.Record(recorder, row)
	for i, bytes := range active {
		recorder.Record(result.Throughput{FlowID: row.FlowID, Start: f.Start + time.Duration(i)*time.Second, Interval: time.Second, Goodput: result.Mbps(bytes, time.Second)})
	}
	return nil
}
