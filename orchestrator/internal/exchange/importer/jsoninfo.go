package importer

import (
	"cmp"
	"net"
	"strconv"

	"github.com/tidwall/gjson"
)

// olsrd's jsoninfo. Version 0.6.3 has each table in an object of its own, in a list under "data".

func jsonInfoParts(in *input) (parts []gjson.Result) {
	for _, value := range in.json {
		parts = append(parts, value)
		for _, part := range value.Get("data").ForEach {
			parts = append(parts, part)
		}
	}
	return parts
}

func isJSONInfo(in *input) bool {
	for _, part := range jsonInfoParts(in) {
		for _, path := range []string{"topology.#.lastHopIP|0", "links.#.localIP|0", "hna.#.gateway|0", "mid.#.aliases|0", "timeSinceStartup"} {
			if part.Get(path).Exists() {
				return true
			}
		}
	}
	return false
}

func (n *network) readJSONInfo() error {
	var d olsrDump
	link := func(o *object, from, to, cost string) olsrLink {
		return olsrLink{o.line(), o.word(from), o.word(to), o.word("linkquality"), o.word("neighborlinkquality"), o.word(cost)}
	}
	for _, part := range jsonInfoParts(n.input) {
		for o := range n.objects(part.Get("topology"), "topology entry") {
			d.topology = append(d.topology, link(o, "lasthopip", "destinationip", "tcedgecost"))
			o.ignore() // the rest is the protocol's state
		}
		for o := range n.objects(part.Get("links"), "link") {
			d.local = append(d.local, link(o, "localip", "remoteip", "linkcost"))
			if f := o.find("olsrinterface", "ifname"); f != nil {
				n.leaveOut(f.key)
			}
			o.ignore()
		}
		for _, entry := range part.Get("mid").Array() {
			main := cmp.Or(word(entry.Get("main.ipAddress")), word(entry.Get("ipAddress")))
			for _, alias := range entry.Get("aliases").Array() {
				d.aliases = append(d.aliases, [2]string{main, cmp.Or(word(alias.Get("ipAddress")), word(alias))})
			}
		}
		d.main = cmp.Or(d.main, word(part.Get("config.mainIp")), word(part.Get("config.mainIpAddress")))
		for _, entry := range append(part.Get("hna").Array(), part.Get("config.hna").Array()...) {
			d.networks = append(d.networks, [2]string{cmp.Or(word(entry.Get("gateway")), d.main), prefixOf(word(entry.Get("destination")), word(entry.Get("genmask")))})
		}
		if part.Get("interfaces.0").Exists() {
			n.leaveOut("interfaces")
		}
	}
	return n.readOLSR(d)
}

// prefixOf takes a length, or a mask in dotted form.
func prefixOf(address, mask string) string {
	if dotted := net.ParseIP(mask).To4(); dotted != nil {
		ones, _ := net.IPMask(dotted).Size()
		mask = strconv.Itoa(ones)
	}
	if mask == "" {
		return address
	}
	return address + "/" + mask
}
