//go:build linux

package supervisor

import (
	"cmp"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/scenario/topology"
)

// routers returns the nodes whose kernels route.
func (l *lab) routers() (hosts []*host) {
	for _, h := range l.ordered() {
		if h.ID != topology.Internet && !h.RunsAgent() {
			hosts = append(hosts, h)
		}
	}
	return hosts
}

// subscribe has changed called when the node's kernel reports on some groups of rtnetlink.
func (h *host) subscribe(groups uint32, changed func()) error {
	fd, err := h.openSocket(unix.AF_NETLINK, unix.SOCK_RAW, unix.NETLINK_ROUTE)
	if err == nil {
		err = unix.Bind(fd, &unix.SockaddrNetlink{Family: unix.AF_NETLINK, Groups: groups})
	}
	if err != nil {
		return err
	}
	return h.group.Watch(fd, pace.Readable, func() {
		var start [1]byte
		for err := error(nil); err == nil || err == unix.ENOBUFS; { //nolint:errorlint // a bare errno
			_, err = unix.Read(fd, start[:])
		}
		changed()
	})
}

// followPorts has the hosts refitted whenever a program changes a device.
func (l *lab) followPorts() (err error) {
	for _, h := range l.ordered() {
		err = cmp.Or(err, h.subscribe(unix.RTMGRP_LINK, func() {
			if err := h.FollowPorts(); err != nil {
				l.warn(err.Error())
			}
		}))
	}
	return err
}

// followRoutes keeps the table up to date, and tells the observer of the routes that programs add.
func (h *host) followRoutes() error {
	l, changed := h.lab, make(chan struct{}, 1)
	note := func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	}
	go func() {
		for {
			select {
			case <-changed:
			case <-l.life.Done():
				return
			}
			var err error
			if !l.whileOpen(func() { err = h.refreshRoutes() }) {
				return
			}
			if time.Sleep(l.RoutePause()); err != nil || l.Bridges() {
				note()
			}
		}
	}()
	note()
	return h.subscribe(kernel.RouteGroups, note)
}

// refreshRoutes runs beside the loop.
func (h *host) refreshRoutes() error {
	routes, err := h.ReadRoutes()
	if err == nil {
		h.lab.loop.Post(func() {
			if h.Table = routes; h.lab.record.Temporary {
				h.ReportRoutes()
			}
		})
	}
	return err
}
