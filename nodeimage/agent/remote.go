package agent

import (
	"encoding/gob"
	"encoding/json"
	"io"

	"meshlab/nodeimage/mesh"
)

// Link describes the way to an agent that has just been started.
type Link struct {
	// Conn leads to Serve. It should bound how long a read may wait.
	Conn     io.ReadWriter
	Protocol string
	Config   mesh.Config
	// Seed starts the PCG generator behind the protocol's Rand.
	Seed [2]uint64
	// Broken is called once if the agent fails. The protocol does nothing from then on.
	Broken func(error)
}

// Start boots the protocol in the agent, and returns its stand-in on node.
func (l Link) Start(node mesh.Node) mesh.Protocol {
	r := &remote{
		node: node, broken: l.Broken, encoder: gob.NewEncoder(l.Conn), decoder: gob.NewDecoder(l.Conn),
		timers: map[timerID]mesh.Timer{}, radios: make([]radioState, len(node.Radios())),
	}
	message := boot{Protocol: l.Protocol, Address: node.Address(), Gateway: node.Wire() != nil, Seed: l.Seed}
	for _, param := range l.Config.Params() {
		value, err := json.Marshal(param.Field())
		r.check(err)
		message.Params = append(message.Params, value)
	}
	for _, radio := range node.Radios() {
		message.Radios = append(message.Radios, radioFacts{radio.MAC(), radio.SwitchDelay(), radio.QueueLimit()})
	}
	r.check(r.encoder.Encode(message))
	r.take(turn{Kind: started})
	return r
}

type remote struct {
	mesh.Base
	node    mesh.Node
	encoder *gob.Encoder
	decoder *gob.Decoder
	timers  map[timerID]mesh.Timer
	radios  []radioState // as last sent
	broken  func(error)
	dead    bool
}

func (r *remote) Send(packet mesh.Packet)     { r.take(turn{Kind: hostSent, Packet: packet}) }
func (r *remote) FromWire(packet mesh.Packet) { r.take(turn{Kind: wireArrived, Packet: packet}) }
func (r *remote) Tuned(radio mesh.Radio)      { r.take(turn{Kind: tuned, Radio: radio.Index()}) }

func (r *remote) Receive(radio mesh.Radio, frame mesh.Reception) {
	r.take(turn{Kind: received, Radio: radio.Index(), Reception: &frame})
}

func (r *remote) Overhear(radio mesh.Radio, frame mesh.Reception) {
	r.take(turn{Kind: overheard, Radio: radio.Index(), Reception: &frame})
}

func (r *remote) Transmitted(radio mesh.Radio, report mesh.Report) {
	r.take(turn{Kind: transmitted, Radio: radio.Index(), Report: &report})
}

// check reports whether the agent still works.
func (r *remote) check(err error) bool {
	if err != nil && !r.dead {
		r.dead = true
		r.broken(err)
	}
	return !r.dead
}

func (r *remote) take(t turn) {
	if r.dead {
		return
	}
	for i, radio := range r.node.Radios() {
		state := radioState{Channel: radio.Channel(), QueueLength: radio.QueueLength(), Airtime: radio.Airtime()}
		if state.Channel != r.radios[i].Channel || t.Kind == started {
			state.Rates, state.Traits = radio.Rates(), new(mesh.TraitsOf(radio))
		}
		r.radios[i] = state
	}
	t.Now, t.Radios = r.node.Now(), r.radios
	var reply answer
	if r.check(r.encoder.Encode(&t)) && r.check(r.decoder.Decode(&reply)) {
		for i := range reply.Actions {
			r.apply(&reply.Actions[i])
		}
	}
}

func (r *remote) apply(a *action) {
	switch node := r.node; a.Kind {
	case sendFrame:
		node.Radios()[a.Radio].Send(*a.Frame)
	case withdrawFrames:
		node.Radios()[a.Radio].Withdraw(a.MAC)
	case tuneRadio:
		node.Radios()[a.Radio].Tune(a.Channel)
	case setPromiscuous:
		node.Radios()[a.Radio].SetPromiscuous(a.On)
	case startTimer:
		id := a.Timer
		r.timers[id] = node.After(a.Delay, func() {
			delete(r.timers, id)
			r.take(turn{Kind: timerFired, Timer: id})
		})
	case stopTimer:
		r.timers[a.Timer].Stop()
		delete(r.timers, a.Timer)
	case deliverPacket:
		node.Deliver(a.Packet)
	case dropPacket:
		mesh.DropPacket(node, mesh.DropCause(a.Text), a.Packet)
	case reportRoute:
		node.ReportRoute(*a.Route)
	case writeLog:
		node.Log(a.Text)
	case sendOnWire:
		node.Wire().Send(a.Packet)
	case claimOnWire:
		node.Wire().Claim(a.Address)
	}
}
