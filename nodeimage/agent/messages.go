// Package agent runs a protocol in a process of its own, inside its node.
//
// The process and the lab take turns. The lab sends an event with the state of
// the node's radios; the agent calls the protocol and answers with all that it
// did. The model waits for the answer, so a relay forwards in the instant that
// it receives, and a protocol behaves exactly as it does in virtual time.
//
// A lab that is too busy for that sends the events whose answers can wait in batches; see Pace.
package agent

import (
	"encoding/json"
	"time"

	"meshlab/nodeimage/mesh"
)

// boot is the lab's first message, in JSON. A turn of the kind started follows.
type boot struct {
	Protocol string
	// Params has the value of each of Config.Params, in order.
	Params  []json.RawMessage
	Address mesh.Address
	Gateway bool
	Seed    [2]uint64
	Radios  []radioFacts
}

type radioFacts struct {
	MAC         mesh.MAC
	SwitchDelay time.Duration
	QueueLimit  int
}

type radioState struct {
	Channel mesh.Channel
	// Rates and Traits are sent only if Retuned is set.
	Retuned     bool
	Traits      mesh.Traits
	Rates       []mesh.Rate
	QueueLength int
	Airtime     mesh.Airtime
}

type eventKind uint8

const (
	started eventKind = iota
	hostSent
	received
	overheard
	transmitted
	tuned
	wireArrived
	timerFired
)

type timerID uint64

// turn is one event. Its Kind says which of the fields after Radios count.
type turn struct {
	Kind   eventKind
	Now    mesh.Instant
	Radios []radioState

	Radio     int
	Packet    mesh.Packet
	Reception mesh.Reception
	Report    mesh.Report
	Timer     timerID
}

type actionKind uint8

const (
	sendFrame actionKind = iota
	tuneRadio
	setPromiscuous
	startTimer
	stopTimer
	deliverPacket
	dropPacket
	reportRoute
	writeLog
	sendOnWire
	claimOnWire
	withdrawFrames
	// endTurn follows the actions of each turn.
	endTurn
)

// action is one of the protocol's calls. Its Kind says which fields count.
type action struct {
	Kind    actionKind
	Radio   int
	Frame   mesh.Frame
	Channel mesh.Channel
	On      bool
	Timer   timerID
	Due     mesh.Instant
	Packet  mesh.Packet
	Text    string
	Route   mesh.Route
	Address mesh.Address
	MAC     mesh.MAC
}

func (t *turn) code(c *coder) {
	number(c, &t.Kind)
	number(c, &t.Now)
	for i := range t.Radios {
		t.Radios[i].code(c)
	}
	number(c, &t.Radio)
	switch t.Kind {
	case hostSent, wireArrived:
		text(c, &t.Packet)
	case received, overheard:
		r := &t.Reception
		c.fixed(r.From[:])
		c.fixed(r.To[:])
		number(c, &r.Type)
		c.lend(&r.Payload)
		number(c, &r.Rate)
		fraction(c, &r.Signal)
		number(c, &r.Airtime)
	case transmitted:
		codeFrame(c, &t.Report.Frame)
		c.flag(&t.Report.Acknowledged)
		number(c, &t.Report.Attempts)
		number(c, &t.Report.Rate)
	case timerFired:
		number(c, &t.Timer)
	case started, tuned:
	}
}

func (s *radioState) code(c *coder) {
	number(c, &s.Channel)
	number(c, &s.QueueLength)
	for _, total := range [...]*time.Duration{&s.Airtime.Sending, &s.Airtime.Receiving, &s.Airtime.Overheard, &s.Airtime.Foreign, &s.Airtime.Busy} {
		number(c, total)
	}
	if c.flag(&s.Retuned); !s.Retuned {
		return
	}
	text(c, &s.Traits.Standard)
	count := len(s.Rates)
	for _, field := range [...]*int{&s.Traits.Width, &s.Traits.Streams, &s.Traits.Aggregate, &count} {
		number(c, field)
	}
	if c.reads {
		s.Rates = make([]mesh.Rate, count)
	}
	for i := range s.Rates {
		number(c, &s.Rates[i])
	}
}

func codeFrame(c *coder, f *mesh.Frame) {
	c.fixed(f.To[:])
	number(c, &f.Type)
	text(c, &f.Payload)
	number(c, &f.Rate)
	c.flag(&f.Control)
	c.flag(&f.Priority)
	number(c, &f.Class)
}

func (a *action) code(c *coder) {
	number(c, &a.Kind)
	number(c, &a.Radio)
	switch a.Kind {
	case sendFrame:
		codeFrame(c, &a.Frame)
	case withdrawFrames:
		c.fixed(a.MAC[:])
	case tuneRadio:
		number(c, &a.Channel)
	case setPromiscuous:
		c.flag(&a.On)
	case startTimer, stopTimer:
		number(c, &a.Timer)
		number(c, &a.Due)
	case deliverPacket, dropPacket, sendOnWire, writeLog:
		text(c, &a.Packet)
		text(c, &a.Text)
	case reportRoute:
		number(c, &a.Route.To)
		number(c, &a.Route.Via)
		number(c, &a.Route.Channel)
		number(c, &a.Route.Hops)
		c.flag(&a.Route.Retuned)
	case claimOnWire:
		number(c, &a.Address)
	case endTurn:
	}
}
