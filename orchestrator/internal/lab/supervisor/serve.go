//go:build linux

package supervisor

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"time"

	"meshlab/orchestrator/internal/lab/control"
)

var errClosing = errors.New("the lab is going down")

// serveControl opens the lab's control socket. Only the lab's owner can reach
// it: both the socket and its folder are closed to others.
func (l *lab) serveControl() error {
	return control.WithSocket(l.record, func(path string) error {
		listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
		if err != nil {
			return fmt.Errorf("cannot open the control socket: %w", err)
		}
		listener.SetUnlinkOnClose(false) // the path means nothing by then
		l.serve(listener, 64, l.answer)
		return os.Chmod(path, 0o600)
	})
}

// serveNode opens the socket on which the node's programs reach its radios.
func (h *host) serveNode() error {
	return h.Space.Do(func() error {
		listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: control.NodeSocket})
		if err == nil {
			h.lab.serve(listener, 4, h.answer)
		}
		return err
	})
}

// An answerer returns no reply if it has written its own.
type answerer func(control.Request, net.Conn) (*control.Reply, error)

// serve answers up to so many connections at once, while the lab lives.
func (l *lab) serve(listener *net.UnixListener, most int, answer answerer) {
	context.AfterFunc(l.life, func() { _ = listener.Close() })
	places := make(chan struct{}, most)
	go func() {
		for l.life.Err() == nil {
			conn, err := listener.Accept()
			if err != nil {
				time.Sleep(10 * time.Millisecond)
				continue
			}
			places <- struct{}{}
			go func() {
				defer func() { <-places }()
				converse(conn, answer)
			}()
		}
	}()
}

func converse(conn net.Conn, answer answerer) {
	const longestRequest = 4096
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(control.Patience))
	var (
		request control.Request
		reply   *control.Reply
	)
	err := json.NewDecoder(io.LimitReader(conn, longestRequest)).Decode(&request)
	if err == nil {
		reply, err = answer(request, conn)
	}
	if err != nil {
		reply = &control.Reply{Error: control.Refusal(err.Error())}
	}
	if reply != nil {
		_ = json.NewEncoder(conn).Encode(reply)
	}
}

// onLoop runs f on the loop's goroutine.
func (l *lab) onLoop(f func() error) (err error) {
	var outcome error
	if !l.call(func() { outcome = f() }) {
		return errClosing
	}
	return outcome
}

func (l *lab) answer(request control.Request, conn net.Conn) (*control.Reply, error) {
	switch request.Action {
	case control.Inspect:
		status, err := l.status()
		reply := &control.Reply{Status: status}
		if request.WithLinks && err == nil {
			reply.Links, err = l.links()
		}
		return reply, err
	case control.Look:
		seen, err := l.look(request.Node)
		return &control.Reply{Scene: seen}, err
	case control.Capture:
		return nil, l.capture(request, conn)
	case control.Wait:
		return l.await(request, conn)
	case control.Radios, control.Tune, control.Stations:
		id, err := l.topology.FindNode(request.Node)
		if err != nil {
			return nil, err
		}
		return l.hosts[id].answer(request, conn)
	default:
		if l.record.Temporary {
			return nil, errors.New("this lab belongs to a run, whose results a change would spoil")
		}
		return &control.Reply{}, l.onLoop(func() error { return l.change(request) })
	}
}

func (h *host) answer(request control.Request, _ net.Conn) (*control.Reply, error) {
	if request.Node != "" && request.Node != h.Name || !slices.Contains([]control.Action{control.Radios, control.Tune, control.Stations}, request.Action) {
		return nil, fmt.Errorf("a node can only ask for its own %q and %q, and %q the radios", control.Radios, control.Stations, control.Tune)
	}
	if request.Action == control.Tune {
		if err := h.tune(request.Radio, request.Channel); err != nil {
			return nil, err
		}
	}
	var reply control.Reply
	answered := h.lab.call(func() {
		if request.Action == control.Stations {
			reply.Stations = h.stations()
		} else {
			reply.Radios = h.radioStatus()
		}
	})
	if !answered {
		return nil, errClosing
	}
	return &reply, nil
}

// hangUp returns a channel that is closed when a client has gone.
func hangUp(conn net.Conn) <-chan struct{} {
	_ = conn.SetDeadline(time.Time{})
	gone := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, conn)
		close(gone)
	}()
	return gone
}
