package traffic

import (
	"encoding/binary"
	"math"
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

// observeTool takes a datagram of iperf's that has arrived. Its number tells when it was due to be sent.
func (f *flow) observeTool(payload []byte) {
	// Where the count of the datagrams lies. Those of iperf 2 that only end the test have a negative one.
	offset, known := map[scenario.Tool]int{scenario.Iperf2: 0, scenario.Iperf3: 8}[f.Tool]
	if !known || len(payload) != f.Size {
		return
	}
	if number := int64(int32(binary.BigEndian.Uint32(payload[offset:]))) - 1; number >= 0 {
		due := f.begin.Add(f.Rate.Time(int(number)*f.Size) - f.Lead)
		f.holes.add(arrival{number, min(max(due, f.begin), f.end)})
	}
}

// toolOutage is for UDP. An outage at the flow's end shows as a last arrival that was due long before.
func (f *flow) toolOutage(figures Figures) result.Measure {
	switch {
	case f.Transport != scenario.UDP:
		return result.Unknown
	case figures.Sent > 0 && figures.Received >= figures.Sent:
		return 0
	}
	return result.Milliseconds(float64(f.holes.outage(math.MaxInt64, f.end)), 1)
}

// recordTool completes a flow's row with its tool's figures.
func (f *flow) recordTool(recorder result.Recorder, row result.Flow) error {
	figures, err := f.figures()
	if err != nil {
		return err
	}
	if row.Outage, row.Exits = f.toolOutage(figures), figures.Exits; row.Exits != nil {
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
