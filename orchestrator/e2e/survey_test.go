package e2e

import (
	"fmt"
	"strings"
	"testing"
)

// village has two gateways' trees, a cable, a lossy link, a hidden pair around hall, and a node that is cut off.
const village = `
radio: {rate: 12Mbps}
propagation: none
nodes: {hall: {gateway: true}, east: {}, west: {}, mill: {}, barn: {}, inn: {gateway: true, channels: [149]}, pond: {channels: [149]}, hermit: {}}
links:
  - {between: [hall, east], path_loss: 60dB}
  - {between: [hall, west], path_loss: 60dB}
  - {between: [east, mill], delivery: 80%}
  - {between: [mill, barn], wired: true, rate: 10Mbps}
  - {between: [inn, pond], path_loss: 60dB}
`

func (u *user) surveyed(folder string) map[string]record {
	u.Helper()
	nodes := map[string]record{}
	for _, row := range u.table(folder + "/survey.csv") {
		nodes[row["node"]] = row
	}
	return nodes
}

// downloads returns the rows of a plain experiment in which some nodes are offered far more than they can get.
func (u *user) downloads(topology, more string, nodes ...string) []record {
	u.Helper()
	text := "topology: " + topology + "\nduration: 20s\n" + more + "\nflows:\n"
	for _, node := range nodes {
		text += fmt.Sprintf("  - {from: internet, to: %s, rate: 40Mbps, size: 1472, arrivals: poisson}\n", node)
	}
	u.run("run", u.write("plain.yaml", text), "--out", "plain", "--replace")
	return u.table("plain/flows.csv")
}

func TestASurveyAgreesWithPlainExperiments(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	said := u.run("survey", u.write("village.yaml", village))
	nodes, clients := u.surveyed("out/village-survey"), []string{"east", "west", "mill", "barn", "pond"}
	u.contains(u.read("out/village-survey/survey.csv"), "node,gateway,hops,alone_mbps,shared_mbps,cuts_off,", "\nhall,hall,0,,,4,", "\nhermit,,,0,0,0,")
	for i, shared := range u.downloads("village.yaml", "", clients...) {
		node, alone := nodes[clients[i]], u.downloads("village.yaml", "", clients[i])[0]
		u.near(node["node"]+" alone", node.number("alone_mbps"), alone.number("goodput_mbps"), 0.04)
		u.near(node["node"]+" shared", node.number("shared_mbps"), shared.number("goodput_mbps"), 0.08)
		if path := strings.Fields(u.table("plain/paths.csv")[0]["path"]); node["hops"] != alone["hops"] || node["gateway"] != path[1] {
			t.Errorf("the survey has %v, and the experiment the path %v", node, path)
		}
	}
	for _, failed := range []string{"east", "mill", "west"} {
		dead := 0
		for _, flow := range u.downloads("village.yaml", "events: [{at: 0s, fail: "+failed+"}]", clients...) {
			if flow["to"] != failed && flow["received_packets"] == "0" {
				dead++
			}
		}
		if nodes[failed]["cuts_off"] != fmt.Sprint(dead) {
			t.Errorf("the failure of %v cuts off %d", nodes[failed], dead)
		}
	}
	u.contains(said, "No way to internet for 1 node: hermit.", "node hall", "link hall – east")
	u.contains(u.read("out/village-survey/cuts.csv"), "\nhall,east,36,3\n", "\nmill,barn,wired,1\n")
	u.contains(u.read("out/village-survey/hidden.csv"), "\nwest,hall,east,36,upload,", "\neast,hall,west,36,upload,")
	u.contains(u.read("out/village-survey/channels.csv"), "\n36,4,", "\n149,2,")
	u.contains(u.read("out/village-survey/plots/shared_mbps.svg"), "<svg")
	if strings.Contains(u.read("out/village-survey/hidden.csv"), "pond") {
		t.Error("a node with the channel to itself is in a hidden pair")
	}
	u.run("survey", "village.yaml", "--jobs", "1", "--out", "again")
	if u.read("again/survey.csv") != u.read("out/village-survey/survey.csv") {
		t.Error("the number of jobs has changed the survey")
	}
}

func TestASurveyMeasuresTheTopologysOwnProtocol(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("t.yaml", "{radio: {rate: 12Mbps}, layout: {kind: chain, nodes: 4, spacing: 40m}, gateways: [n0], routing: {protocol: dsr}}")
	u.run("survey", "t.yaml", "--seeds", "2", "--out", "s")
	far, plain := u.surveyed("s")["n3"], u.downloads("t.yaml", "warmup: 10s", "n3")[0]
	u.near("the far node alone", far.number("alone_mbps"), plain.number("goodput_mbps"), 0.15)
	if hidden := u.read("s/hidden.csv"); strings.Contains(hidden, "\nn3,n2,n1,36,download") || strings.Contains(hidden, "\nn2,n1,n0,36,download") {
		t.Errorf("the pings beside the downloads count as hidden pairs: %s", hidden)
	}
	u.near("its hops", far.number("hops"), plain.number("hops"), 0.15)
}

func TestASurveyPairsAChangeWithWhatWas(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("village.yaml", village)
	u.contains(u.run("survey", "village.yaml", "--set", "nodes.mill.gateway=true", "--out", "set"), "What the change gains and loses", "3 hops to hall", "1 hop to mill")
	nodes := u.surveyed("set")
	barn, pond := nodes["barn"], nodes["pond"]
	u.near("the cable", barn.number("alone_mbps"), 10*1472.0/1538, 0.01)
	u.near("the gain", barn.number("shared_gain_mbps"), barn.number("shared_mbps")-barn.number("shared_before_mbps"), 0.001)
	if barn["gateway_before"] != "hall" || barn.number("shared_gain_mbps") < 5 || nodes["mill"]["shared_gain_mbps"] != "" || nodes["east"]["cuts_off_before"] != "2" {
		t.Errorf("the nodes are %v", nodes)
	}
	if pond["alone_gain_mbps"] != "0" || pond["shared_gain_mbps"] != "0" || pond["shared_gain_ci95_mbps"] != "0" {
		t.Errorf("a node that the change does not touch has %v", pond)
	}

	u.write("other.yaml", strings.ReplaceAll(village, "west", "north"))
	u.run("survey", "village.yaml", "other.yaml", "--seeds", "2", "--out", "two")
	if nodes = u.surveyed("two"); nodes["west"]["hops"] != "" || nodes["west"]["hops_before"] != "1" || nodes["north"]["hops"] != "1" || nodes["north"]["hops_before"] != "" {
		t.Errorf("the nodes are %v", nodes)
	}
}

func TestAChannelPlanGainsWhatItSays(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("t.yaml", `
radio: {rate: 12Mbps}
propagation: {model: range, range: 100m, interference_range: 500m}
defaults: {channels: [36, 36]}
layout: {kind: chain, nodes: 4, spacing: 90m}
nodes:
  n0: {gateway: true}
  n2: {radios: [{channel: 36, queue: 50}, {channel: 36, queue: 50}]}
  "null": {at: [0, 300], gateway: true, radios: {channel: 36}}
  a.b: {at: [0, 390], channels: [36]}`)
	u.contains(u.run("survey", "t.yaml", "--channels", "36,44,52,60", "--out", "s"), "A channel plan")
	nodes, clients := u.surveyed("s"), []string{"n1", "n2", "n3", "a.b"}
	for _, flow := range u.downloads("s/channel-plan.yaml", "", clients...) {
		node := nodes[flow["to"]]
		if u.near(node["node"]+" under the plan", node.number("planned_mbps"), flow.number("goodput_mbps"), 0.05); node.number("planned_gain_mbps") < node.number("shared_mbps") {
			t.Errorf("four channels do not double %v", node)
		}
	}
	for _, radio := range u.table("plain/radios.csv") {
		u.contains(" 36 44 52 60 ", " "+radio["channel"]+" ")
	}
	u.contains(u.run("survey", "s/channel-plan.yaml", "--seeds", "1", "--channels", "36,44,52,60"), "Keep the channels")
}

func TestASurveyRefusesWhatItCannotDoAndOverwritesNothing(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	pair := "nodes: {a: {at: [0, 0]}, b: {at: [20, 0]}}\nradio: {rate: 6Mbps}"
	u.write("topology.yaml", pair)
	gateway := []string{"survey", "topology.yaml", "--seeds", "1", "--set", "nodes.a.gateway=true"}
	u.refused(2, "has no gateway", "survey", "topology.yaml")
	u.refused(2, "is an experiment", "survey", u.write("e.yaml", "topology: topology.yaml"))
	u.refused(2, "is not a channel", append(gateway, "--channels", "1,six")...)
	u.refused(2, "--seeds must be", append(gateway, "--seeds", "0")...)
	u.refused(2, "topology.yaml that no survey wrote", append(gateway, "--out", ".")...)
	u.contains(u.run(append(gateway, "--out", "s")...), "cut off", "1 hop to a")
	u.refused(2, "would replace s/topology.yaml", "survey", "s/topology.yaml", "--out", "s")
	if u.read("topology.yaml") != pair {
		t.Error("the topology has been overwritten")
	}
}
