package e2e

import "testing"

// A relay fails under a flow from 10.0.0.1 to 10.0.0.4, so that every kind of message is sent.
const brokenChain = `
topology: {layout: {kind: chain, nodes: 4, spacing: 40m}}
warmup: 3s
duration: 4s
capture: true
flows: [{from: n0, to: n3, rate: 50kbps, size: 500}]
events: [{at: 2s, fail: n3}]`

// expectFrames checks that tshark objects to nothing in a protocol's capture, and finds a frame for each filter.
func (u *user) expectFrames(protocol string, filters ...string) {
	u.Helper()
	u.run("run", u.write("e.yaml", brokenChain), "--set", "topology.routing.protocol="+protocol, "--out", protocol)
	file := protocol + "/runs/000/000001.pcapng"
	u.frames(file, "ip", "ip.src")
	for _, filter := range filters {
		if u.tool("tshark", "-n", "-r", file, "-Y", filter) == "" {
			u.Errorf("%s: no frame has %s", protocol, filter)
		}
	}
}

func TestTsharkDecodesAODV(t *testing.T) {
	t.Parallel()
	needTools(t, "tshark")
	const (
		request = "udp.port == 654 && aodv.type == 1 && aodv.orig_ip == 10.0.0.1 && aodv.dest_ip == 10.0.0.4"
		reply   = "aodv.type == 2 && ip.src == 10.0.0.2 && ip.dst == 10.0.0.1 && aodv.dest_ip == 10.0.0.4 && aodv.hopcount == 2 && aodv.lifetime > 0"
		failure = "aodv.type == 3 && ip.src == 10.0.0.3 && aodv.destcount == 1 && aodv.unreach_dest_ip == 10.0.0.4"
	)
	u := newUser(t)
	u.expectFrames("aodv", request+" && ip.ttl == 1 && aodv.hopcount == 0 && aodv.flags.rreq_unknown == 1", request+" && ip.src == 10.0.0.3 && aodv.hopcount == 2", reply, failure,
		"aodv.type == 2 && ip.dst == 255.255.255.255 && ip.ttl == 1 && aodv.dest_ip == 10.0.0.2 && aodv.lifetime == 2000")
	for _, variant := range []string{"aodv-ett", "aodv-wcett", "aodv-alarm"} {
		u.expectFrames(variant, request+" && aodv.ext_length > 0 && aodv.hopcount == 2", reply)
	}
}

func TestTsharkDecodesDSR(t *testing.T) {
	t.Parallel()
	needTools(t, "tshark")
	newUser(t).expectFrames("dsr",
		"ip.proto == 48 && dsr.option.rreq.targetaddress == 10.0.0.4 && dsr.option.rreq.address == 10.0.0.2 && dsr.option.rreq.address == 10.0.0.3",
		"ip.dst == 10.0.0.1 && dsr.option.rrep.address == 10.0.0.4",
		"udp.length == 508 && dsr.option.srcrt.segsleft == 2", "udp.length == 508 && dsr.option.srcrt.segsleft == 0",
		"dsr.option.err.src == 10.0.0.3 && dsr.option.err.dest == 10.0.0.1 && dsr.option.err.unreachablenode == 10.0.0.4")
}
