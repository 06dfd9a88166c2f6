package importer

import (
	"fmt"
	"slices"
	"strings"
)

// format is one line of the registry.
type format struct {
	name, title string
	// fits reports whether an input looks like the format.
	fits func(*input) bool
	read func(*network) error
}

// formats are tried in this order, so the less particular come later.
var formats = []format{
	{"netjson", "NetJSON", isNetJSON, (*network).readNetJSON},
	{"ffmap", "a map's nodes.json or graph.json", isFFMap, (*network).readFFMap},
	{"meshviewer", "a Freifunk meshviewer map", isMeshviewer, (*network).readMeshviewer},
	{"node-link", "node-link JSON, as of meshnet-lab, NetworkX or D3", isNodeLink, (*network).readNodeLink},
	{"node-link-index", "node-link JSON whose links count the nodes from 0", never, (*network).readNodeLinkByIndex},
	{"ns2", "ns-2 movements", isNS2, (*network).readMovements},
	{"table", "a table", isText, (*network).readCSV},
}

func never(*input) bool { return false }

// FormatNames returns the values of Options.Format.
func FormatNames() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// DescribeFormats returns a line for each.
func DescribeFormats() string {
	var lines []string
	for _, f := range formats {
		lines = append(lines, fmt.Sprintf("  %-17s%s", f.name, f.title))
	}
	return strings.Join(lines, "\n")
}

// read goes by the content alone, unless the format is given.
func (n *network) read() error {
	i := slices.IndexFunc(formats, func(f format) bool { return f.name == n.options.Format || n.options.Format == "" && f.fits(n.input) })
	if i < 0 {
		return n.errorAt(0, "this is in no format that meshlab knows; if it is one of %s, name it with --format", strings.Join(FormatNames(), ", "))
	}
	n.note("Read %s as %s.", n.file.Path, formats[i].title)
	return formats[i].read(n)
}
