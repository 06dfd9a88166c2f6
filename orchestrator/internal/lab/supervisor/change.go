//go:build linux

package supervisor

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

// change carries out an order, on the loop's goroutine.
func (l *lab) change(request control.Request) (err error) {
	t := l.topology
	e := scenario.Event{Kind: scenario.EventKind(request.Action), To: request.To}
	switch request.Action {
	case control.Fail, control.Restore:
		e.Node, err = t.FindNode(request.Node)
	case control.Move:
		if e.Node, err = t.FindSite(request.Node); err == nil && !t.Air.DependsOnPlaces() {
			err = errors.New(`positions do not matter under this lab's propagation model; use "meshlab link"`)
		}
	case control.SetLink:
		var peerErr error
		e.Link = scenario.LinkChange{OneWay: request.OneWay, PathLoss: request.PathLoss, Delivery: request.Delivery}
		e.Node, err = t.FindSite(request.Node)
		e.Link.Peer, peerErr = t.FindSite(request.Peer)
		if err = errors.Join(err, peerErr); err == nil && e.Node == e.Link.Peer {
			err = errors.New("name two different nodes")
		}
	default:
		err = fmt.Errorf("this lab's supervisor does not know the action %q", request.Action)
	}
	if err == nil {
		l.Network.Apply(e)
	}
	return err
}

// tune returns once the radio is on the channel, or has been on its way for long.
func (h *host) tune(name string, channel mesh.Channel) error {
	var names []string
	for i := range h.lab.Network.Medium.Radios(h.ID) {
		names = append(names, h.PortName(i))
	}
	index := slices.Index(names, name)
	switch {
	case index < 0:
		return fmt.Errorf("node %q has no radio %q %s", h.Name, name, document.Suggest(name, names))
	case channel == 0:
		return errors.New("a channel is needed, from 1 to 255")
	}
	var radio air.Port
	err := h.lab.onLoop(func() error {
		if !h.Node.Up() {
			return fmt.Errorf("node %q has failed; restore it first", h.Name)
		}
		radio = h.Node.Ports()[index]
		radio.Tune(channel)
		return nil
	})
	arrived := false
	for deadline := time.Now().Add(control.Patience / 2); err == nil && !arrived && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if !h.lab.call(func() { arrived = radio.Channel() == channel }) {
			return errClosing
		}
	}
	return err
}
