//go:build linux

package supervisor

import (
	"fmt"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/agent"
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/run/network"
)

// agentPatience is how long the model waits for an agent's answer.
const agentPatience = 10 * time.Second

// agentSlack is how late the kernel may end an agent's sleeps. Its protocol's timers are the model's, so only Go's
// monitor thread sleeps. That would wake every 20 µs after each turn, and take more time than the turns themselves.
const agentSlack = 20 * time.Millisecond

// labEnd leads to an agent.
type labEnd struct {
	blockingSocket
	agent *pace.Partner
}

func (l labEnd) Write(data []byte) (int, error) {
	l.agent.Approach()
	return l.blockingSocket.Write(data)
}

func (h *host) startAgent(node *network.Instance) mesh.Protocol {
	broken := func(err error) { h.lab.broke(fmt.Errorf("node %q: its routing agent failed: %w", h.Name, err)) }
	process, socket, err := h.spawnAgent()
	if err != nil {
		broken(err)
		return mesh.Base{}
	}
	node.AtEnd(func() {
		_ = process.Kill()
		h.closeSocket(socket)
	})
	routing, conn := h.lab.topology.Routing, labEnd{blockingSocket{socket, agentPatience}, h.lab.loop.NewPartner(process.Pid)}
	return agent.Link{Conn: conn, Protocol: routing.Protocol, Config: routing.Config, Seed: node.Seed(), Broken: broken, Pace: &h.lab.turns}.Start(node)
}

func (h *host) spawnAgent() (_ *os.Process, socket int, _ error) {
	pair, err := socketPair()
	if err != nil {
		return nil, 0, err
	}
	h.sockets[pair[0]] = true
	theirs := os.NewFile(uintptr(pair[1]), "agent")
	defer theirs.Close()
	cmd := program.Self(AgentCommand, h.lab.record.Name, h.Name)
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "GOMAXPROCS=1"), &syscall.SysProcAttr{Setsid: true}
	cmd.Stdin, cmd.Stderr = theirs, os.Stderr
	enter := h.Space.Do
	if h.container != "" {
		enter, cmd.Path = h.Space.DoInContainer, container.Program
	}
	err = enter(func() error {
		_ = unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(agentSlack), 0, 0, 0) // for this spare thread and its child
		return cmd.Start()
	})
	if cmd.Process != nil {
		h.lab.children.Go(func() { _ = cmd.Wait() })
	}
	return cmd.Process, pair[0], err
}
