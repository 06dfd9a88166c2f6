package importer

// sample is some files, what their topology and notes hold, and what they lack. With refused, has is the complaint.
type sample struct {
	name, format string
	files        []string
	options      Options
	has, lacks   []string
	refused      bool
}

type words = []string

const (
	macA, macB, macC = "02:00:00:00:00:0a", "02:00:00:00:00:0b", "02:00:00:00:01:0b"
	fiveNodes        = "name,x,y\na,0,0\nb,10,0\nc,20,0\nd,30,0\ne,40,0\n"
)

var samples = []sample{
	{name: "aliases and olsrd's units", format: "netjson", files: words{`{"type": "NetworkGraph", "protocol": "OLSR", "metric": "ETX", "nodes": [{"id": "10.0.0.1", "local_addresses": ["10.1.0.9"]}, {"id": "b", "label": "internet"}],
		"links": [{"source": "10.1.0.9", "target": "b", "cost": 4096}, {"source": "b", "target": "c", "cost": 1024, "properties": {"type": "fiber"}}, {"source": "c", "target": "10.0.0.1", "cost": 4194304}]}`},
		has: words{"  - {between: [\"10-0-0-1\", internet-2], delivery: 50%}\n  - {between: [internet-2, c], wired: true}\n", "only links mention: c", "standard: 802.11n"}, lacks: words{"[c, "}},
	{name: "Python's Infinity, and other spellings", format: "netjson", files: words{`{"type": "NetworkGraph", "protocol": "OLSR", "metric": "etx", "nodes": [],
		"links": [{"source": "a", "target": "b", "cost": Infinity}, {"source": "b", "target": "c", "cost": "INFINITE"},
		{"source": "a", "target": "c", "cost": 2.5, "properties": {"link_quality": 0.8, "neighbor_link_quality": 0.5, "tx_power": 20, "status": "up"}}]}`},
		has: words{"{from: a, to: c, delivery: 50%}", "{from: c, to: a, delivery: 80%}", "2 links with a cost that stands for no link", "not used: tx_power."}},
	{name: "Babel's cables", format: "netjson", files: words{`{"type": "NetworkGraph", "protocol": "babel", "nodes": [], "links": [{"source": "a", "target": "b", "cost": 96}, {"source": "b", "target": "c", "cost": 400}]}`},
		has: words{"{between: [a, b], wired: true}", "{between: [b, c], delivery: 80%}"}},
	{name: "endpoints", format: "netjson", files: words{`{"type": "NetworkGraph", "protocol": "olsrv2", "metric": "ff_dat_metric", "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
		"links": [{"source": "a", "target": "b", "cost": 2105}, {"source": "a", "target": "c", "cost": 16777215}], "endpoints": [{"source": "b", "target": "::/0"}, {"source": "a", "target": "10.1.0.0/24"}]}`},
		has: words{"b: {gateway: true}", "a: {}", "{between: [a, b], delivery: 100%}"}, lacks: words{"[a, c]"}},
	{name: "routes of the last release", format: "netjson", files: words{`{"type": "NetworkCollection", "collection": [
		{"type": "NetworkRoutes", "router_id": "10.0.0.1", "routes": [{"destination": "10.1.0.1/32", "next": "10.1.0.1", "device": "eth0"}, {"destination": "10.0.0.2/32", "next": "10.0.0.2", "device": "wlan0"}]},
		{"type": "NetworkRoutes", "router_id": "10.0.0.2", "routes": [{"destination": "10.1.0.1/32", "next": "10.0.0.1", "device": "wlan0"}]}, {"type": "NetworkRoutes", "router_id": "10.1.0.1", "routes": []}]}`},
		has: words{`"10-0-0-1": {gateway: true}`, `{between: ["10-0-0-1", "10-0-0-2"], delivery: 100%}`}, lacks: words{"10-1-0-1"}},

	{name: "a dash is no uplink", format: "meshviewer", files: words{`{"nodes": [{"node_id": "a", "gateway_nexthop": "-", "gateway": "-"}, {"node_id": "b", "gateway_nexthop": "-", "model": "X"}], "links": [{"source": "a", "target": "b", "source_tq": 0.5}]}`},
		has: words{"{between: [a, b], delivery: 50%}", "not used: model."}, lacks: words{"gateway: true"}},
	{name: "tunnels that are not listed", format: "meshviewer", files: words{`{"nodes": [{"node_id": "s", "is_gateway": false}, {"node_id": "a", "gateway": "s", "gateway_nexthop": "s"},
		{"node_id": "b", "gateway": "s", "gateway_nexthop": "` + macC + `"}, {"node_id": "old", "is_online": false}, {"node_id": "c", "gateway_nexthop": "old"}, {"node_id": "a"}],
		"links": [{"type": "wifi", "source": "a", "target": "b", "source_addr": "` + macC + `", "source_tq": 1, "target_tq": 1}, {"type": "other", "source": "c", "target": "s", "source_tq": 0.5, "target_tq": 0.5}]}`},
		has: words{"s: {gateway: true}\n  a: {}\n  b: {}\n  c: {}\n", "{between: [a, s], wired: true}", "{between: [c, s], wired: true, loss: 50%}", `f0:2: warning: skipped an entry: node 6: the node "a" is listed twice`}},
	{name: "a mistyped place", format: "meshviewer", files: words{`{"nodes": [{"node_id": "a", "location": {"latitude": 50, "longitude": 8}}, {"node_id": "b", "location": {"latitude": 8, "longitude": 50}},
		{"node_id": "c", "location": {"latitude": 50, "longitude": 8}}], "links": [{"type": "wifi", "source": "a", "target": "b", "source_tq": 1, "target_tq": 1}]}`},
		options: Options{Radio: "802.11ac", InterferenceRange: "30m"}, has: words{"b: {}", "position of b", "standard: 802.11ac", "interference_range: 30m"}},
	{name: "HopGlass", format: "ffmap", files: words{`{"batadv": {"directed": true, "nodes": [{"id": "x", "node_id": "a"}, {"id": "y", "node_id": "b"}, {"id": "` + macA + `"}],
		"links": [{"source": 0, "target": 1, "tq": 2, "type": "wireless"}, {"source": 1, "target": 0, "tq": 1.25, "type": "wireless"}, {"source": 2, "target": 0, "tq": 1, "type": "fastd"}]}}`,
		`{"version": 2, "nodes": [{"nodeinfo": {"node_id": "a", "hostname": "alder", "owner": {"contact": "kim@example.org"}}, "flags": {"online": true}}, {"nodeinfo": {"node_id": "b", "hostname": "birch"}, "flags": {"online": true}}]}`},
		has: words{"{from: birch, to: alder, delivery: 50%}", "{from: alder, to: birch, delivery: 80%}", "alder: {gateway: true}"}, lacks: words{"kim"}},

	{name: "lines that name their ends, or are drawn near them", format: "geojson", files: words{`{"type": "FeatureCollection", "features": [
		{"type": "Feature", "properties": {"from": "a", "to": "b", "type": "fibre", "bitrate": "1 Gbit/s"}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}},
		{"type": "Feature", "properties": {"name": "a", "gateway": true}, "geometry": {"type": "Point", "coordinates": [8, 50, 100]}},
		{"type": "Feature", "id": "b", "properties": null, "geometry": {"type": "Point", "coordinates": [8.001, 50, 112]}},
		{"type": "Feature", "properties": {"name": "c"}, "geometry": {"type": "Point", "coordinates": [8.002, 50, 100]}},
		{"type": "Feature", "properties": {"quality": 0.7}, "geometry": {"type": "MultiLineString", "coordinates": [[[8.00102, 50], [8.0015, 50.001], [8.002, 50.00003]]]}},
		{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[8, 50], [9, 50]]}},
		{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": []}}]}`},
		has: words{"a: {at: [-71.5, 0, 100], gateway: true}", "{between: [a, b], wired: true, rate: 1000Mbps}", "{between: [b, c], delivery: 70%}", "f0:7: warning", "Polygon"}},
	{name: "lines alone", format: "geojson", files: words{`{"features": [{"geometry": {"type": "LineString", "coordinates": [[8, 50], [8.001, 50]]}}, {"geometry": {"type": "LineString", "coordinates": [[8.001, 50], [8.002, 50]]}}]}`},
		has: words{"{between: [point1, point2], delivery: 100%}\n  - {between: [point2, point3], delivery: 100%}"}},
	{name: "a projection", format: "geojson", files: words{`{"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}, "features": []}`}, refused: true, has: words{"--coordinates metres"}},

	{name: "json", format: "batadv-vis", files: words{`{ "primary" : "` + macA + `" }
		{ "router" : "` + macA + `", "neighbor" : "` + macC + `", "label" : "1.250" }
		{ "router" : "` + macA + `", "gateway" : "02:00:00:00:09:09", "label" : "TT" }
		{ "primary" : "` + macB + `" }
		{ "secondary" : "` + macC + `", "of" : "` + macB + `" }`}, has: words{`{between: ["02-00-00-00-00-0a", "02-00-00-00-00-0b"], delivery: 80%}`}, lacks: words{"09-09", "01-0b", "not used"}},
	{name: "dot", format: "batadv-vis", files: words{"digraph {\n\tsubgraph \"cluster_" + macA + "\" {\n\t\t\"" + macA + "\"\n\t}\n\t\"" + macA + "\" -> \"" + macC + "\" [label=\"2.000\"]\n\t\"" + macA + "\" -> \"02:00:00:00:09:09\" [label=\"TT\"]\n" +
		"\tsubgraph \"cluster_" + macB + "\" {\n\t\t\"" + macB + "\"\n\t\t\"" + macC + "\" [peripheries=2]\n\t}\n}\n"}, has: words{`{between: ["02-00-00-00-00-0a", "02-00-00-00-00-0b"], delivery: 50%}`}, lacks: words{"09-09", "01-0b"}},

	{name: "0.6, behind HTTP", format: "jsoninfo", files: words{"HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n\r\n" + `{"data": [{"links": [{"localIP": "10.9.0.1", "remoteIP": "10.9.0.2", "linkQuality": 1, "neighborLinkQuality": 1, "linkCost": 1024}, {"localIP": "10.0.0.1", "remoteIP": "10.0.0.2", "linkQuality": 1, "neighborLinkQuality": 1, "linkCost": 1024}]},
		{"mid": [{"ipAddress": "10.0.0.2", "aliases": [{"ipAddress": "10.9.0.2"}]}]}, {"hna": [{"destination": "0.0.0.0", "genmask": "0.0.0.0", "gateway": "10.0.0.2"}]},
		{"topology": [{"lastHopIP": "10.0.0.1", "destinationIP": "10.0.0.2", "linkQuality": 0.5, "neighborLinkQuality": 0.9, "tcEdgeCost": 2275}, {"lastHopIP": "10.0.0.2", "destinationIP": "10.0.0.3", "linkQuality": 0.05, "neighborLinkQuality": 0.9, "tcEdgeCost": 4194304}]}]}`},
		has: words{`{from: "10-0-0-1", to: "10-0-0-2", delivery: 90%}`, `"10-0-0-2": {gateway: true}`, `"10-0-0-3": {}`}, lacks: words{"10-9", `"10-0-0-3", `}},
	{name: "a server's refusal", format: "jsoninfo", files: words{"HTTP/1.1 403 Forbidden\n\n{}"}, refused: true, has: words{"403 Forbidden"}},
	{name: "0.4", format: "txtinfo", files: words{"HTTP/1.0 200 OK\nContent-type: text/plain\n\nTable: Topology\nDestination IP\tLast hop IP\tLQ\tILQ\tETX\n10.0.0.2\t10.0.0.1\t0.90\t0.50\t2.22\n10.0.0.3\t10.0.0.1\t0.00\t0.50\t0.00\n10.0.0.3\t10.0.0.2\tx\t1\t1\n\n" +
		"Table: HNA\nNetwork\tNetmask\tGateway\n0.0.0.0\t0.0.0.0\t10.0.0.2\n"}, has: words{`{from: "10-0-0-1", to: "10-0-0-2", delivery: 90%}`, `"10-0-0-2": {gateway: true}`, "f0:8: warning"}, lacks: words{`"10-0-0-3", `}},
	{name: "aliases, and a table of places", format: "txtinfo", files: words{"Table: Links\nLocal IP   Remote IP  Hyst.  LQ  NLQ  Cost\n10.0.0.1 10.9.0.2 0.00 0.500 1.000 2.000\n10.8.0.1 10.8.0.3 0.00 1.000 1.000 1.000\n\n" +
		"Table: MID\nIP address\t(Alias)+\n10.0.0.2\t10.7.0.2\t10.9.0.2\n10.0.0.3\t10.7.0.3;10.8.0.3\n", "name,ip,x,y\nalder,10.0.0.1,0,0\nbirch,10.0.0.2,9,0\ncedar,10.0.0.3,0,9\n"},
		has: words{"{from: birch, to: alder, delivery: 50%}", "{between: [alder, cedar], delivery: 100%}"}, lacks: words{`"10-`}},

	{name: "numbers and strings", format: "node-link", files: words{`{"links": [{"source": 1, "target": "0001"}]}`}, has: words{`{between: ["1", "0001"], delivery: 100%}`}, lacks: words{"802.11n"}},
	{name: "edges", format: "node-link", files: words{`{"directed": false, "nodes": [{"id": [0, 0], "pos": [0, 0]}, {"id": [0, 1], "pos": [3, 4]}], "edges": [{"source": [0, 0], "target": [0, 1], "weight": 3}]}`},
		options: Options{Coordinates: Metres}, has: words{`"0-1": {at: [3, 4]}`, `{between: ["0-0", "0-1"], delivery: 100%}`, "not used: weight"}},
	{name: "a repeated link", format: "node-link", files: words{"{\"links\": [{\"source\": 1, \"target\": 2},\n{\"source\": 1, \"target\": 2}]}"}, has: words{"f0:2: warning: skipped an entry: link 2 repeats"}},
	{name: "D3", format: "node-link", files: words{`{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 2, "target": 0}]}`}, has: words{"[c, a]"}},
	{name: "ids or places", format: "node-link", files: words{`{"nodes": [{"id": 1}, {"id": 2}, {"id": 0}], "links": [{"source": 0, "target": 1}]}`}, has: words{`["0", "1"]`, "--format node-link-index"}},
	{name: "places", format: "node-link-index", files: words{`{"nodes": [{"id": 1}, {"id": 2}, {"id": 0}], "links": [{"source": 0, "target": 1}]}`}, options: Options{Format: "node-link-index"}, has: words{`["1", "2"]`}},
	{name: "tc", format: "node-link", files: words{`{"links": [{"source": "a", "target": "b", "source_tc": "netem delay 10ms 20ms", "target_tc": "netem loss 25"}, {"source": "b", "target": "c", "bandwidth_mbit": 20, "latency_ms": "3"}]}`},
		has: words{"{from: a, to: b, delivery: 100%, delay: 10ms}", "{from: b, to: a, delivery: 75%}", "{between: [b, c], wired: true, rate: 20Mbps, delay: 3ms}", "not used: source_tc."}},

	{name: "version 6, with a switch and two WLANs", format: "core", files: words{`<scenario><networks><network id="7" type="SWITCH"/><network id="8" name="w8" type="WIRELESS_LAN"/><network id="9" name="w9" type="WIRELESS_LAN"/></networks>
		<devices><device id="1" name="a"><position x="0" y="0"/></device><device id="2" name="b"><position x="100" y="0"/></device><device id="3" name="c"><position x="0" y="100"/></device></devices>
		<links><link node_one="7" node_two="1"><options delay="1000" bandwidth="0" per="10"/></link><link node_one="7" node_two="2"><options delay="2000" bandwidth="5000000" jitter="9"/></link>
		<link node_one="1" node_two="8"/><link node_one="3" node_two="8"/><link node_one="2" node_two="9"/><link node_one="3" node_two="9"/></links>
		<mobility_configurations><mobility_configuration node="9" model="basic_range"><configuration name="error" value="20"/><configuration name="delay" value="0"/></mobility_configuration></mobility_configurations>
		<session_origin scale="200"/></scenario>`},
		has: words{"{between: [a, b], wired: true, rate: 5Mbps, loss: 10%, delay: 3ms}", "{between: [a, c], channel: 36, delivery: 100%, delay: 5ms}", "{between: [b, c], channel: 40, delivery: 80%}", "c: {at: [0, -200], channels: [36, 40]}", "jitter"}},
	{name: "entities", format: "core", files: words{`<!DOCTYPE scenario [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><scenario name="&b;"/>`}, refused: true, has: words{"does not expand"}},
	{name: "effects", format: "eel", files: words{"0 nem:1 commeffect nem:2,0.05,0.01,10,0,0,0\n0 nem:2 commeffect nem:1,0,0,0,0,0,0\n2.5 nem:1 commeffect nem:2,0.05,0,100,0,0,0\n"},
		has: words{"{from: nem-1, to: nem-2, delivery: 90%, delay: 50ms}", "{at: 2.5s, link: [nem-1, nem-2], delivery: 0%, one_way: true}", "jitter"}},
	{name: "locations", format: "eel", files: words{"0 nem:1 location gps 50,8,2,msl\n0 nem:2 location gps 50,8,2\n1 nem:1 location gps 50,8,2\n3 nem:2 location gps 50.001,8,5\n"},
		has: words{"model: friis", "events:\n  - {at: 3s, move: nem-2, to: [0, 111.2, 5]}\n"}},
	{name: "degrees", format: "sumo-fcd", files: words{`<fcd-export><timestep time="00:00:00"><vehicle id="v" x="8.000000" y="50.000000"/></timestep><timestep time="00:00:02"><vehicle id="v" x="8.000000" y="50.000100"/></timestep></fcd-export>`},
		has: words{"{at: [0, 0], time: 0s},\n    {at: [0, 11.1], time: 2s}"}},
	{name: "alone", format: "sumo-activity", files: words{`$ns_ at 0.0 "$g(0) start"; # SUMO-ID: car0`}, refused: true, has: words{"together with the mobility file"}},
	{name: "vehicles", format: "ns2", files: words{"$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 5\n$node_(1) set Y_ 0\n$node_(1) set Z_ 2\n" +
		"$ns_ at 0 \"$node_(0) setdest 0 0 0\"\n$ns_ at 1 \"$node_(0) setdest 1 0 1\"\n$ns_ at 1 \"$node_(1) setdest 5 0 0\"\n$ns_ at 2 \"$node_(1) setdest 6 0 1\"\n$ns_ at 3 \"$node_(1) setdest 7 0 1\"\n$ns_ at x \"$node_(1) setdest\"\n"},
		has: words{"{at: 0s, fail: n1}\n  - {at: 1s, restore: n1}\n  - {at: 2s, fail: n0}\n", "f0:11: warning", "not used: heights"}},
	{name: "waypoints", format: "bonnmotion", files: words{"0.0 1 2 10.0 3 4\n0.0 5 6\n"}, has: words{"kind: movements"}, lacks: words{"events"}},
	{name: "rates", format: "roofnet", files: words{"606062400,1,0,11,12,0.9,30,10\n606062403,1,0,11,12,0.25,30,10\n"},
		has: words{`{from: "11", to: "12", path_loss: 97dB, delivery: {1Mbps: 90%, 11Mbps: 25%}}`}, lacks: words{`from: "12"`}},

	{name: "degrees", format: "table", files: words{"name;lat;lon\na;52,5;13,4\nb;52,501;13,4\n"}, has: words{"range: 120m"}},
	{name: "qualities", format: "table", files: words{"from,to,etx,channel,rssi\na,b,4,6,\"-70 [-72, -74] dBm\"\n"}, has: words{"{between: [a, b], channel: 6, path_loss: 86dB, delivery: 50%}"}},
	{name: "Gephi, edges first", format: "table", files: words{"Source,Target,Type,Kind,Id,Label,Weight\n0,1,Undirected,wired,0,,1.0\n1,2,Undirected,,1,,2.0\n", "Id,Label,timeset\n0,alder,\n1,birch,\n2,birch,\n"},
		has: words{"{between: [alder, birch], wired: true}", "{between: [birch, birch-2], delivery: 100%}", "Weight"}},
	{name: "spellings of a name", format: "table", files: words{"name,x,y\nAlder,0,0\nbirch,9,0\n7,5,5\n", "from,to\n alder ,BIRCH\nｂｉｒｃｈ.,7.0\n"}, has: words{"[Alder, birch]", `[birch, "7"]`}, lacks: words{"only links mention"}},
	{name: "a name twice", format: "table", files: words{"name,x,y\nAlder,0,0\nalder,9,0\n"}, refused: true, has: words{`f0:3: the node "alder" is listed twice`}},
	{name: "a bad row among many", format: "table", files: words{fiveNodes + "f,east,0\n"}, has: words{`f0:7: warning: skipped an entry: x: "east" is not a number`}, lacks: words{"f: {"}},
	{name: "iw", format: "table", files: words{"from,to,tx bitrate,channel\na,b,866.7 MBit/s VHT-MCS 9 80MHz short GI VHT-NSS 2,36\nb,c,130.0 MBit/s MCS 15,6\nc,d,1.2009 Gbit/s,100\n"},
		has: words{"b: {radios: [{channel: 36, standard: 802.11ac, width: 80MHz, streams: 2, guard: 400ns, max_rate: 866.7Mbps}, {channel: 6, standard: 802.11n, width: 20MHz, streams: 2, guard: 800ns, max_rate: 130Mbps}]}",
			"d: {radios: [{channel: 100, standard: 802.11ax, width: 80MHz, streams: 2"}},
	{name: "802.11b's rates", format: "table", files: words{"from,to,rate (Mbps),pdr\na,b,1,0.9\na,b,2,0.5\n"}, has: words{"channels: [6]", "rate: auto", "delivery: {1Mbps: 90%, 2Mbps: 50%}"}},
	{name: "cables", format: "table", files: words{"from  to  type  speed  latency (ms)  loss %\na  b  fibre  2,5 Gbit/s  1,5  2\n"}, has: words{"{between: [a, b], wired: true, rate: 2500Mbps, loss: 2%, delay: 1.5ms}"}},
	{name: "gnuplot", format: "table", files: words{"# a site\n# name x (m) y altitude height\na 0 0 500 3\nb 12.125 0 490 6 # shed\n"}, has: words{"a: {at: [0, 0, 503]}", "b: {at: [12.125, 0, 496]}"}},
	{name: "R", format: "table", files: words{"\"name\" \"x\" \"y\"\n\"1\" \"old mill\" 3 4\n\"2\" \"barn\" 9 4\n"}, has: words{"old-mill: {at: [3, 4]}"}},
	{name: "Markdown", format: "table", files: words{"```\n| site | name | x | y | role |\n|---|---|--:|---|---|\n| s | a | 3 | 4 | gateway |\n| s | b | 9 | 4 | |\n```\n"}, has: words{"a: {at: [3, 4], gateway: true}", "not used: site"}},
	{name: "links with no header", format: "table", files: words{"a b\nb c\n"}, has: words{"[a, b]", "[b, c]", "--columns"}},
	{name: "numbers with no header", format: "table", files: words{"1 2 0.9\n2 3 0.5\n3 1 0.7\n"}, refused: true, has: words{"no header", "--columns"}},
	{name: "weights with no header", format: "table", files: words{"1 2 0.9\n2 3 0.5\n3 17 0.7\n"}, refused: true, has: words{"--columns"}},
	{name: "degrees with no header", format: "table", files: words{"a,52.51,13.4\nb,52.52,13.41\n"}, refused: true, has: words{"--columns"}},
	{name: "named columns", format: "table", files: words{"1 2 0.9\n2 3 0.5\n"}, options: Options{Columns: words{"from", "to", "loss"}}, has: words{`{between: ["1", "2"], delivery: 10%}`}},
	{name: "a foreign header", format: "table", files: words{"Knoten;Ort;Ost;Nord\na;Hof;1,5;2\nb;Dach;9;2\n"}, options: Options{Columns: words{"name", "-", "x", "y"}}, has: words{"nodes:\n  a: {at: [1.5, 2]}"}},
	{name: "degrees or metres", format: "table", files: words{"name,x,y\na,8.12345,50.12345\nb,9.54321,51.54321\n"}, refused: true, has: words{"degrees or metres", "--coordinates"}},
	{name: "metres after all", format: "table", files: words{"name,x,y\na,8.1234,50.1234\nb,8.1244,50.1234\n"}, options: Options{Coordinates: Metres}, has: words{"a: {at: [8.123, 50.123]}"}},
	{name: "a decimal mark", format: "table", files: words{"name;x;y\na;1.200;0\nb;0;0\n"}, options: Options{Decimal: Comma}, has: words{"[1200, 0]"}},
	{name: "one node's way each", format: "table", files: words{"time,x,y\n2024-03-01T12:00:05Z,0,0\n2024-03-01T12:00:15Z,30,0\n", "time,x,y\n2024-03-01T12:00:07Z,5,5\n2024-03-01T12:00:09Z,9,9\n"},
		has: words{"f0: {at: [0, 0], mobility", "{at: [30, 0], time: 10s}", "{at: [5, 5], time: 2s}", "parked"}},
	{name: "a trace", format: "table", files: words{"t,node,x,y\n0,a,0,0\n0,b,5,0\n2,a,9,0\n2,b,5,7\n"}, has: words{"{at: [9, 0], time: 2s}", "{at: [5, 7], time: 2s}"}},
	{name: "links over time", format: "table", files: words{"time,from,to,delivery\n30,a,b,0.2\n10,a,b,0.9\n"}, has: words{"{between: [a, b], delivery: 90%}", "{at: 20s, link: [a, b], delivery: 20%}"}},
}
