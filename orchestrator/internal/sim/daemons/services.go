//go:build linux

package daemons

import (
	"os"
	"os/exec"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/sim/guest"
)

// startSpread is the span within which the nodes' programs start. Daemons that started in the same instant would
// send their hellos in the same instant for good.
const startSpread = 50 * time.Millisecond

// start is the host's network.Starter. The programs start once those of the node's last life have ended.
func (h *host) start(node *network.Instance) mesh.Protocol {
	var commands []*guest.Command
	h.boots++
	h.Reboot()
	h.routesChanged = true
	h.readRoutes()
	begin := h.mesh.events.NewTimer(func() { commands = h.startServices() })
	h.then = func() { begin.After(time.Duration(h.seed.Numbered(h.boots).Uniform() * float64(startSpread))) }
	if h.ending == 0 {
		h.then()
	}
	node.AtEnd(func() {
		begin.Stop()
		h.then = func() {}
		for _, c := range commands {
			h.ending++
			c.Stop(unix.SIGTERM, func() {
				if h.ending--; h.ending == 0 {
					h.then()
				}
			})
		}
	})
	return network.Uplink(node)
}

func (h *host) startServices() (commands []*guest.Command) {
	if h.Daemon() != nil {
		c, err := h.startDaemon()
		if err != nil {
			h.mesh.Fail(h.Blame(err))
			return nil
		}
		commands = append(commands, c)
	}
	for _, command := range h.Software().Run {
		if c := h.startCommand(command); c != nil {
			commands = append(commands, c)
		}
	}
	return commands
}

func (h *host) startDaemon() (*guest.Command, error) {
	config, err := h.WriteConfig(h.mesh.outside)
	if err != nil {
		return nil, err
	}
	preset := h.Daemon().Preset
	name, command := h.DaemonCommand()
	polls := preset.Polls && h.Daemon().Settings.Program == preset.Defaults.Program
	c, err := h.launch(guest.Task{Args: command, Polls: polls, Ended: func(c *guest.Command, cause error) {
		switch obituary := h.Blame(program.Obituary(name, cause, c.LastLine)); {
		case cause != nil || preset.Name != daemon.Any:
			h.mesh.Fail(obituary)
		case !c.Running(): // or else it has gone into the background
			h.mesh.Warn(obituary.Error())
		}
	}})
	if err != nil {
		return nil, program.Obituary(name, err, "")
	}
	if preset.Reloads {
		h.keepConfig(c, config)
	}
	return c, nil
}

// keepConfig has a daemon read its file again whenever that changes, until the daemon ends.
func (h *host) keepConfig(c *guest.Command, config *kernel.ConfigFile) {
	var timer *event.Timer
	timer = h.mesh.events.At(h.mesh.events.Now().Add(kernel.ConfigPause), func() {
		if !c.Running() {
			return
		}
		timer.After(kernel.ConfigPause)
		if config.Refill() && config.Write() == nil {
			c.Signal(unix.SIGHUP)
		}
	})
}

// Exec implements trial.Hosts.
func (m *Mesh) Exec(id topology.NodeID, command []string) { m.hosts[id].startCommand(command) }

// startCommand returns nil for one that does not start.
func (h *host) startCommand(command []string) *guest.Command {
	complain := func(cause error, lastLine string) {
		if cause != nil {
			h.mesh.Problem(h.Blame(program.Obituary(program.Nickname(command), cause, lastLine)).Error())
		}
	}
	c, err := h.launch(guest.Task{Args: command, Ended: func(c *guest.Command, cause error) { complain(cause, c.LastLine) }})
	complain(err, "")
	return c
}

func (h *host) launch(task guest.Task) (*guest.Command, error) {
	lab, node := h.mesh.inside, h.Furnishing()
	task.Furnish = func() (string, []string, error) {
		if err := lab.Thread(node); err != nil {
			return "", nil, err
		}
		if d := h.Daemon(); d != nil && d.Preset.Scratch != "" {
			_ = unix.Mount("tmpfs", d.Preset.Scratch, "tmpfs", 0, "") // where there is no such folder, the daemon has none
		}
		return furnish.Find(task.Args[0], lastOfEach(slices.Concat(os.Environ(), []string{"TZ=UTC0"}, lab.Environment(node))))
	}
	return h.machine.Start(task)
}

// lastOfEach leaves out the variables that later ones replace.
func lastOfEach(env []string) []string { return (&exec.Cmd{Env: env}).Environ() }
