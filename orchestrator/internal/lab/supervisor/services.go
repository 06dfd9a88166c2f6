//go:build linux

package supervisor

import (
	"context"
	"fmt"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/linux/batman"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// service is a program that starts with its node and ends when the node fails.
type service struct {
	task
	// daemon is set for the routing daemon, without which the node is broken. config is its file.
	daemon *topology.Daemon
	config *kernel.ConfigFile
}

func (h *host) services() (services []service) {
	if d := h.Daemon(); d != nil {
		name, command := h.DaemonCommand()
		s := service{task: task{name: name, command: command, stop: unix.SIGTERM}, daemon: d}
		var err error
		if s.config, err = h.WriteConfig(h.lab.record.Furnishing()); err != nil {
			h.lab.broke(h.Blame(err))
			return nil
		}
		services = append(services, s)
	}
	for _, command := range h.Software().Run {
		services = append(services, service{task: userTask(command, unix.SIGTERM)})
	}
	return services
}

// startServices returns the function that ends them. They start in the
// background, and only once those of the node's last life have ended.
func (h *host) startServices() (stop func()) {
	ctx, stop := context.WithCancel(h.lab.life)
	for i, s := range h.services() {
		if i == len(h.ended) {
			h.ended = append(h.ended, nil)
		}
		earlier, ended := h.ended[i], make(chan struct{})
		h.ended[i] = ended
		h.lab.starting.Add(1)
		h.lab.children.Go(func() {
			defer close(ended)
			if earlier != nil {
				<-earlier
			}
			h.keep(ctx, s)
		})
	}
	return stop
}

// keep runs a service until it ends or ctx does.
func (h *host) keep(ctx context.Context, s service) {
	l, p := h.lab, h.launch(ctx, s.task)
	l.starting.Add(-1)
	if s.daemon != nil && s.daemon.Preset.Reloads {
		h.keepConfig(p, s.config)
	}
	switch <-p.ended; {
	case p.stopped:
		<-p.silent
	case s.daemon == nil && p.err != nil:
		p.complain()
	case s.daemon == nil:
	case p.err == nil && s.daemon.Preset.Name == daemon.Any:
		note := fmt.Sprintf("%v. If it went into the background, it will go on when the node fails", p.obituary())
		l.call(func() { l.warn(note) })
	default:
		err := p.obituary()
		l.call(func() {
			h.problems = append(h.problems, err.Error())
			l.broke(err)
		})
	}
}

// keepConfig has a daemon read its file again whenever that changes, until the daemon ends.
func (h *host) keepConfig(p *process, config *kernel.ConfigFile) {
	for !within(kernel.ConfigPause, p.ended) {
		var stale bool
		if !h.lab.call(func() { stale = config.Refill() }) || !stale {
			continue
		}
		// Before it has its sockets, the signal might end it.
		h.lab.whileOpen(func() {
			if p.leader != nil && h.listens() && config.Write() == nil {
				_ = p.leader.Signal(unix.SIGHUP)
			}
		})
	}
}

// listens reports whether the host's daemon has accepted its settings.
func (h *host) listens() bool {
	if h.lab.Bridges() {
		link, err := h.Space.Links.LinkByName(batman.Device)
		return err == nil && link.Attrs().RawFlags&unix.IFF_UP != 0
	}
	return h.Space.Sockets(h.Daemon().Preset.Sockets...) > 0
}
