package rnr

import (
	"encoding/hex"
	"reflect"
	"regexp"
	"testing"
	"time"

	"meshlab/nodeimage/mesh"
)

func TestETT(t *testing.T) {
	clean, lossy := ett(11*mesh.Mbps, 1, 1, false), ett(11*mesh.Mbps, 0.5, 1, false)
	if clean != 556+1090+310 || lossy < 2*clean || lossy > 3*clean || ett(mesh.Mbps, 0.29, 1, false) != 0 {
		t.Errorf("clean %d µs, lossy %d µs", clean, lossy)
	}
}

func TestGETT(t *testing.T) {
	for load, want := range map[mesh.Rate]mesh.Rate{0: 3 * mesh.Mbps, mesh.Mbps: 2 * mesh.Mbps, 2001 * mesh.Kbps: 0} {
		if got := gett(4000, load, 2*mesh.Mbps); got != want {
			t.Errorf("with a load of %v: %v", load, got)
		}
	}
}

func TestTokensSplitByGETT(t *testing.T) {
	choices, sent := []choice{{address: 1, gett: 3}, {address: 2, gett: 1}}, map[mesh.Address]int{}
	var shares []share
	for range 400 {
		shares = divide(choices, shares)
		sent[take(shares, 1000)]++
	}
	if sent[1] != 300 || sent[2] != 100 {
		t.Errorf("packets by gateway: %v", sent)
	}
}

func TestHeaderOfFigure21(t *testing.T) {
	m := message{kind: dataKind, gateway: 0x0a000007, target: 0x0a000002, sequence: 5, extra: 6, links: []link{{1, 2, 3, 4, 9, 8 * time.Millisecond}}, data: []byte{0xee}}
	frame := m.encode()
	const want = "0a040100" + "001f...." + "00000001" + "0a000007" + "0a000002" + "00000005" + "00000006" + "000000010000000300000004000000090000000800000002" + "ee"
	if back, ok := decode(frame); !regexp.MustCompile("^"+want+"$").MatchString(hex.EncodeToString(frame)) || !ok || !reflect.DeepEqual(back, m) {
		t.Errorf("%x reads as %+v", frame, back)
	}
}
