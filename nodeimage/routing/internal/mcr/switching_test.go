package mcr

import (
	"testing"

	"meshlab/nodeimage/mesh"
)

// tickingNode has a clock that moves on at each reading.
type tickingNode struct {
	mesh.Node
	now mesh.Instant
}

func (n *tickingNode) Now() mesh.Instant { n.now++; return n.now }

// obedientRadio is on the channel that it was last told.
type obedientRadio struct {
	idleRadio
	channel mesh.Channel
}

func (r *obedientRadio) Channel() mesh.Channel     { return r.channel }
func (r *obedientRadio) Tune(channel mesh.Channel) { r.channel = channel }
func (*obedientRadio) Send(mesh.Frame)             {}

func switcherOnItsWayTo(channel mesh.Channel) switcher {
	s := newSwitcher(Definition.Defaults().(*config), &tickingNode{}, &obedientRadio{channel: channel})
	s.switching = true
	return s
}

func TestABroadcastDoesNotHideTheOldestFrame(t *testing.T) {
	s := switcherOnItsWayTo(36)
	s.send(48, mesh.Frame{})
	for _, channel := range []mesh.Channel{40, 44, 48} {
		s.send(channel, mesh.Frame{To: mesh.Broadcast, Priority: true})
	}
	if s.tuned(); s.radio.Channel() != 48 {
		t.Errorf("it goes to channel %v", s.radio.Channel())
	}
}

func TestOnlyFramesThatAreSentMakeAChannelActive(t *testing.T) {
	s := switcherOnItsWayTo(40)
	for range 10 {
		s.send(40, mesh.Frame{})
		s.send(44, mesh.Frame{})
	}
	for s.tuned(); s.radio.Channel() == 40; {
		s.transmitted()
	}
	if s.usage[40] < 0.5 || s.usage[44] != 0 {
		t.Errorf("the usage is %v", s.usage)
	}
}
