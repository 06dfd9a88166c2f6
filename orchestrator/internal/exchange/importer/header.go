package importer

import (
	"regexp"
	"slices"
	"strings"
)

// meaning is what a column holds.
type meaning uint8

const (
	nameColumn meaning = iota
	idColumn
	addressColumn
	xColumn
	yColumn
	latitudeColumn
	longitudeColumn
	gatewayColumn
	channelColumn
	fromColumn
	toColumn
	deliveryColumn
	lossColumn
	etxColumn
	pathLossColumn
	signalColumn
	rateColumn
	typeColumn
	wiredColumn
	kindColumn
	heightColumn
	groundColumn
	timeColumn
	delayColumn
	statusColumn
	returnColumn
	nlqColumn
	meanings
)

// titles are in lower case, with nothing between their words.
var titles = [meanings][]string{
	nameColumn:      {"name", "node", "nodename", "hostname", "host", "label", "site", "station", "router"},
	idColumn:        {"id", "nodeid", "moteid", "vehicleid", "uid"},
	addressColumn:   {"mac", "macaddress", "eui64", "ip", "ipaddress"},
	xColumn:         {"x", "posx", "xpos", "east", "easting", "xcoord", "positionx", "vehiclex"},
	yColumn:         {"y", "posy", "ypos", "north", "northing", "ycoord", "positiony", "vehicley"},
	heightColumn:    {"z", "posz", "zpos", "zcoord", "positionz", "vehiclez", "height", "antennaheight", "agl"},
	groundColumn:    {"altitude", "alt", "elevation", "elev", "ele", "asl"},
	latitudeColumn:  {"lat", "latitude"},
	longitudeColumn: {"lon", "lng", "long", "longitude"},
	timeColumn:      {"time", "t", "timestamp", "datetime", "seconds", "timesteptime"},
	gatewayColumn:   {"gateway", "gw", "isgateway", "uplink"},
	statusColumn:    {"status", "online", "isonline"},
	channelColumn:   {"channel", "channels"},
	fromColumn:      {"from", "source", "src", "a", "nodea", "node1", "sender", "tx", "transmitter", "fromnode", "sourcenode", "sourceid"},
	toColumn:        {"to", "target", "destination", "dest", "dst", "b", "nodeb", "node2", "receiver", "rx", "neighbor", "neighbour", "tonode", "targetnode", "targetid"},
	deliveryColumn:  {"delivery", "deliveryratio", "pdr", "prr", "quality", "linkquality", "lq", "tq", "sourcetq"},
	returnColumn:    {"targettq"},
	nlqColumn:       {"nlq", "neighborlinkquality"},
	lossColumn:      {"loss", "packetloss", "lossrate", "per"},
	etxColumn:       {"etx"},
	pathLossColumn:  {"pathloss", "attenuation"},
	signalColumn:    {"signal", "rssi", "signalstrength", "meanrssi"},
	rateColumn:      {"rate", "bitrate", "txbitrate", "txrate", "datarate", "bandwidth", "speed", "capacity"},
	delayColumn:     {"delay", "latency"},
	typeColumn:      {"type", "linktype"},
	kindColumn:      {"kind", "medium"},
	wiredColumn:     {"wired"},
}

type column struct {
	index int // -1 if there is none
	// word is the title as titles has it.
	title, word, unit string
}

type header struct {
	cells   []string
	columns [meanings]column
	unused  []string
	// repeated is the title of a column whose meaning an earlier one has.
	repeated string
}

// titleUnit matches the unit in "x (m)", "x [m]", "x_m" and "delivery %".
var titleUnit = regexp.MustCompile(`\s*[(\[]\s*(?:in )?(.*?)\s*[)\]]$|[_ /]+(?:in )?([kcm]?m|ft|met(?:re|er)s|dbm?|pct?|percent|deg|[kmg](?:bps|bit(?:/s)?)|[mu]?s|sec)$|[_ ]*(%|°)$`)

var notInTitles = strings.NewReplacer(" ", "", "_", "", "-", "", "#", "", "%", "", "\n", "", ".", "", ":", "", "*", "")

// Each kind of table has its own meanings. Another's are only words to it, as a node's speed is.
var (
	nodeMeanings = []meaning{nameColumn, idColumn, addressColumn, xColumn, yColumn, heightColumn, groundColumn, latitudeColumn, longitudeColumn, timeColumn, gatewayColumn, statusColumn, channelColumn}
	linkMeanings = []meaning{
		fromColumn, toColumn, deliveryColumn, returnColumn, nlqColumn, lossColumn, etxColumn, pathLossColumn, signalColumn, rateColumn, delayColumn,
		typeColumn, kindColumn, wiredColumn, timeColumn, statusColumn, channelColumn,
	}
	// wordMeanings hold no measures.
	wordMeanings = []meaning{nameColumn, idColumn, addressColumn, gatewayColumn, statusColumn, channelColumn, fromColumn, toColumn, typeColumn, kindColumn, wiredColumn}
)

// readHeader returns nil unless some cells head a table of links or of nodes.
func readHeader(cells []string) *header {
	if h := newHeader(cells, linkMeanings); h.isOfLinks() {
		return h
	}
	h := newHeader(cells, nodeMeanings)
	placed := h.has(xColumn) && h.has(yColumn) || h.has(latitudeColumn) && h.has(longitudeColumn)
	named := h.has(nameColumn) || h.has(idColumn) || h.has(addressColumn)
	if placed || h.has(nameColumn) && h.has(idColumn) || named && (h.has(xColumn) || h.has(latitudeColumn) || h.has(gatewayColumn) || h.has(channelColumn)) {
		return h
	}
	return nil
}

func newHeader(cells []string, wanted []meaning) *header {
	h := &header{cells: cells}
	for i := range h.columns {
		h.columns[i].index = -1
	}
	for i, title := range cells {
		word, unit := strings.ToLower(title), ""
		if match := titleUnit.FindStringSubmatch(word); match != nil && match[0] != word {
			word, unit = strings.TrimSuffix(word, match[0]), match[1]+match[2]+match[3]
		}
		word = notInTitles.Replace(word)
		if word == "loss" && unit == "db" {
			word = "pathloss"
		}
		known := slices.IndexFunc(wanted, func(m meaning) bool { return slices.Contains(titles[m], word) })
		switch {
		case known >= 0 && !h.has(wanted[known]) && !(wanted[known] == rateColumn && unit == "mhz"):
			h.columns[wanted[known]] = column{i, title, word, unit}
		case known >= 0 && slices.Contains([]meaning{xColumn, yColumn, latitudeColumn, longitudeColumn, fromColumn, toColumn, deliveryColumn, lossColumn, gatewayColumn}, wanted[known]):
			h.repeated = title
		case word != "":
			h.unused = append(h.unused, title)
		}
	}
	return h
}

func (h *header) has(m meaning) bool { return h.columns[m].index >= 0 }

func (h *header) isOfLinks() bool { return h.has(fromColumn) && h.has(toColumn) }

// measures returns the indexes of the columns that hold figures.
func (h *header) measures() (indexes []int) {
	for m, c := range h.columns {
		if c.index >= 0 && !slices.Contains(wordMeanings, meaning(m)) {
			indexes = append(indexes, c.index)
		}
	}
	return indexes
}
