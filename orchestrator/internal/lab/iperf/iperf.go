// Package iperf knows the command lines of iperf3 and iperf 2, and reads what
// they print. It starts nothing.
package iperf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Program returns the name of a tool's program, which is also its Debian package's.
func Program(tool scenario.Tool) string {
	if tool == scenario.Iperf2 {
		return "iperf"
	}
	return string(tool)
}

// Arguments returns those of a flow's server, which ends after one test, and of its client. Fast says that
// radios aggregate.
func Arguments(flow *scenario.Flow, port mesh.Port, fast bool) (server, client []string) {
	common := []string{"-p", fmt.Sprint(port), "-y", "C", "-i", "1"}
	server, congestion := []string{"-s", "-P", "1"}, "-Z"
	if flow.Tool == scenario.Iperf3 {
		common, server, congestion = []string{"-p", fmt.Sprint(port), "-J", "-4"}, []string{"-s", "-1"}, "-C"
	}
	if flow.IPv6 && flow.Tool == scenario.Iperf3 {
		common[len(common)-1] = "-6"
	} else if flow.IPv6 {
		common = append(common, "-V")
	}
	client = []string{"-c", topology.IP(flow.To, flow.IPv6).String(), "-t", fmt.Sprint(int(Length(flow).Seconds()))}
	if flow.Class != mesh.BestEffort {
		client = append(client, "-S", fmt.Sprint(flow.Class.DSCP().TOS()))
	}
	if flow.Transport == scenario.UDP {
		client = append(client, "-u", "-b", fmt.Sprint(int64(flow.Rate)), "-l", fmt.Sprint(flow.Size))
		if flow.Tool == scenario.Iperf2 {
			server = append(server, "-u", "-l", fmt.Sprint(flow.Size))
		}
	} else {
		// The kernel doubles the buffers, and offers half of the receiver's as the window. One A-MPDU would fill the smaller.
		buffer, block := traffic.Window(flow)/2, traffic.SegmentSize
		if fast {
			buffer, block = traffic.Window(flow), 8*traffic.SegmentSize
		}
		client = append(client, congestion, traffic.CongestionControl, "-w", fmt.Sprint(buffer), "-M", fmt.Sprint(traffic.MaxSegment))
		if flow.Tool == scenario.Iperf3 { // from 3.16 on it counts a block only when it is whole, and its own are of 128 KiB
			client = append(client, "-l", fmt.Sprint(block))
		}
	}
	return append(server, common...), append(client, common...)
}

// Length is how long a flow's client sends.
func Length(flow *scenario.Flow) time.Duration { return flow.Lead + flow.Duration }

// Grace is how long after its flow's end a client may go on. A test begins only once its ends have connected,
// so over a path that is down it would else run at some later time, among other flows.
const Grace = 2 * time.Second

// Output is what one end has printed.
type Output struct{ Report, Errors bytes.Buffer }

// ErrUnreadable marks a test whose figures are not known, and must not pass for zero.
var ErrUnreadable = errors.New("its output cannot be read")

func (o *Output) unreadable() error {
	line, _, _ := strings.Cut(strings.TrimSpace(o.Report.String()+"\n"+o.Errors.String()), "\n")
	return fmt.Errorf("%w: %.200q", ErrUnreadable, line)
}

// account reads one end's report. An end that has none may only say that the network failed it, or nothing.
func (o *Output) account(tool scenario.Tool) (account, error) {
	read := readCSV
	if tool == scenario.Iperf3 {
		read = readJSON
	}
	a, err := read(o.Report.Bytes())
	if errors.Is(err, ErrUnreadable) || errors.Is(err, errSilent) && o.Errors.Len() > 0 && !excuses.Match(o.Errors.Bytes()) {
		err = o.unreadable()
	}
	return a, err
}

var excuses = regexp.MustCompile(`(?i)connect|unreachable|no route|interrupt|timed out|reset`)

// Read takes what the two ends have printed, and whether the client had to be stopped at the end of its Grace.
// With an error, which says why the test did not run as planned, it still returns all that they had counted.
func Read(flow *scenario.Flow, server, client *Output, stopped bool) (traffic.Figures, error) {
	received, serverErr := server.account(flow.Tool)
	sent, err := client.account(flow.Tool)
	for _, err := range []error{serverErr, err} {
		if errors.Is(err, ErrUnreadable) {
			return traffic.Figures{}, err
		}
	}
	const rounding = 100 * time.Millisecond
	switch late := (Length(flow) + Grace - sent.length).Round(time.Second); {
	case !stopped:
	case sent.length >= Length(flow)-rounding: // only the exchange of results was left
		err = nil
	case sent.length > 0:
		received.seconds = append(make([]int64, late/time.Second), received.seconds...)
		err = fmt.Errorf("its ends took %v to connect", late)
	case received.bytes == 0:
		err = errors.New("its ends could not connect")
	}
	if err == nil && errors.Is(serverErr, errSilent) {
		err = errors.New("its server reported nothing")
	}
	figures := traffic.Figures{Sent: max(sent.bytes, sent.sent), Received: max(received.bytes, received.received), Jitter: result.Unknown}
	figures.Sent -= sent.skip(flow.Lead)
	figures.Received -= received.skip(flow.Lead)
	if figures.Seconds = received.seconds; flow.Lead > 0 { // what was under way at its end has counted as received
		figures.Sent = max(figures.Sent, figures.Received)
	}
	if flow.Transport == scenario.UDP {
		figures.Sent, figures.Received = figures.Sent/int64(flow.Size), figures.Received/int64(flow.Size)
		if figures.Received > 1 {
			figures.Jitter = received.jitter
		}
	}
	return figures, err
}

// account is one end's.
type account struct {
	bytes   int64
	seconds []int64
	length  time.Duration
	// These are the program's own totals. iperf3's intervals lack the last second if the results could not be
	// exchanged, and those of iperf 2 lack the last two datagrams unless they come late.
	sent, received int64
	jitter         result.Measure
}

func (a *account) add(start, end float64, bytes int64, jitter result.Measure) {
	second := int(math.Round(start))
	for len(a.seconds) <= second {
		a.seconds = append(a.seconds, 0)
	}
	a.seconds[second] += bytes
	a.bytes += bytes
	a.length, a.jitter = time.Duration(end*float64(time.Second)), jitter
}

// skip removes the first seconds, and returns their bytes.
func (a *account) skip(lead time.Duration) (bytes int64) {
	count := min(int(lead/time.Second), len(a.seconds))
	for _, n := range a.seconds[:count] {
		bytes += n
	}
	a.seconds = a.seconds[count:]
	return bytes
}

// plausible bounds the second at which an interval starts.
func plausible(start float64) bool { return start >= 0 && start < 1e8 }

var errSilent = errors.New("it reported nothing")

func readJSON(output []byte) (a account, err error) {
	var report struct {
		Error string
		End   struct {
			Sent     struct{ Bytes int64 } `json:"sum_sent"`
			Received struct{ Bytes int64 } `json:"sum_received"`
		}
		Intervals []struct {
			Sum struct {
				Start, End float64
				Bytes      json.Number
				Jitter     result.Measure `json:"jitter_ms"`
			}
		}
	}
	// An interrupted iperf3 may print a warning before the report, more after it, and its last interval twice.
	start := bytes.IndexByte(output, '{')
	if len(bytes.TrimSpace(output)) == 0 {
		return a, errSilent
	}
	if start < 0 || json.NewDecoder(bytes.NewReader(output[start:])).Decode(&report) != nil || len(report.Intervals) == 0 && report.Error == "" {
		return a, ErrUnreadable
	}
	for _, interval := range slices.Compact(report.Intervals) {
		count, err := interval.Sum.Bytes.Int64()
		if err != nil || !plausible(interval.Sum.Start) {
			return a, ErrUnreadable
		}
		a.add(interval.Sum.Start, interval.Sum.End, count, interval.Sum.Jitter)
	}
	if a.sent, a.received = report.End.Sent.Bytes, report.End.Received.Bytes; report.Error != "" {
		err = errors.New(report.Error)
	}
	return a, err
}

// readCSV reads a line for each second, or else one for the whole test. The next
// line that starts at zero is their total, and any after it is the other end's.
//
// Its enhanced form, which -Z turns on in 2.2.1, has a heading, and the interval in two fields.
func readCSV(output []byte) (a account, err error) {
	const span, count, jitter = 6, 1, 3 // the last two count from the interval's end
	nothing := errSilent
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimSpace(line), ",")
		if len(fields) <= span+count {
			if strings.TrimSpace(line) != "" && !excuses.MatchString(line) {
				nothing = ErrUnreadable
			}
			continue
		} else if fields[0] == "time" {
			continue
		}
		fields = append(slices.Concat(strings.SplitN(fields[span], "-", 2), fields[span+1:]), "", "", "")
		start, startErr := strconv.ParseFloat(fields[0], 64)
		end, endErr := strconv.ParseFloat(fields[1], 64)
		count, countErr := strconv.ParseInt(fields[1+count], 10, 64)
		if errors.Join(startErr, endErr, countErr) != nil || !plausible(start) {
			return a, ErrUnreadable
		}
		if start == 0 && a.seconds != nil {
			a.sent, a.received = count, count
			break
		}
		a.add(start, end, count, result.ParseMeasure(fields[1+jitter]))
	}
	if a.seconds == nil {
		return a, nothing
	}
	return a, nil
}
