package importer

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
)

// olsrd's txtinfo: tables with a title and a header, whose columns differ between versions.

var (
	txtInfoTitle = lazy.Regexp(`(?m)^[ \t]*Table: (Links|Topology|HNA|MID|Neighbors|Routes)\b`)
	// txtInfoColumn finds the titles in a header, also after its tabs have become spaces.
	txtInfoColumn = lazy.Regexp(`(?i)(?:dest\.|destination|last hop|local|remote|gateway) ip|ip address|mac ?[12]|\S+`)
	// txtInfoTimed matches the time that may follow an alias.
	txtInfoTimed = lazy.Regexp(`:\d+\.\d{3}$`)
)

func isTxtInfo(in *input) bool { return isText(in) && txtInfoTitle().MatchString(in.text) }

func (n *network) readTxtInfo() error {
	var (
		d      olsrDump
		table  string
		header []string
	)
	for line, text := range n.rows() {
		if title, ok := strings.CutPrefix(text, "Table:"); ok {
			table, header = strings.ToLower(strings.TrimSpace(title)), nil
			continue
		} else if header == nil {
			header = txtInfoColumn().FindAllString(strings.ToLower(text), -1)
			continue
		}
		cells := strings.Fields(text)
		cell := func(titles ...string) string {
			if i := slices.IndexFunc(header, func(title string) bool { return slices.Contains(titles, title) }); i >= 0 && i < len(cells) {
				return cells[i]
			}
			return ""
		}
		l := olsrLink{line: line, lq: cell("lq", "linkquality"), nlq: cell("nlq"), cost: cell("cost", "etx", "linkcost", "costo")}
		if inverse := cell("ilq"); inverse != "" { // in these old versions, LQ is the share that the destination receives
			l.lq, l.nlq = inverse, l.lq
		}
		switch {
		case (table == "topology" || table == "links") && len(cells) < len(header):
			n.entries++
			n.skip(line, "the row has %d cells, and the header %d", len(cells), len(header))
		case table == "topology":
			l.from, l.to = cell("last hop ip", "mac 1"), cell("dest. ip", "destination ip", "mac2")
			d.topology = append(d.topology, l)
		case table == "links":
			l.from, l.to = cell("local ip"), cell("remote ip")
			d.local = append(d.local, l)
		case table == "hna":
			d.networks = append(d.networks, [2]string{cell("gateway"), prefixOf(cell("destination", "network"), cell("netmask"))})
		case table == "mid":
			for _, alias := range strings.Fields(strings.ReplaceAll(strings.Join(cells[1:], " "), ";", " ")) {
				if _, isTime := figure(alias); !isTime {
					d.aliases = append(d.aliases, [2]string{cells[0], txtInfoTimed().ReplaceAllString(alias, "")})
				}
			}
		case table == "interfaces":
			n.leaveOut("the table Interfaces")
		}
	}
	return n.readOLSR(d)
}
