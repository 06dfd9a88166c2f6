package importer

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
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

var roofnetStart = regexp.MustCompile(`^\d{5,}( \d+){4}$`)

func isRoofnet(r row) bool {
	return len(r.cells) == roofnetColumns && roofnetStart.MatchString(strings.Join(r.cells[:roofnetDelivery], " "))
}

func (s *sheet) readRoofnet() error {
	// margin sums signal less noise, weighted by the frames that it was read from.
	type margin struct{ sum, weight float64 }
	margins, measured := map[*link]margin{}, map[mesh.Rate]bool{}
	for _, r := range s.rows {
		if !isRoofnet(r) {
			return s.errorAt(r.line, "expected Roofnet's %d columns: experiment, test, phase, source, destination, delivery, signal and noise", roofnetColumns)
		}
		experiment := r.cells[roofnetExperiment]
		ending, _ := strconv.Atoi(experiment[len(experiment)-2:])
		if ending >= len(roofnetRates) {
			return s.errorAt(r.line, "the experiment %s has no known bit rate; those that end in 00 to 03 are 1, 2, 5.5 and 11 Mbit/s", experiment)
		}
		read := func(index int, title string) float64 {
			value, ok := s.number(r, column{index: index, title: title}, map[string]float64{"": 1, "%": 0.01}, true)
			if !ok {
				s.fail(r, "the %s is missing", title)
			}
			return value
		}
		rate, delivery := roofnetRates[ending], read(roofnetDelivery, "delivery")
		from, to := s.node(r.cells[roofnetSource]), s.node(r.cells[roofnetDestination])
		if from == to {
			s.tally("link", "Left out %s from a node to itself.")
			continue
		}
		l, _ := s.link(ends{from: from, to: to})
		if _, again := l.delivery[rate]; again || delivery < 0 || delivery > 1.05 {
			return s.errorAt(r.line, "each pair needs one delivery ratio from 0 to 1 at each bit rate")
		}
		l.delivery[rate], measured[rate] = min(delivery, 1), true
		margins[l] = margin{margins[l].sum + delivery*(read(roofnetSignal, "signal")-read(roofnetNoise, "noise")), margins[l].weight + delivery}
	}
	for l, m := range margins {
		l.oneWay = true
		for rate := range measured {
			l.delivery[rate] += 0 // a pair that heard nothing has no row
		}
		if m.weight > 0 {
			l.pathLoss = new(phy.DB(roofnetPower-phy.Noise) - phy.DB(m.sum/m.weight))
		}
	}
	s.channel, s.radio = 3, []string{"standard: 802.11b", "rate: auto", "ack_rate: 1Mbps", fmt.Sprintf("tx_power: %gdBm", roofnetPower), "sensitivity: -94dBm"}
	s.note("Read %s as Roofnet's link summaries: the delivery of 1500-byte broadcasts, for each direction and bit rate.", s.file.Path)
	s.note("Took signal less noise, which are a card's readings, for dB above the model's noise. They only decide collisions and carrier sense.")
	s.note("Assumed 802.11b on one channel, SampleRate, ACKs at 1 Mbit/s, and that a node defers to every node that it was measured to hear.")
	return nil
}
