package e2e

import (
	"strings"
	"testing"
)

// frames has tshark decode a capture. It must find nothing wrong.
func (u *user) frames(file, filter string, fields ...string) []record {
	u.Helper()
	read := []string{"tshark", "-n", "-r", file, "-o", "wlan.check_checksum:TRUE", "-o", "ip.check_checksum:TRUE"}
	if bad := u.tool(append(read, "-Y", "_ws.malformed || _ws.expert.severity == error || wlan.fcs.status != 1")...); bad != "" {
		u.Errorf("tshark objects to:\n%.2000s", bad)
	}
	read = append(read, "-Y", filter, "-T", "fields", "-E", "header=y", "-E", "separator=,", "-E", "quote=d")
	for _, field := range fields {
		read = append(read, "-e", field)
	}
	return parseTable(u.TB, u.tool(read...))
}

func TestCaptureInVirtualTime(t *testing.T) {
	t.Parallel()
	needTools(t, "tshark")
	u := newUser(t)
	u.run("run", u.write("e.yaml", `
topology:
  radio: {rate: 11Mbps, rts: true}
  defaults: {channels: [6]}
  nodes: {a: {}, b: {}}
  links: [{between: [a, b], path_loss: 80dB}, {from: a, to: b, delivery: 60%}]
  interferers: {other: {channel: 6, load: 2%}}
  routing: {protocol: dv}
warmup: 5s
duration: 2s
flows: [{from: a, to: b, rate: 300kbps}, {from: b, to: a, transport: web, interval: 300ms}, {from: a, to: b, transport: ping}]`), "--capture", "--out", "o")

	frames := u.frames("o/runs/000/000001.pcapng", "udp", "wlan_radio.channel", "wlan_radio.data_rate", "wlan_radio.signal_dbm", "wlan.fc.retry", "wlan.seq")
	seen, retries := map[string]bool{}, 0
	for _, f := range frames {
		retry := f["wlan.fc.retry"] == "1" || f["wlan.fc.retry"] == "True"
		if f["wlan_radio.channel"] != "6" || f["wlan_radio.data_rate"] != "11" || f["wlan_radio.signal_dbm"] != "-64" || retry != seen[f["wlan.seq"]] {
			t.Fatalf("frame %v", f)
		}
		if seen[f["wlan.seq"]] = true; retry {
			retries++
		}
	}
	u.near("the datagrams", float64(len(seen)), u.table("o/flows.csv")[0].number("sent_packets"), 0)
	u.near("the share of retries", float64(retries)/float64(len(frames)), 0.36, 0.4)
}

func TestCaptureOfALiveLab(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "tshark", "ping")
	u.upPair("--set", "defaults.channels=[50]", "--set", "radio.rate=24Mbps")
	pinging := u.start("exec", "a", "--", "ping", "-i", "0.1", "-w", "100", "10.0.0.2")
	u.run("capture", "küche", "--out", "node.pcapng", "--count", "20")
	u.write("piped.pcapng", u.run("capture", "--duration", "2s"))
	_ = pinging.Process.Kill()

	heard := u.frames("node.pcapng", "icmp", "icmp.type", "wlan_radio.frequency", "wlan_radio.data_rate", "wlan_radio.signal_dbm")
	for _, f := range heard {
		if signal := map[string]string{"8": "-75", "0": ""}[f["icmp.type"]]; f["wlan_radio.frequency"] != "5250" || f["wlan_radio.data_rate"] != "24" || f["wlan_radio.signal_dbm"] != signal {
			t.Errorf("frame %v", f)
		}
	}
	if all := u.frames("piped.pcapng", "wlan.fc.type_subtype == 0x1d", "wlan.ra"); len(heard) < 4 || len(all) < 4 || !strings.HasPrefix(all[0]["wlan.ra"], "02:00:0a") {
		t.Errorf("%d echoes and %d ACKs", len(heard), len(all))
	}
}
