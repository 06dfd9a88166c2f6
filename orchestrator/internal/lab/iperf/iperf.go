// Package iperf knows the command lines of iperf3 and iperf 2, and reads what
// they print. It starts nothing.
package iperf

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/traffic"
)

// Program returns the name of a tool's program, which is also its Debian package's.
func Program(tool scenario.Tool) string {
	if tool == scenario.Iperf2 {
		return "iperf"
	}
	return string(tool)
}

// Arguments returns those of a flow's server, which ends after one test, and of its client.
func Arguments(flow *scenario.Flow, port mesh.Port) (server, client []string) {
	common := []string{"-p", fmt.Sprint(port), "-y", "C"}
	server, congestion := []string{"-s", "-i", "1", "-P", "1"}, "-Z"
	if flow.Tool == scenario.Iperf3 {
		common, server, congestion = []string{"-p", fmt.Sprint(port), "-J", "-4"}, []string{"-s", "-1"}, "-C"
	}
	client = []string{"-c", scenario.Address(flow.To).String(), "-t", fmt.Sprint(int(flow.Duration.Seconds()))}
	if flow.Transport == scenario.UDP {
		client = append(client, "-u", "-b", fmt.Sprint(int64(flow.Rate)), "-l", fmt.Sprint(flow.Size))
		if flow.Tool == scenario.Iperf2 {
			server = append(server, "-u", "-l", fmt.Sprint(flow.Size))
		}
	} else {
		client = append(client, congestion, traffic.CongestionControl, "-w", fmt.Sprint(traffic.BufferSize/2), "-M", fmt.Sprint(traffic.MaxSegment))
	}
	return append(server, common...), append(client, common...)
}

// Read takes what the two ends have printed. With an error, which says why the
// test did not run to its end, it still returns all that they had counted.
func Read(flow *scenario.Flow, server, client []byte) (traffic.Figures, error) {
	read := readCSV
	if flow.Tool == scenario.Iperf3 {
		read = readJSON
	}
	received, _ := read(server)
	sent, err := read(client)
	figures := traffic.Figures{Sent: sent.bytes, Received: received.bytes, Seconds: received.seconds, Jitter: result.Unknown}
	if flow.Transport == scenario.UDP {
		figures.Sent, figures.Received = sent.bytes/int64(flow.Size), received.bytes/int64(flow.Size)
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
	jitter  result.Measure
}

func (a *account) add(start float64, bytes int64, jitter result.Measure) {
	second := int(math.Round(start))
	for len(a.seconds) <= second {
		a.seconds = append(a.seconds, 0)
	}
	a.seconds[second] += bytes
	a.bytes += bytes
	a.jitter = jitter
}

var errSilent = errors.New("it reported nothing")

func readJSON(output []byte) (a account, err error) {
	var report struct {
		Error     string
		Intervals []struct {
			Sum struct {
				Start  float64
				Bytes  int64
				Jitter result.Measure `json:"jitter_ms"`
			}
		}
	}
	// A decoder stops after the first value; an interrupted iperf3 prints more.
	if json.NewDecoder(strings.NewReader(string(output))).Decode(&report) != nil {
		return a, errSilent
	}
	for _, interval := range report.Intervals {
		a.add(interval.Sum.Start, interval.Sum.Bytes, interval.Sum.Jitter)
	}
	if report.Error != "" {
		err = errors.New(report.Error)
	}
	return a, err
}

// readCSV reads a line for each second, or else one for the whole test. A later
// line that starts at zero repeats them, or is the other end's.
func readCSV(output []byte) (a account, err error) {
	const span, bytes, jitter = 6, 7, 9
	for line := range strings.Lines(string(output)) {
		fields := append(strings.Split(strings.TrimSpace(line), ","), "")
		if len(fields) <= jitter {
			continue
		}
		from, _, _ := strings.Cut(fields[span], "-")
		start, startErr := strconv.ParseFloat(from, 64)
		count, countErr := strconv.ParseInt(fields[bytes], 10, 64)
		if startErr == nil && countErr == nil && (start > 0 || a.seconds == nil) {
			a.add(start, count, result.ParseMeasure(fields[jitter]))
		}
	}
	if a.seconds == nil {
		return a, errSilent
	}
	return a, nil
}
