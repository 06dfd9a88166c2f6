package e2e

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// sample returns the path of one of other people's files, which are no part of the project.
func sample(t testing.TB, name string) string {
	t.Helper()
	path := inRepository("../shared/data/" + name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the real sample %s is not beside the project", name)
	}
	return path
}

// imported returns a topology without its comments.
func (u *user) imported(files ...string) string {
	u.Helper()
	return regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(u.run(append([]string{"import"}, files...)...), "")
}

var firstLink = regexp.MustCompile(`(?:between: \[|from: )([^,]+), (?:to: )?([^],]+)`)

func TestRealGraphsImportAndCarryAFlow(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"roofnet/summaries_06060624xx", "netjson/ninux-roma.json", "netjson/olsr-multiple-interfaces.json", "netjson/netdiff-2-links.json",
		"meshviewer/leipzig.json", "meshnet-lab/grid4-0049.json", "meshnet-lab/two_hop.json"} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.run("import", sample(t, name), "--out", "t.yaml")
			u.contains(u.run("check", "t.yaml"), "is valid")
			ends := firstLink.FindStringSubmatch(u.read("t.yaml"))
			flows := u.results(u.write("e.yaml", fmt.Sprintf("topology: t.yaml\nflows: [{from: %s, to: %s, rate: 20kbps, size: 100}]", ends[1], ends[2])))
			u.near("delivery", flows[0].number("delivery_ratio"), 1, 0.05)
		})
	}
}

func TestRoofnetGivesBackItsDeliveryRatios(t *testing.T) {
	t.Parallel()
	u, path := newUser(t), sample(t, "roofnet/summaries_06060624xx")
	u.run("import", path, "--out", "t.yaml")
	text, _ := os.ReadFile(path)
	rates, measured := []string{"1Mbps", "2Mbps", "5.5Mbps", "11Mbps"}, map[string]float64{}
	for _, r := range parseTable(t, "experiment,test,phase,from,to,delivery,signal,noise\n"+string(text)) {
		measured[rates[int(r.number("experiment"))%100]+r["from"]+">"+r["to"]] = r.number("delivery")
	}
	gaps, links := map[string]float64{}, map[string]float64{}
	for _, f := range u.results(u.write("e.yaml", `
topology: t.yaml
interval: 1h
sweep: {topology.radio.broadcast_rate: [1Mbps, 2Mbps, 5.5Mbps, 11Mbps]}
flows: [{pattern: all-pairs, broadcast: true, rate: 600kbps, size: 1472, duration: 12s}]`)) {
		rate := f["topology.radio.broadcast_rate"]
		if want, heard := measured[rate+f["from"]+">"+f["to"]]; heard {
			gaps[rate] += math.Abs(f.number("delivery_ratio") - want)
			links[rate]++
		} else if f.number("received_packets") > 0 {
			t.Errorf("%v was never heard", f)
		}
	}
	for _, rate := range rates {
		if t.Logf("%s: %.2f points over %g links", rate, 100*gaps[rate]/links[rate], links[rate]); !(gaps[rate]/links[rate] < 0.02) {
			t.Fail()
		}
	}
}

func (u *user) expectPlace(rows []record, node, at string, x, y float64) {
	u.Helper()
	i := slices.IndexFunc(rows, func(r record) bool { return r["node"] == node && r["time_s"] == at })
	if i < 0 || math.Hypot(rows[i].number("x_m")-x, rows[i].number("y_m")-y) > 0.02 {
		u.Errorf("%s at %s s: want %g, %g, got %v", node, at, x, y, rows[max(i, 0)])
	}
}

func TestRealMovementFilesDriveARun(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("import", sample(t, "ns2/core-sample1.scen"), "--out", "core.yaml")
	u.run("run", u.write("e.yaml", "topology: core.yaml\nwarmup: 5s\nduration: 40s\ninterval: 1s\nflows: [{from: n6, to: n7, rate: 10kbps}]"), "--out", "core")
	rows := u.table("core/positions.csv")
	u.expectPlace(rows, "n6", "1", 780, 228)
	u.expectPlace(rows, "n6", "5", 780-100*280/math.Hypot(280, 50), 228-100*50/math.Hypot(280, 50))
	u.expectPlace(rows, "n9", "15", 720, 300)
	u.expectPlace(rows, "n6", "40", 780, 228)
	u.run("import", sample(t, "ns2/bonnmotion.ns_movements"), "--out", "bonn.yaml")
	u.run("run", u.write("e.yaml", "topology: bonn.yaml\nduration: 900s"), "--out", "bonn")
	rows = u.table("bonn/positions.csv")
	u.expectPlace(rows, "n0", "100", 378.375, 45.593)
	u.expectPlace(rows, "n0", "880", 241.019, 42.452)
}

func TestMovementsAreKeptWithTheResults(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("site/walk.movements", "0 0 0\n0 10 0 10 110 0\n")
	u.write("site/t.yaml", "layout: {kind: movements, file: walk.movements}\nrouting: {protocol: none}")
	u.run("run", u.write("e.yaml", "topology: site/t.yaml\nwarmup: 3s\nflows: [{from: n0, to: n1, rate: 100kbps}]"), "--out", "a")
	u.expectPlace(u.table("a/positions.csv"), "n1", "4", 50, 0)
	u.near("the share of time in range", u.table("a/flows.csv")[0].number("delivery_ratio"), 0.42, 0.05)
	u.write("site/walk.movements", "0 0 0\n0 10 0\n")
	u.refused(2, "a different experiment", "run", "e.yaml", "--out", "a")
	if u.run("run", "a/manifest.json", "--out", "b"); u.read("a/flows.csv") != u.read("b/flows.csv") {
		t.Error("the manifest does not repeat the run")
	}
}

func TestImportOfAMap(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("map.json", `{"nodes": [
{"node_id": "a1", "hostname": "Café Süd", "is_online": true, "is_gateway": true, "owner": "kim@example.org", "location": {"latitude": 50, "longitude": 8}},
{"node_id": "b2", "hostname": "call 0171 5550123", "is_online": true, "contact": "+49 171 5550199", "location": {"latitude": 50.001, "longitude": 8}},
{"node_id": "c3", "hostname": "café süd", "is_online": true, "location": {}},
{"node_id": "d4", "hostname": "gone", "is_online": false}],
"links": [{"type": "wifi", "source": "a1", "target": "b2", "source_tq": 0.9, "target_tq": 0.5}, {"type": "wifi", "source": "b2", "target": "a1", "source_tq": 0.8, "target_tq": 0.2},
{"type": "vpn", "source": "b2", "target": "c3", "source_tq": 1, "target_tq": 1}, {"type": "wifi", "source": "a1", "target": "d4", "source_tq": 1, "target_tq": 1}]}`)
	u.write("t.yaml", "my own work")
	u.contains(u.finish(u.start("import", "map.json", "--out", "t.yaml"), 0).errors.String(), "3 nodes and 1 gateway, with 1 radio link and 1 wired link, in 1 island", "Every node has a way out", "1 offline node", "parallel", "contact details", "is now t.yaml.bak")
	u.contains(u.read("t.yaml"), "Café-Süd: {at: [0, -111.2], gateway: true}", "{from: Café-Süd, to: b2, delivery: 90%}", "{from: b2, to: Café-Süd, delivery: 80%}", "{between: [b2, café-süd-2], wired: true}")
	if text := u.read("t.yaml"); strings.Contains(text, "555") || strings.Contains(text, "kim") || u.read("t.yaml.bak") != "my own work" {
		t.Errorf("the topology is:\n%s", text)
	}
	for _, protocol := range []string{"static", "dv"} {
		flows := u.results(u.write("e.yaml", "topology: t.yaml\nwarmup: 20s\nflows: [{from: café-süd-2, to: internet, rate: 50kbps}]"), "--set", "topology.routing.protocol="+protocol)
		u.near("hops", flows[0].number("hops"), 2, 0)
	}
	u.write("apart.csv", "from,to,pdr\na,b,1\nc,d,1\nb,c,0\n")
	u.contains(u.finish(u.start("import", "apart.csv", u.write("n.csv", "name,gateway\na,yes\n")), 0).errors.String(), "in 2 islands", "No way out to a gateway for 2 nodes: c, d.")
	u.refused(2, "is being imported", "import", "map.json", "--out", "./map.json")
	u.refused(2, "cut.json:2: not valid JSON", "import", u.write("cut.json", "{\"nodes\":\n[}"))
	u.refused(2, "no format that meshlab knows", "import", u.write("other.json", `{"type": "FeatureCollection"}`))
}

func resavings(text string) map[string]string {
	encode := func(e interface{ String(string) (string, error) }) string {
		encoded, _ := e.String(text)
		return encoded
	}
	return map[string]string{
		"a byte-order mark": "\ufeff" + text,
		"CRLF":              strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(text, "\n", "\r"),
		"decomposed":        strings.ReplaceAll(text, "ü", "u\u0308"),
		"UTF-16":            encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()),
		"bare UTF-16":       encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder()),
		"Windows-1252":      encode(charmap.Windows1252.NewEncoder()),
		"Mac Roman":         encode(charmap.Macintosh.NewEncoder()),
		"DOS":               encode(charmap.CodePage850.NewEncoder()),
	}
}

func TestResavedTablesImportAlike(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	const nodes = "name,x,y,gateway\nküche,0,0,yes\n1,12.5,1200.25,no\nno,30,-4,\n"
	want, forms := u.imported(u.write("n.csv", nodes)), resavings(nodes)
	u.contains(want, `"1": {at: [12.5, 1200.25]}`)
	forms["German"] = "Standorte 2026;;;\n;;;\nName;X (m);Y [m];Gateway\nküche;0;0;WAHR\n\n1;12,5;1.200,25;FALSCH\nno;30;−4;\n;;;\n"
	forms["tabs"] = "sep=\t\nNODE\tx_km\tY\tGW\tOwner\nküche\t0\t0\tx\tkim@example.org\n1\t0.0125\t1,200.25\nno\t30 m\t-4\n"
	for name, text := range forms {
		if got := u.imported(u.write("n.csv", text)); got != want {
			t.Errorf("%s gives:\n%s", name, got)
		}
	}
	u.write("n.csv", nodes)
	u.contains(u.imported("n.csv", u.write("l.csv", "Source;Target;Delivery;Type\nküche;1;90\n1;küche;45,5\n1;no;;cable")),
		`{from: "1", to: küche, delivery: 45.5%}`, `{between: ["1", "no"], wired: true}`, "model: none")
	for text, complaint := range map[string]string{
		"name;x;y\na;1.200;0\n":          `bad.csv:2: x: the mark in "1.200" may stand for decimals or for thousands`,
		"name,x,y\na,0,0\na,1,1\n":       `bad.csv:3: the node "a" is listed twice`,
		"name,x,y\na,12,5,7\n":           "bad.csv:2: the row has 4 cells",
		"name,lat,lon\na,5132,12\n":      "no place on Earth",
		"from,to,loss\na,b,0.5\nb,c,20":  "fractions or percentages",
		"from,to,rate,pdr\na,b,11,0.5\n": "needs a unit",
	} {
		u.refused(2, complaint, "import", u.write("bad.csv", text))
	}
}

func TestResavedFilesRunAlike(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	const clean = `# Küche und Flur
topology:
  radio: {standard: 802.11a, rate: 6Mbps}
  propagation: {exponent: 2.5}
  nodes: {küche: {at: [0, 0]}, "1": {at: [90, 0]}, "no": {at: [180, 0]}, Node-7: {at: [270, 0]}}
duration: 1s
flows: [{from: küche, to: "no", rate: 1.5Mbps, size: 1000}, {from: Node-7, to: "1", rate: 1.5Mbps, size: 1000}]
`
	want, forms := fmt.Sprint(u.results(u.write("e.yaml", clean))), resavings(clean)
	forms["by hand"] = `---
common: &flow {rate: 1500 kbit/s, size: 1kB}
topology:
  radio: {standard: 802.11A, rate: 6M}
  propagation:
    exponent: 2,5
  nodes: {küche: {at: [0, 0]}, 1: {at: [90 m, 0]}, no: {at: [0.18km, 0]}, Node-7: {at: [270, 0]}}
duration: 1 second
flows: [{<<: *flow, from: küche, to: no}, {<<: *flow, from: Node-7, to: 1}]`
	for name, text := range forms {
		if got := fmt.Sprint(u.results(u.write("e.yaml", text))); got != want {
			t.Errorf("%s gives %s", name, got)
		}
	}
	u.refused(2, "may mark decimals or thousands", "check", "e.yaml", "--set", "flows.0.rate=1,500kbps")
	u.refused(2, "write decimals with a point", "check", "e.yaml", "--set", "topology.propagation={exponent: 2,5}")
}

func TestOversizedInputIsRefusedInLittleMemory(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	bomb, sweep := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n", "topology: {nodes: {a: {}}}\nseeds: 1000\nsweep:\n"
	for i := 1; i < 30; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for _, key := range []string{"warmup", "duration", "drain", "interval", "topology.radio.switch_delay", "flows.0.start"} {
		sweep += "  " + key + ": [1s, 2s, 3s, 4s, 5s, 6s, 7s, 8s, 9s, 10s]\n"
	}
	if err := os.Truncate(u.path(u.write("huge.yaml", "nodes:\n")), 1<<30); err != nil {
		t.Fatal(err)
	}
	u.prefix = []string{"sh", "-c", `ulimit -d 1000000 && exec "$@"`, "sh"}
	u.refused(2, "with its aliases written out", "check", u.write("bomb.yaml", bomb))
	u.refused(2, "larger than 64 MiB", "check", "huge.yaml")
	u.refused(2, "larger than 64 MiB", "import", "huge.yaml")
	u.refused(2, "more than 3000000 values", "check", u.write("long.yaml", "nodes: ["+strings.Repeat("1,", 20_000_000)+"]"))
	u.refused(2, "nested more than", "check", u.write("deep.yaml", "nodes: "+strings.Repeat("[", 500)+strings.Repeat("]", 500)))
	u.refused(2, "more than 1000000 runs", "run", u.write("sweep.yaml", sweep))
}

func TestNearNodesOfAMapShareTheAir(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	// a sends to b, and c to d, with 33 m between the two pairs and no link.
	u.write("map.json", `{"nodes": [
{"node_id": "a", "location": {"latitude": 50, "longitude": 8}}, {"node_id": "b", "location": {"latitude": 50, "longitude": 8.0004}},
{"node_id": "c", "location": {"latitude": 50.0003, "longitude": 8}}, {"node_id": "d", "location": {"latitude": 50.0003, "longitude": 8.0004}}],
"links": [{"type": "wifi", "source": "a", "target": "b", "source_tq": 1, "target_tq": 1}, {"type": "wifi", "source": "c", "target": "d", "source_tq": 1, "target_tq": 1}]}`)
	total := func(flags ...string) float64 {
		u.run(append([]string{"import", "map.json", "--out", "t.yaml"}, flags...)...)
		return sum(u.results(u.write("e.yaml", "topology: t.yaml\nduration: 1s\nflows: [{from: a, to: b, rate: 150Mbps}, {from: c, to: d, rate: 150Mbps}]")), "goodput_mbps")
	}
	shared, apart := total(), total("--interference-range", "20m")
	if u.near("the share of a channel", shared/apart, 0.5, 0.15); shared < 54 {
		t.Errorf("present radios carry %g Mbit/s", shared)
	}
	u.near("802.11a", total("--radio", "802.11a"), 5.2, 0.1)
	u.run("import", "map.json", "--out", "t.yaml")
	across := u.results(u.write("e.yaml", "topology: t.yaml\nduration: 1s\nflows: [{from: a, to: c, broadcast: true, rate: 100kbps}]"))
	u.near("what crosses without a link", across[0].number("received_packets"), 0, 0)
}
