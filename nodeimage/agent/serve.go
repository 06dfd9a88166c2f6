package agent

import (
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing"
)

// Serve runs the protocol that the lab names, until the lab hangs up.
func Serve(conn io.ReadWriter) error {
	encoder, decoder := gob.NewEncoder(conn), gob.NewDecoder(conn)
	var message boot
	if err := decoder.Decode(&message); err != nil {
		return unlessHungUp(err)
	}
	config, err := configure(message)
	if err != nil {
		return err
	}
	n := newNode(message)
	var protocol mesh.Protocol
	for {
		var t turn
		if err := decoder.Decode(&t); err != nil {
			return unlessHungUp(err)
		}
		n.begin(&t)
		if t.Kind == started {
			protocol = config.Start(n)
		} else {
			n.dispatch(protocol, &t)
		}
		if err := encoder.Encode(answer{n.actions}); err != nil {
			return err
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
	switch radio := n.radios[t.Radio]; t.Kind {
	case hostSent:
		protocol.Send(t.Packet)
	case received:
		protocol.Receive(radio, *t.Reception)
	case overheard:
		protocol.Overhear(radio, *t.Reception)
	case transmitted:
		protocol.Transmitted(radio, *t.Report)
	case tuned:
		protocol.Tuned(radio)
	case wireArrived:
		protocol.FromWire(t.Packet)
	case timerFired:
		fire := n.timers[t.Timer]
		delete(n.timers, t.Timer)
		fire()
	}
}
