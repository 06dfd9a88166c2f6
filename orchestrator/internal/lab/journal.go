//go:build linux

package lab

import (
	"fmt"
	"io"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
)

const logFile = "log"

// journal is the network.Observer of a standing lab. It writes the lab's log.
type journal struct {
	topology *scenario.Topology
	out      io.Writer
}

func (j *journal) write(source, line string) {
	_, _ = fmt.Fprintf(j.out, "%s %s: %s\n", time.Now().Format("2006-01-02T15:04:05.000"), source, line)
}

func (j *journal) failure(err error) { j.write("(lab)", err.Error()) }

func (j *journal) Logged(node scenario.NodeID, line string) { j.write(j.topology.NameOf(node), line) }

func (j *journal) Delivered(scenario.NodeID, mesh.Packet) {}

func (j *journal) RouteChanged(node scenario.NodeID, route mesh.Route) {
	line := fmt.Sprintf("route to %s lost", j.topology.NameAt(route.To))
	if route.Via != 0 {
		line = fmt.Sprintf("route to %s via %s on channel %d", j.topology.NameAt(route.To), j.topology.NameAt(route.Via), route.Channel)
	}
	j.Logged(node, line)
}

func (j *journal) ChannelChanged(node scenario.NodeID, radio int, channel mesh.Channel) {
	j.Logged(node, fmt.Sprintf("%s is on channel %d", result.RadioName(radio), channel))
}

func (j *journal) PowerChanged(node scenario.NodeID, up bool) {
	if up {
		j.Logged(node, "restored")
	} else {
		j.Logged(node, "failed")
	}
}
