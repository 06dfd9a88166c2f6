//go:build linux

package supervisor

import (
	"errors"
	"fmt"
	"net"
	"time"

	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/run/converge"
	"meshlab/orchestrator/internal/scenario"
)

// Prober implements converge.Mesh, with a ping socket for each host and version that needs one.
func (l *lab) Prober(reply func([]byte)) (send func(converge.Pair, []byte), release func()) {
	sockets := map[converge.Target]*pinger{}
	return func(p converge.Pair, payload []byte) {
			source := converge.Target{Host: p.From, IPv6: p.To.IPv6}
			if sockets[source] == nil {
				opened, err := l.hosts[p.From].openPinger(p.To.IPv6, 0, func(payload []byte, _ int) { reply(payload) })
				if err != nil {
					return
				}
				sockets[source] = opened
			}
			_ = sockets[source].send(p.To.Host, payload)
		}, func() {
			for _, socket := range sockets {
				socket.host.closeSocket(socket.fd)
			}
		}
}

// await answers when every pair that the links allow has a path, or the time is up.
func (l *lab) await(request control.Request, conn net.Conn) (*control.Reply, error) {
	switch {
	case l.record.Temporary:
		return nil, errors.New("this lab belongs to a run; give its experiment a wait")
	case len(l.topology.Nodes) > scenario.MostPaired:
		return nil, fmt.Errorf("a wait follows all pairs of up to %d nodes", scenario.MostPaired)
	}
	var w *converge.Watch
	if !l.call(func() { w = converge.New(l.Network, l, converge.Options{IPv6: l.topology.Routing.IPv6}) }) {
		return nil, errClosing
	}
	defer l.call(w.Close)
	gone, began := hangUp(conn), time.Now()
	var (
		paths              *control.Paths
		nextRead, surveyed = began, began
	)
	for paths == nil {
		last := time.Since(began) >= request.Timeout
		if start := time.Now(); last || !start.Before(nextRead) {
			for _, h := range l.routers() {
				l.whileOpen(func() { _ = h.refreshRoutes() })
			}
			nextRead = time.Now().Add(max(50*time.Millisecond, 2*time.Since(start)))
		}
		answered := l.call(func() {
			if time.Since(surveyed) > time.Second {
				w.Resurvey()
				surveyed = time.Now()
			}
			if w.Check() {
				paths = &control.Paths{Pairs: w.Pairs()}
			} else if last {
				paths = &control.Paths{Pairs: w.Pairs(), Missing: w.Missing(), Problems: l.problems()}
			}
		})
		if !answered {
			return nil, errClosing
		}
		select {
		case <-gone:
			return nil, nil
		case <-time.After(converge.Tick):
		}
	}
	return &control.Reply{Paths: paths}, nil
}

func (l *lab) problems() (all []string) {
	for _, h := range l.ordered() {
		all = append(all, h.problems...)
	}
	return all
}
