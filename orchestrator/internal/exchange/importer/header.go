package importer

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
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

// titles are in lower case, with nothing between their words, and the plainest first.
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
	fromColumn:      {"from", "source", "src", "nodea", "node1", "sender", "transmitter", "fromnode", "sourcenode", "sourceid", "a", "tx", "node"},
	toColumn:        {"to", "target", "destination", "dest", "dst", "nodeb", "node2", "receiver", "tonode", "targetnode", "targetid", "b", "neighbor", "neighbour", "rx"},
	deliveryColumn:  {"delivery", "deliveryratio", "pdr", "prr", "linkquality", "lq", "tq", "sourcetq", "quality"},
	returnColumn:    {"targettq"},
	nlqColumn:       {"nlq", "neighborlinkquality"},
	lossColumn:      {"loss", "packetloss", "lossrate", "per"},
	etxColumn:       {"etx"},
	pathLossColumn:  {"pathloss", "attenuation"},
	signalColumn:    {"signal", "rssi", "signalstrength", "meanrssi"},
	rateColumn:      {"rate", "bitrate", "txbitrate", "txrate", "datarate", "bandwidth", "speed", "capacity"},
	delayColumn:     {"delay", "latency"},
	typeColumn:      {"type", "linktype", "role"},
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
var titleUnit = lazy.Regexp(`\s*[(\[]\s*(?:in )?(.*?)\s*[)\]]$|[_ /]+(?:in )?([kcm]?m|ft|met(?:re|er)s|dbm?|pct?|percent|deg|[kmg](?:bps|bit(?:/s)?)|[mu]?s|sec)$|[_ ]*(%|°)$`)

var notInTitles = strings.NewReplacer(" ", "", "_", "", "-", "", "#", "", "%", "", "\n", "", ".", "", ":", "", "*", "")

// Each kind of table has its own meanings. Another's are only words to it, as a node's speed is.
var (
	nodeMeanings = []meaning{nameColumn, idColumn, addressColumn, xColumn, yColumn, heightColumn, groundColumn, latitudeColumn, longitudeColumn, timeColumn, gatewayColumn, statusColumn, channelColumn, typeColumn}
	linkMeanings = []meaning{
		fromColumn, toColumn, deliveryColumn, returnColumn, nlqColumn, lossColumn, etxColumn, pathLossColumn, signalColumn, rateColumn, delayColumn,
		typeColumn, kindColumn, wiredColumn, timeColumn, statusColumn, channelColumn,
	}
	// decisive meanings cannot be given to one of two columns by their titles alone, unless one is vague.
	decisive = []meaning{xColumn, yColumn, latitudeColumn, longitudeColumn, fromColumn, toColumn, deliveryColumn, lossColumn, gatewayColumn}
	vague    = []string{"a", "b", "tx", "rx", "node", "neighbor", "neighbour", "uplink", "quality"}
	// wordMeanings hold no measures.
	wordMeanings = []meaning{nameColumn, idColumn, addressColumn, gatewayColumn, statusColumn, channelColumn, fromColumn, toColumn, typeColumn, kindColumn, wiredColumn}
)

// readHeader returns nil unless some cells head a table of links or of nodes.
func readHeader(cells []string) *header {
	links, h := newHeader(cells, linkMeanings), newHeader(cells, nodeMeanings)
	placed := h.has(xColumn) && h.has(yColumn) || h.has(latitudeColumn) && h.has(longitudeColumn)
	named := h.has(nameColumn) || h.has(idColumn) || h.has(addressColumn)
	if counters := placed && named && slices.Contains(vague, links.columns[toColumn].word); links.isOfLinks() && !counters { // as a node's tx and rx are
		return links
	}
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
		if match := titleUnit().FindStringSubmatch(word); match != nil && match[0] != word {
			word, unit = strings.TrimSuffix(word, match[0]), match[1]+match[2]+match[3]
		}
		word = notInTitles.Replace(word)
		if word == "loss" && unit == "db" {
			word = "pathloss"
		}
		if known := slices.IndexFunc(wanted, func(m meaning) bool { return slices.Contains(titles[m], word) }); known >= 0 && unit != "mhz" {
			h.claim(wanted[known], column{i, title, word, unit})
		} else if word != "" {
			h.unused = append(h.unused, title)
		}
	}
	return h
}

// claim gives a meaning to the column whose title stands first in titles.
func (h *header) claim(m meaning, c column) {
	held := &h.columns[m]
	if held.index < 0 {
		*held = c
		return
	}
	if slices.Index(titles[m], c.word) < slices.Index(titles[m], held.word) {
		*held, c = c, *held
	}
	if slices.Contains(decisive, m) && !slices.Contains(vague, c.word) {
		h.repeated = c.title
	} else {
		h.unused = append(h.unused, c.title)
	}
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
