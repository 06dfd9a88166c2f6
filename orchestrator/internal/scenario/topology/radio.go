package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// radioLayers are radio settings while `radio:` blocks are laid over each other.
// Some defaults depend on other keys, so they wait for settle.
type radioLayers struct {
	air.Settings
	antennaLayers
	// These say where a key was set. They are nil for a default, and for what was meant for another standard.
	standard, rate, maxRate, broadcastRate, width, streams, guard, aggregate *document.Reader
	// ceiling is the highest MCS for auto.
	ceiling         phy.MCS
	ownCarrierSense bool
}

const (
	anyMCS           phy.MCS = 11
	anyRate                  = 100 * mesh.Gbps
	defaultAggregate         = 65535
)

var defaultRadio = radioLayers{ceiling: anyMCS, Settings: air.Settings{
	Rate:        6 * mesh.Mbps,
	MaxRate:     anyRate,
	Width:       phy.Narrow,
	Streams:     1,
	Guard:       phy.LongGuard,
	Aggregate:   defaultAggregate,
	TxPower:     DefaultPower,
	Sensitivity: -82,
	Capture:     10,
	Queue:       100,
	SwitchDelay: 5 * time.Millisecond,
}}

var (
	parseQueue       = units.Within(units.Int, "1", "100000")
	parseThreshold   = units.Within(units.Level, "-150dBm", "0dBm")
	parseSwitchDelay = units.Within(units.AnyTime, "0s", "30s") // 5m would be minutes
	parseHandicap    = units.Within(units.DB, "0dB", "40dB")
	parseAttempts    = units.Within(units.Int, "1", "32")
	parseLinkLoss    = units.OneOf("place of loss", linkLosses...)
	parseMargin      = units.Within(units.DB, "0.1dB", "100dB")
)

const inPreambles = "preambles"

var linkLosses = []string{"bytes", inPreambles}

var mcsSchema = &schema.Schema{Types: []string{"string"}, Pattern: `^[mM][cC][sS][ -]?[0-9]+$`, Examples: []string{"mcs7"}}

var radioKeys = schema.Keys{
	"standard":            schema.Either(schema.Words("802.11a", "802.11b", "802.11g", "802.11n", "802.11ac", "802.11ax"), schema.Text).Is("By default g on channels 1 to 14, else a."),
	"rate":                schema.Either(schema.Words("auto"), schema.Rate, mcsSchema).Is("For unicast frames; auto is SampleRate, or Minstrel-HT from 802.11n on."),
	"max_rate":            schema.Either(schema.Rate, mcsSchema).Is("The ceiling for auto."),
	"width":               schema.Either(schema.Integer, schema.Quantity("40MHz")),
	"streams":             schema.Integer,
	"guard":               schema.Quantity("800ns", "400ns"),
	"aggregate":           schema.Either(schema.Size, schema.Boolean).Is("The largest A-MPDU in bytes; false: none."),
	"antenna":             schema.Either(schema.Words("none"), schema.Object(antennaKeys)),
	"distance":            schema.Either(schema.Words("auto"), schema.Metres).Is("Of the longest link, for which the slot is stretched."),
	"broadcast_rate":      schema.Rate.Is("By default the lowest."),
	"ack_rate":            schema.Rate.Is("The ceiling for ACK and CTS."),
	"tx_power":            schema.Power,
	"sensitivity":         schema.Power.Is("The weakest frame that the radio locks on to."),
	"carrier_sense":       schema.Power.Is("The total power at which it defers."),
	"capture":             schema.Either(schema.Decibel, schema.Boolean).Is("A later frame that is this much stronger takes the receiver over; false: never."),
	"implementation_loss": schema.Decibel.Is("How much more SINR the receiver needs than the textbook's."),
	"link_loss":           schema.Words(linkLosses...).Is("What a link with a delivery loses; a frame whose preamble is lost goes unnoticed."),
	"attempts":            schema.Integer.Is("At a frame, before it is dropped."),
	"rts":                 schema.Boolean,
	"queue":               schema.Integer.Is("Frames."),
	"switch_delay":        schema.Span.Is("The radio is deaf and mute this long when it changes channel."),
}

func (l radioLayers) with(r document.Reader) radioLayers {
	if !r.Present() {
		return l
	}
	return l.read(r.Only(radioKeys.Names()...))
}

// readStated also notes where the value was set.
func readStated[T any](r document.Reader, parse document.Parser[T], into *T, where **document.Reader) bool {
	ok := document.Read(r, parse, into)
	if ok {
		*where = new(r)
	}
	return ok
}

func (l radioLayers) read(r document.Reader) radioLayers {
	var (
		standard *phy.Standard
		rate     rateOrMCS
		linkLoss string
		attempts int
	)
	if document.Read(r.Key("standard"), parseStandard, &standard) {
		l.setStandard(standard, r.Key("standard"))
	}
	if readStated(r.Key("rate"), parseRadioRate, &rate, &l.rate) {
		l.Rate, l.MCS = rate.Rate, rate.MCS
	}
	if readStated(r.Key("max_rate"), parseRateOrMCS, &rate, &l.maxRate) {
		if l.MaxRate, l.ceiling = rate.Rate, anyMCS; rate.Rate == air.ByMCS {
			l.MaxRate, l.ceiling = anyRate, rate.MCS
		}
	}
	readStated(r.Key("broadcast_rate"), units.Rate, &l.BroadcastRate, &l.broadcastRate)
	readStated(r.Key("width"), parseWidth, &l.Width, &l.width)
	readStated(r.Key("streams"), parseStreams, &l.Streams, &l.streams)
	readStated(r.Key("guard"), parseGuard, &l.Guard, &l.guard)
	readStated(r.Key("aggregate"), parseAggregate, &l.Aggregate, &l.aggregate)
	document.Read(r.Key("distance"), parseLinkDistance, &l.Distance)
	l.readAntenna(r.Key("antenna"))
	document.Read(r.Key("ack_rate"), units.Rate, &l.ACKRate)
	document.Read(r.Key("tx_power"), units.Level, &l.TxPower)
	document.Read(r.Key("sensitivity"), parseThreshold, &l.Sensitivity)
	if document.Read(r.Key("carrier_sense"), parseThreshold, &l.CarrierSense) {
		l.ownCarrierSense = true
	}
	document.Read(r.Key("capture"), parseCapture, &l.Capture)
	document.Read(r.Key("implementation_loss"), parseHandicap, &l.ImplementationLoss)
	if document.Read(r.Key("link_loss"), parseLinkLoss, &linkLoss) {
		l.LosesPreambles = linkLoss == inPreambles
	}
	if document.Read(r.Key("attempts"), parseAttempts, &attempts) {
		l.Attempts = uint8(attempts)
	}
	document.Read(r.Key("rts"), units.Bool, &l.RTS)
	document.Read(r.Key("queue"), parseQueue, &l.Queue)
	document.Read(r.Key("switch_delay"), parseSwitchDelay, &l.SwitchDelay)
	return l
}

func parseStandard(text string) (*phy.Standard, error) {
	text = strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(text, " ", "")), "ieee")
	var names []string
	for _, standard := range phy.Standards {
		if text == standard.Name || "802.11"+text == standard.Name || "802."+text == standard.Name {
			return standard, nil
		}
		names = append(names, standard.Name)
	}
	return nil, fmt.Errorf("unknown standard %q (use %s)", text, strings.Join(names, ", "))
}

// rateOrMCS has an MCS if its Rate is air.ByMCS.
type rateOrMCS struct {
	mesh.Rate
	phy.MCS
}

var mcsPattern = regexp.MustCompile(`^(?i:mcs)[ -]?(\d{1,2})$`)

func parseRateOrMCS(text string) (rateOrMCS, error) {
	if match := mcsPattern.FindStringSubmatch(strings.TrimSpace(text)); match != nil {
		mcs, err := strconv.Atoi(match[1])
		return rateOrMCS{air.ByMCS, phy.MCS(mcs)}, err
	}
	rate, err := units.Rate(text)
	if err != nil && strings.Contains(strings.ToLower(text), "mcs") {
		err = fmt.Errorf("%q is not an MCS (write it like mcs7)", text)
	}
	return rateOrMCS{Rate: rate}, err
}

func parseRadioRate(text string) (rateOrMCS, error) {
	if strings.EqualFold(text, "auto") {
		return rateOrMCS{Rate: air.AutoRate}, nil
	}
	return parseRateOrMCS(text)
}

func parseWidth(text string) (phy.Width, error) {
	width, err := units.Quantity(text, "a channel's width", "40MHz", map[string]float64{"": 1, "mhz": 1})
	if err == nil && !slices.Contains([]float64{20, 40, 80, 160}, width) {
		return 0, fmt.Errorf("no standard here has a width of %q (use 20MHz, 40MHz, 80MHz or 160MHz)", text)
	}
	return phy.Width(width), err
}

var parseStreams = units.Within(units.Int, "1", strconv.Itoa(phy.MaxStreams))

func parseGuard(text string) (time.Duration, error) {
	guard, err := units.AnyTime(text)
	if err != nil {
		return 0, fmt.Errorf("%q is not a guard interval (write it like 400ns)", text)
	}
	return guard, nil
}

func parseAggregate(text string) (int, error) {
	switch on, err := units.Bool(text); {
	case err != nil:
		return units.Within(units.Bytes, "0", "100000000")(text)
	case on:
		return defaultAggregate, nil
	}
	return 0, nil
}

func parseLinkDistance(text string) (propagation.Metres, error) {
	if strings.EqualFold(text, "auto") {
		return 0, nil
	}
	return units.Within(units.Coordinate, "1m", "114750m")(text)
}

func parseCapture(text string) (phy.DB, error) {
	on, err := units.Bool(text)
	switch {
	case err != nil:
		return parseMargin(text)
	case on:
		return 0, fmt.Errorf("%q does not say by how much (write a margin like 10dB, or false)", text)
	}
	return 0, nil
}
