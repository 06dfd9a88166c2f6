package mcr

import (
	"testing"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

type idleNode struct{ mesh.Node }

func (idleNode) Now() mesh.Instant { return 0 }

type idleRadio struct{ mesh.Radio }

func (idleRadio) QueueLimit() int { return 100 }

func TestAFrameThatIsSentAgainKeepsItsPlace(t *testing.T) {
	c := Definition.Defaults().(*config)
	p := &protocol{config: c, node: idleNode{}, home: 36, failures: kit.Retransmissions{}, mover: newSwitcher(c, idleNode{}, idleRadio{})}
	p.mover.switching = true
	p.neighbours.Ensure(2).station = station{2, 40, mesh.MAC{2}}
	frame := func(data string) mesh.Frame {
		return mesh.Frame{To: mesh.MAC{2}, Payload: (&message{kind: dataKind, path: []mesh.Address{1, 2}, at: 1, data: []byte(data)}).encode()}
	}
	p.transmit(40, frame("second"))
	p.recoverRoute(mesh.Report{Frame: frame("first"), Attempts: 7}, 40)
	if head, _ := decode(p.mover.queueOf(40).frames[0].Payload); string(head.data) != "first" {
		t.Errorf("the %s goes next", head.data)
	}
}
