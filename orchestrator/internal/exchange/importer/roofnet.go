package importer

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/exchange/sheet"
)

// The columns of a Roofnet summary, which has no header.
const (
	roofnetExperiment = iota
	_                 // test
	_                 // phase
	roofnetSource
	roofnetDestination
	roofnetDelivery
	roofnetSignal
	roofnetNoise
	roofnetColumns
)

// roofnetRates are those of the experiments whose numbers end in 00 to 03.
var roofnetRates = []mesh.Rate{mesh.Mbps, 2 * mesh.Mbps, 5500 * mesh.Kbps, 11 * mesh.Mbps}

// roofnetPower is that of the network's 200 mW cards.
const roofnetPower mesh.DBm = 23

// roofnetRadio has the reasons for its receiver in docs/importing.md. The attempts and the queue are those of Click's
// configuration for Roofnet.
var roofnetRadio = []string{
	"standard: 802.11b", "rate: auto", "ack_rate: 1Mbps", fmt.Sprintf("tx_power: %gdBm", roofnetPower), "sensitivity: -94dBm",
	"implementation_loss: 8dB", "link_loss: preambles", "carrier_sense: 0dBm", "attempts: 16", "queue: 10",
}

var roofnetStart = lazy.Regexp(`^\d{5,}( \d+){4}$`)

func isRoofnetRow(r sheet.Row) bool {
	return len(r.Cells) == roofnetColumns && roofnetStart().MatchString(strings.Join(r.Cells[:roofnetDelivery], " "))
}

// roofnetRows returns those from the first that fits, with any separator. Titles may stand above it.
func roofnetRows(in *input, most int) ([]sheet.Row, sheet.Separator) {
	separators, text := sheet.Separators(in.text)
	for _, separator := range separators {
		head, _ := sheet.Split(text, separator, titleRows)
		first := slices.IndexFunc(head, isRoofnetRow)
		if first >= 0 && !slices.ContainsFunc(head[:first], func(r sheet.Row) bool { return readHeader(r.Cells) != nil }) {
			rows, _ := sheet.Split(text, separator, most)
			return slices.DeleteFunc(rows[first:], sheet.Row.IsComment), separator
		}
	}
	return nil, 0
}

func isRoofnet(in *input) bool {
	rows, _ := roofnetRows(in, titleRows)
	return isText(in) && rows != nil
}

const roofnetExpected = "expected Roofnet's 8 columns: experiment, test, phase, source, destination, delivery, signal and noise"

func (n *network) readRoofnet() error {
	s := &table{network: n, header: newHeader(make([]string, roofnetColumns), nil)}
	if s.rows, s.marks.Separator = roofnetRows(n.input, maxRows); s.rows == nil {
		return n.errorAt(0, roofnetExpected)
	}
	n.byHand = true
	// margin sums signal less noise, weighted by the frames that it was read from.
	type margin struct{ sum, weight float64 }
	margins, measured := map[*link]margin{}, map[mesh.Rate]bool{}
	s.eachRow(func() {
		if !isRoofnetRow(s.row) {
			s.fail(roofnetExpected)
			return
		}
		experiment := s.row.Cells[roofnetExperiment]
		ending, _ := strconv.Atoi(experiment[len(experiment)-2:])
		if ending >= len(roofnetRates) {
			s.fail("the experiment %s has no known bit rate; those that end in 00 to 03 are 1, 2, 5.5 and 11 Mbit/s", experiment)
		}
		read := func(index int, title string) float64 {
			value, ok := s.measure(s.row.Cell(index), column{title: title}, scales{small: true, factors: map[string]float64{"": 1, "%": 0.01}})
			if !ok {
				s.fail("the %s is missing", title)
			}
			return value
		}
		delivery, above := read(roofnetDelivery, "delivery"), read(roofnetSignal, "signal")-read(roofnetNoise, "noise")
		if delivery < 0 || delivery > 1.05 {
			s.fail("%g is no delivery ratio from 0 to 1", delivery)
		}
		if math.Abs(above) > float64(roofnetPower-phy.Noise) {
			s.fail("no signal is %g dB above the noise", above)
		}
		if s.bad != nil {
			return
		}
		from, to, _ := s.pair(s.row.Cells[roofnetSource], s.row.Cells[roofnetDestination])
		if from == nil {
			return
		}
		rate := roofnetRates[ending]
		l, _ := s.link(ends{from: from, to: to})
		if _, again := l.delivery[rate]; again {
			s.fail("the pair is listed twice at this bit rate")
			return
		}
		l.delivery[rate], measured[rate] = min(delivery, 1), true
		margins[l] = margin{margins[l].sum + delivery*above, margins[l].weight + delivery}
	})
	for l, m := range margins {
		l.oneWay = true
		for rate := range measured {
			l.delivery[rate] += 0 // a pair that heard nothing has no row
		}
		if m.weight > 0 {
			l.pathLoss = new(phy.DB(roofnetPower-phy.Noise) - phy.DB(m.sum/m.weight))
		}
	}
	s.channel, s.radio = 3, slices.Clone(roofnetRadio)
	s.note("They have the delivery of 1500-byte broadcasts, for each direction and bit rate.")
	s.note("Took signal less noise, which are a card's readings, for dB above the model's noise. They only decide collisions.")
	s.note("Assumed 802.11b on one channel, SampleRate, ACKs at 1 Mbit/s, and Roofnet's 16 attempts and queue of 10.")
	s.note("Assumed receivers that need 8 dB more than the textbook's, and that defer only to frames whose preambles they catch.")
	return nil
}
