package agent

import (
	"math/rand/v2"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
)

// node is the agent's mesh.Node. It answers from the state that came with the
// turn, and notes every call that changes something.
type node struct {
	address mesh.Address
	gateway bool
	radios  []mesh.Radio
	own     []radio // what radios points to
	stream  *rand.Rand

	now       mesh.Instant
	turn      turn
	answer    *coder
	timers    map[timerID]func()
	lastTimer timerID
}

func newNode(message boot) *node {
	n := &node{
		address: message.Address, gateway: message.Gateway, own: make([]radio, len(message.Radios)),
		stream: rand.New(rand.NewPCG(message.Seed[0], message.Seed[1])), timers: map[timerID]func(){},
		turn: turn{Radios: make([]radioState, len(message.Radios))}, answer: newWriter(),
	}
	for i, facts := range message.Radios {
		n.own[i] = radio{node: n, index: i, facts: facts, state: &n.turn.Radios[i]}
		n.radios = append(n.radios, &n.own[i])
	}
	return n
}

// read takes the next turn of a batch.
func (n *node) read(from *coder) *turn {
	t := &n.turn
	t.code(from)
	n.now = t.Now
	return t
}

func (n *node) note(a action) { a.code(n.answer) }

func (n *node) Address() mesh.Address        { return n.address }
func (n *node) Radios() []mesh.Radio         { return n.radios }
func (n *node) Now() mesh.Instant            { return n.now }
func (n *node) Rand() *rand.Rand             { return n.stream }
func (n *node) Deliver(packet mesh.Packet)   { n.note(action{Kind: deliverPacket, Packet: packet}) }
func (n *node) Drop(cause mesh.DropCause)    { n.note(action{Kind: dropPacket, Text: string(cause)}) }
func (n *node) ReportRoute(route mesh.Route) { n.note(action{Kind: reportRoute, Route: route}) }
func (n *node) Log(line string)              { n.note(action{Kind: writeLog, Text: line}) }

func (n *node) DropPacket(cause mesh.DropCause, packet []byte) {
	n.note(action{Kind: dropPacket, Text: string(cause), Packet: packet})
}

func (n *node) Wire() mesh.Wire {
	if !n.gateway {
		return nil
	}
	return wire{n}
}

func (n *node) After(delay time.Duration, fire func()) mesh.Timer {
	n.lastTimer++
	n.timers[n.lastTimer] = fire
	n.note(action{Kind: startTimer, Timer: n.lastTimer, Due: n.now.Add(delay)})
	return timer{n, n.lastTimer}
}

type timer struct {
	node *node
	id   timerID
}

func (t timer) Stop() {
	if _, pending := t.node.timers[t.id]; pending {
		delete(t.node.timers, t.id)
		t.node.note(action{Kind: stopTimer, Timer: t.id})
	}
}

type wire struct{ node *node }

func (w wire) Send(packet mesh.Packet) { w.node.note(action{Kind: sendOnWire, Packet: packet}) }
func (w wire) Claim(node mesh.Address) { w.node.note(action{Kind: claimOnWire, Address: node}) }

type radio struct {
	node  *node
	index int
	facts radioFacts
	state *radioState
	// queued counts the frames of this batch, of which state does not know.
	queued int
}

func (r *radio) Index() int                 { return r.index }
func (r *radio) MAC() mesh.MAC              { return r.facts.MAC }
func (r *radio) SwitchDelay() time.Duration { return r.facts.SwitchDelay }
func (r *radio) QueueLimit() int            { return r.facts.QueueLimit }
func (r *radio) Channel() mesh.Channel      { return r.state.Channel }
func (r *radio) Rates() []mesh.Rate         { return slices.Clone(r.state.Rates) }
func (r *radio) Airtime() mesh.Airtime      { return r.state.Airtime }

func (r *radio) Traits() mesh.Traits { return r.state.Traits }

// QueueLength may be above the limit already, as each class has that to itself.
func (r *radio) QueueLength() int {
	return max(r.state.QueueLength, min(r.state.QueueLength+r.queued, r.facts.QueueLimit))
}

func (r *radio) Tune(channel mesh.Channel) {
	r.node.note(action{Kind: tuneRadio, Radio: r.index, Channel: channel})
}

func (r *radio) SetPromiscuous(on bool) {
	r.node.note(action{Kind: setPromiscuous, Radio: r.index, On: on})
}

func (r *radio) Send(frame mesh.Frame) {
	if len(frame.Payload) <= mesh.MaxPayload {
		r.queued++
	}
	r.node.note(action{Kind: sendFrame, Radio: r.index, Frame: frame})
}

func (r *radio) Withdraw(to mesh.MAC) {
	r.node.note(action{Kind: withdrawFrames, Radio: r.index, MAC: to})
}
