package agent

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing"
)

// Serve runs the protocol that the lab names, until the lab hangs up.
func Serve(conn io.ReadWriter) error {
	var message boot
	batch := newReader()
	if err := batch.receive(conn); err != nil {
		return unlessHungUp(err)
	}
	if err := json.Unmarshal(batch.data, &message); err != nil {
		return err
	}
	config, err := configure(message)
	if err != nil {
		return err
	}
	n := newNode(message)
	var protocol mesh.Protocol
	for {
		if err := n.answer.send(conn); err != nil { // the first answer is empty
			return unlessHungUp(err)
		}
		if err := batch.receive(conn); err != nil {
			return unlessHungUp(err)
		}
		for i := range n.own {
			n.own[i].queued = 0
		}
		for len(batch.data) > 0 {
			if t := n.read(batch); t.Kind == started {
				protocol = config.Start(n)
			} else {
				n.dispatch(protocol, t)
			}
			n.note(action{Kind: endTurn})
		}
	}
}

func unlessHungUp(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func configure(message boot) (mesh.Config, error) {
	definition, found := routing.Find(message.Protocol)
	if !found {
		return nil, fmt.Errorf("this program has no protocol %q", message.Protocol)
	}
	config := definition.Defaults()
	for i, param := range config.Params() {
		if err := json.Unmarshal(message.Params[i], param.Field()); err != nil {
			return nil, fmt.Errorf("parameter %q: %w", param.Key(), err)
		}
	}
	return config, nil
}

func (n *node) dispatch(protocol mesh.Protocol, t *turn) {
	if t.Kind == received || t.Kind == overheard {
		// Some built-in protocols promise to keep no such payload; see kit.Spare.
		if p, tells := protocol.(interface{ Spent([]byte) bool }); !tells || !p.Spent(t.Reception.Payload) {
			t.Reception.Payload = bytes.Clone(t.Reception.Payload)
		}
	}
	switch radio := n.radios[t.Radio]; t.Kind {
	case hostSent:
		protocol.Send(t.Packet)
	case received:
		protocol.Receive(radio, t.Reception)
	case overheard:
		protocol.Overhear(radio, t.Reception)
	case transmitted:
		protocol.Transmitted(radio, t.Report)
	case tuned:
		protocol.Tuned(radio)
	case wireArrived:
		protocol.FromWire(t.Packet)
	case timerFired:
		if fire := n.timers[t.Timer]; fire != nil { // an earlier turn of the batch may have stopped it
			delete(n.timers, t.Timer)
			fire()
		}
	}
}
