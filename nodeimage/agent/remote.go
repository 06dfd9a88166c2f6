package agent

import (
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
	// Pace is shared by all links of a lab. Without it, no answer ever waits.
	Pace *Pace
}

// Start boots the protocol in the agent, and returns its stand-in on node.
func (l Link) Start(node mesh.Node) mesh.Protocol {
	r := &remote{
		Link: l, node: node, batch: newWriter(), answer: newReader(), habits: map[eventClass]*habit{},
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
	encoded, err := json.Marshal(message)
	r.batch.fixed(encoded)
	r.check(err)
	r.exchange()
	r.take(turn{Kind: started})
	return r
}

type remote struct {
	mesh.Base
	Link
	node   mesh.Node
	timers map[timerID]mesh.Timer
	radios []radioState // as last sent
	dead   bool

	batch, answer *coder
	// unanswered has the habit of each turn in the batch, or nil. overdue is set for due while they wait.
	unanswered []*habit
	overdue    mesh.Timer
	due        mesh.Instant
	habits     map[eventClass]*habit
}

func (r *remote) Send(packet mesh.Packet)     { r.take(turn{Kind: hostSent, Packet: packet}) }
func (r *remote) FromWire(packet mesh.Packet) { r.take(turn{Kind: wireArrived, Packet: packet}) }
func (r *remote) Tuned(radio mesh.Radio)      { r.take(turn{Kind: tuned, Radio: radio.Index()}) }

func (r *remote) Receive(radio mesh.Radio, frame mesh.Reception) {
	r.take(turn{Kind: received, Radio: radio.Index(), Reception: frame})
}

func (r *remote) Overhear(radio mesh.Radio, frame mesh.Reception) {
	r.take(turn{Kind: overheard, Radio: radio.Index(), Reception: frame})
}

func (r *remote) Transmitted(radio mesh.Radio, report mesh.Report) {
	r.take(turn{Kind: transmitted, Radio: radio.Index(), Report: report})
}

// check reports whether the agent still works.
func (r *remote) check(err error) bool {
	if err != nil && !r.dead {
		r.dead = true
		r.Broken(err)
	}
	return !r.dead
}

func (r *remote) take(t turn) {
	if r.dead {
		return
	}
	for i, radio := range r.node.Radios() {
		state := &r.radios[i]
		if state.Retuned = state.Channel != radio.Channel() || t.Kind == started; state.Retuned {
			state.Rates, state.Traits = radio.Rates(), mesh.TraitsOf(radio)
		}
		state.Channel, state.QueueLength, state.Airtime = radio.Channel(), radio.QueueLength(), radio.Airtime()
	}
	t.Now, t.Radios = r.node.Now(), r.radios
	t.code(r.batch)
	h := r.habitOf(&t)
	if r.unanswered = append(r.unanswered, h); !r.canWait(h) {
		r.exchange()
	} else if due := t.Now.Add(h.patience()); r.overdue == nil || due < r.due {
		r.stopWaiting()
		r.due, r.overdue = due, r.node.After(h.patience(), r.exchange)
	}
}

func (r *remote) stopWaiting() {
	if r.overdue != nil {
		r.overdue.Stop()
		r.overdue = nil
	}
}

// exchange sends the batch, and carries out the answer.
func (r *remote) exchange() {
	r.stopWaiting()
	if r.dead || !r.check(r.batch.send(r.Conn)) || !r.check(r.answer.receive(r.Conn)) {
		return
	}
	for _, h := range r.unanswered {
		urgent := false
		for {
			var a action
			if a.code(r.answer); a.Kind == endTurn {
				break
			}
			urgent = h != nil && r.isUrgent(&a, h) || urgent
			r.apply(&a)
		}
		h.learn(urgent)
	}
	r.unanswered = r.unanswered[:0]
}

func (r *remote) apply(a *action) {
	switch node := r.node; a.Kind {
	case sendFrame:
		node.Radios()[a.Radio].Send(a.Frame)
	case withdrawFrames:
		node.Radios()[a.Radio].Withdraw(a.MAC)
	case tuneRadio:
		node.Radios()[a.Radio].Tune(a.Channel)
	case setPromiscuous:
		node.Radios()[a.Radio].SetPromiscuous(a.On)
	case startTimer:
		id := a.Timer
		r.timers[id] = node.After(a.Due.Sub(node.Now()), func() {
			delete(r.timers, id)
			r.take(turn{Kind: timerFired, Timer: id})
		})
	case stopTimer:
		if timer := r.timers[a.Timer]; timer != nil { // it may have fired since the turn
			timer.Stop()
			delete(r.timers, a.Timer)
		}
	case deliverPacket:
		node.Deliver(a.Packet)
	case dropPacket:
		mesh.DropPacket(node, mesh.DropCause(a.Text), a.Packet)
	case reportRoute:
		node.ReportRoute(a.Route)
	case writeLog:
		node.Log(a.Text)
	case sendOnWire:
		node.Wire().Send(a.Packet)
	case claimOnWire:
		node.Wire().Claim(a.Address)
	case endTurn:
	}
}
