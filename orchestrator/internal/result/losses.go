package result

import (
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
)

// The tables that say where packets went, and why they did not arrive.
var (
	Losses     = &Table{"losses", []string{"flow", "node", "cause", "packets", "share", "next_hop"}}
	LossSeries = &Table{"loss_series", []string{"flow", "time_s", "node", "cause", "packets"}}
	Paths      = &Table{"paths", []string{"flow", "start_s", "end_s", "packets", "arrived", "path", "channels"}}
	Misses     = &Table{"misses", []string{"from", "to", "channel", "cause", "frames", "other_sender", "hidden"}}
)

// The causes that only a flow's packets have. The others are those of Drops.
const (
	// UnderWay is a packet that was in a queue, in a protocol's buffer or on the air when the run ended.
	UnderWay = "under_way"
	// NotForwarded is one that went into a node's kernel or daemon, and did not come out.
	NotForwarded = "not_forwarded"
	// Unseen is one that was lost where meshlab cannot look.
	Unseen = "unknown"
)

// Loss counts a flow's packets that one node lost for one cause.
type Loss struct {
	Flow        int
	Node, Cause string
	Packets     int64
	// Share is of all that the flow sent.
	Share Measure
	// NextHop is the neighbour that most of them were for, if that is known.
	NextHop string
}

// Table implements Row.
func (Loss) Table() *Table { return Losses }

// Cells implements Row.
func (l Loss) Cells() []string {
	return []string{count(l.Flow), l.Node, l.Cause, count(l.Packets), l.Share.String(), l.NextHop}
}

// TimedLoss is the part of a Loss that fell into the interval which begins At.
type TimedLoss struct {
	Flow        int
	At          time.Duration
	Node, Cause string
	Packets     int64
}

// Table implements Row.
func (TimedLoss) Table() *Table { return LossSeries }

// Cells implements Row.
func (l TimedLoss) Cells() []string {
	return []string{count(l.Flow), seconds(l.At), l.Node, l.Cause, count(l.Packets)}
}

// Path is a way that a flow's packets took for a time.
type Path struct {
	Flow       int
	Start, End time.Duration
	Packets    int64
	// Arrived is false for the furthest that a flow got, if it delivered nothing.
	Arrived bool
	Nodes   []string
	// Channels has an entry for each hop.
	Channels []mesh.Channel
}

// WiredHop is how a Path's channels spell a cable or the gateways' wire.
const WiredHop = "wired"

// Table implements Row.
func (Path) Table() *Table { return Paths }

// Cells implements Row.
func (p Path) Cells() []string {
	channels := make([]string, len(p.Channels))
	for i, channel := range p.Channels {
		if channels[i] = count(channel); channel == mesh.Wired {
			channels[i] = WiredHop
		}
	}
	return []string{count(p.Flow), seconds(p.Start), seconds(p.End), count(p.Packets), strconv.FormatBool(p.Arrived), strings.Join(p.Nodes, " "), strings.Join(channels, " ")}
}

// Miss counts the attempts to get data over a link that failed for one cause.
type Miss struct {
	From, To string
	Channel  mesh.Channel
	Cause    string
	Frames   int64
	// With is the other sender in a collision, if that is hidden or an interferer.
	// Hidden says that the two do not both sense each other.
	With   string
	Hidden bool
}

// Table implements Row.
func (Miss) Table() *Table { return Misses }

// Cells implements Row.
func (m Miss) Cells() []string {
	hidden := ""
	if m.With != "" {
		hidden = strconv.FormatBool(m.Hidden)
	}
	return []string{m.From, m.To, count(m.Channel), m.Cause, count(m.Frames), m.With, hidden}
}
