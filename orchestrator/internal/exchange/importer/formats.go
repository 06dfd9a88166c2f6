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
	{"geojson", "GeoJSON", isGeoJSON, (*network).readGeoJSON},
	{"ffmap", "a map's nodes.json or graph.json", isFFMap, (*network).readFFMap},
	{"meshviewer", "a Freifunk meshviewer map", isMeshviewer, (*network).readMeshviewer},
	{"batadv-vis", "the output of batadv-vis", isBatadvVis, (*network).readBatadvVis},
	{"jsoninfo", "olsrd's jsoninfo", isJSONInfo, (*network).readJSONInfo},
	{"txtinfo", "olsrd's txtinfo", isTxtInfo, (*network).readTxtInfo},
	{"node-link", "node-link JSON, as of meshnet-lab, NetworkX or D3", isNodeLink, (*network).readNodeLink},
	{"node-link-index", "node-link JSON whose links count the nodes from 0", never, (*network).readNodeLinkByIndex},
	{"core", "a session of CORE", isCORE, (*network).readCORE},
	{"eel", "EMANE's event log", isEEL, (*network).readEEL},
	{"sumo-fcd", "SUMO's floating car data", isFCD, (*network).readFCD},
	{"sumo-activity", "the activity or configuration file of SUMO's traceExporter", isActivity, (*network).readActivity},
	{"ns2", "ns-2 movements", isNS2, (*network).readMovements},
	{"bonnmotion", "BonnMotion movements", isBonnMotion, (*network).readMovements},
	{"roofnet", "Roofnet's link summaries", isRoofnet, (*network).readRoofnet},
	{"table", "a table", isText, (*network).readTable},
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
		return n.errorAt(0, "this is in no format that meshlab knows; \"meshlab import --help\" lists them, and --format names one")
	}
	n.note("Read %s as %s.", n.file.Path, formats[i].title)
	return formats[i].read(n)
}
