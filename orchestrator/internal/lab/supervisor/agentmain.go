//go:build linux

package supervisor

import (
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/agent"
)

// AgentCommand is the command that must call ServeAgent.
const AgentCommand = "agent"

// ServeAgent is the main function of an agent's process.
func ServeAgent() error {
	nameProcess("meshlab-agent")
	return agent.Serve(agentEnd{blockingSocket{unix.Stdin, -time.Millisecond}})
}

// agentEnd gives an agent more memory once it gets large batches. Most never do, and a lab may have a thousand.
type agentEnd struct{ blockingSocket }

func (a agentEnd) Read(into []byte) (int, error) {
	const batch = 16 << 10
	n, err := a.blockingSocket.Read(into)
	if n >= batch {
		collectSeldom()
	}
	return n, err
}
