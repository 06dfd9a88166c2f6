//go:build linux

package supervisor

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/iperf"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/traffic"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Exec implements trial.Hosts. A command that outlasts the run by long is stopped, which is no fault of its.
func (t *tools) Exec(id topology.NodeID, command []string) {
	t.running.Add(1)
	t.launched.Go(func() {
		defer t.running.Add(-1)
		p := t.hosts[id].launch(t.execs, userTask(command, unix.SIGINT))
		if <-p.ended; p.err != nil && !p.stopped {
			p.complain()
		}
		within(time.Second, p.silent)
	})
}

const portVariable = "MESHLAB_PORT"

// runCommands carries out a flow of the user's own. The client has the flow's time from when it really starts.
func (t *tools) runCommands(flow *scenario.Flow, port mesh.Port, due <-chan struct{}) traffic.Figures {
	const serverEnding = 2 * time.Second
	env := func(peer topology.NodeID) []string {
		return []string{
			fmt.Sprint("MESHLAB_PEER=", topology.IP(peer, flow.IPv6)), fmt.Sprint(portVariable, "=", port), fmt.Sprint("MESHLAB_DURATION=", result.Measure(flow.Duration.Seconds())),
		}
	}
	exits := &result.Exits{Server: result.Unknown}
	if flow.Server != nil {
		ctx, stop := context.WithCancel(t.ctx)
		server := t.hosts[flow.To].startServer(ctx, userTask(flow.Server, unix.SIGTERM, env(flow.From)...), port)
		defer func() {
			within(serverEnding, server.ended)
			stop()
			if <-server.ended; server.stopped {
				return
			}
			if exits.Server = result.Measure(server.code); server.err != nil {
				server.complain()
			}
		}()
	}
	select {
	case <-due:
	case <-t.ctx.Done():
	}
	ctx, stop := context.WithCancel(t.ctx)
	defer stop()
	client := t.hosts[flow.From].launch(ctx, userTask(flow.Client, unix.SIGINT, env(flow.To)...))
	began := time.Now()
	if !within(flow.Duration+iperf.Grace, client.ended) {
		stop()
		<-client.ended
	}
	took := time.Since(began)
	if exits.Client = result.Measure(client.code); client.err != nil && t.ctx.Err() == nil {
		if client.stopped {
			client.err = fmt.Errorf("stopped when its flow's time was up: %w", client.err)
		}
		client.complain()
	}
	within(time.Second, client.silent)
	return traffic.Figures{Exits: exits, Took: took}
}

// serverTables are those under /proc/net in which a server's socket may show.
var serverTables = []string{"tcp", "tcp6", "udp", "udp6"}

// startServer returns when the server listens or has ended. Of one that does not use the flow's port, any new
// socket is taken for its own, and it may have none.
func (h *host) startServer(ctx context.Context, t task, port mesh.Port) *process {
	before, patience := h.Space.Sockets(serverTables...), 2*time.Second
	listens := func() bool { return h.Space.Sockets(serverTables...) > before }
	if strings.Contains(strings.Join(t.command, " "), portVariable) {
		patience, listens = toolPatience, func() bool { return h.listensOn(port) }
	}
	p := h.launch(ctx, t)
	for deadline := time.Now().Add(patience); !listens() && time.Now().Before(deadline) && !within(5*time.Millisecond, p.ended); {
		continue
	}
	return p
}

func (h *host) listensOn(port mesh.Port) bool {
	return slices.ContainsFunc(h.Space.SocketLines(serverTables...), func(line []byte) bool {
		fields := bytes.Fields(line)
		return len(fields) > 1 && bytes.HasSuffix(fields[1], fmt.Appendf(nil, ":%04X", port))
	})
}
