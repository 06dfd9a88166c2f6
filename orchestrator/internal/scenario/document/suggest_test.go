package document

import (
	"strings"
	"testing"
)

func TestMeant(t *testing.T) {
	const (
		protocols = "aodv aodv-alarm babeld batman-adv batmand bird-ospf dsr dv frr-ospf mcr olsrd rnr roma static"
		keys      = "at channels count from gateway rate size to transport tx_power"
		metrics   = "goodput_mbps delay_ms hops throughput.goodput_mbps"
	)
	for _, c := range [][3]string{
		{"olsr", protocols, "olsrd"}, {"olsr", "aodv dsr dv", ""}, {"OLSRv2", protocols, "olsrd"}, {"babel", protocols, "babeld"},
		{"ospf", protocols, "bird-ospf frr-ospf"}, {"batman", protocols, "batman-adv batmand"}, {"B.A.T.M.A.N._adv", protocols, "batman-adv"},
		{"dsdv", protocols, "dv"}, {"adov", protocols, "aodv"}, {"alarm", protocols, "aodv-alarm"},
		{"tora", protocols, ""}, {"hwmp", protocols, ""}, {"zrp", protocols, ""}, {"", protocols, ""},
		{"position", keys, "at"}, {"dst", keys, "to"}, {"bandwidth", keys, "rate"}, {"power", keys, "tx_power"}, {"txPower", keys, "tx_power"},
		{"form", keys, "from"}, {"is_gateway", keys, "gateway"}, {"colour", keys, ""},
		{"throughput", metrics, "goodput_mbps"}, {"goodput", metrics, "goodput_mbps"}, {"latency", metrics, "delay_ms"},
		{"kuche", "küche bad", "küche"}, {"北平", "北京 上海", "北京"},
	} {
		if got := strings.Join(Meant(c[0], strings.Fields(c[1])), " "); got != c[2] {
			t.Errorf("%q is taken for %q, want %q", c[0], got, c[2])
		}
	}
}
