package mcr

import (
	"math"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
)

func over(channels ...mesh.Channel) (links []link) {
	for _, channel := range channels {
		links = append(links, link{channel: channel})
	}
	return links
}

// A-B-C has both links on channel 3, and A-D-E-C one on each of three channels.
func TestDiversityOfFigure3(t *testing.T) {
	short, diverse := over(3, 3), over(1, 2, 3)
	if diversityCost(short, 3) != 1 || diversityCost(diverse, 3) != 0 || routeCost(diverse, 3) >= routeCost(short, 3) {
		t.Errorf("A-B-C costs %g, and A-D-E-C %g", routeCost(short, 3), routeCost(diverse, 3))
	}
	if near, far := diversityCost(over(1, 2, 3, 1), 3), diversityCost(over(1, 2, 3, 4, 1), 3); near != 1 || far != 0 {
		t.Errorf("three hops apart %d, four %d", near, far)
	}
}

// B is sending to E on channel 2. A-B-C would make it switch to channel 3 as well, and A-D-C would not.
func TestSwitchingOfFigure4(t *testing.T) {
	b, d := usage{}, usage{}
	for range 10 {
		b.note(2)
	}
	const delay = 100 * time.Microsecond
	viaB, viaD := []link{{1, 0}, {3, b.switchingCost(3, 1, delay)}}, []link{{2, 0}, {3, d.switchingCost(3, 2, delay)}}
	if math.Abs(routeCost(viaB, 3)-2.675) > 0.001 || routeCost(viaD, 3) != 2 || b.switchingCost(2, 1, delay)+b.switchingCost(1, 1, delay) != 0 {
		t.Errorf("A-B-C costs %g, and A-D-C %g", routeCost(viaB, 3), routeCost(viaD, 3))
	}
	for _, channel := range []mesh.Channel{3, 4, 3, 4, 5} {
		b.note(channel)
	}
	if b.switchingCost(3, 1, delay) != 0 {
		t.Errorf("channel 2 is still active: %v", b)
	}
}
