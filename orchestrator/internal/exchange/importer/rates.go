package importer

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Bit rates of radio links, as in "866.7 MBit/s VHT-MCS 9 80MHz short GI VHT-NSS 2" from iw.

var (
	// iwWords begins what follows the figure and its unit.
	iwWords   = lazy.Regexp(`(?i)\b(?:(?:v?ht|he|eht)-)?mcs|\b\d+ ?MHz|\bshort gi|\(`)
	iwMCS     = lazy.Regexp(`(?i)\b(?:(v?ht|he|eht)-)?mcs ?(\d+)`)
	iwStreams = lazy.Regexp(`(?i)nss (\d)`)
	iwWidth   = lazy.Regexp(`(?i)(\d+) ?MHz`)
	standards = map[phy.Generation]string{phy.HT: "802.11n", phy.VHT: "802.11ac", phy.HE: "802.11ax"}
)

// splitRate returns a cell's figure with its unit, and the words after it.
func splitRate(cell string) (figure, words string) {
	if at := iwWords().FindStringIndex(cell); at != nil {
		return strings.TrimSpace(cell[:at[0]]), cell[at[0]:]
	}
	return cell, ""
}

// findMode returns the plainest mode that has a rate and fits the words, or nil. The rate may be zero if they name an MCS.
func findMode(rate mesh.Rate, words string) *phy.Mode {
	named := iwMCS().FindStringSubmatch(words)
	if plain := phy.G.Mode(rate); named == nil && plain.Rate == rate {
		return plain
	} else if named == nil && rate == 0 {
		return nil
	}
	number := func(pattern *regexp.Regexp, otherwise int) int {
		if match := pattern.FindStringSubmatch(words); match != nil {
			otherwise, _ = strconv.Atoi(match[len(match)-1])
		}
		return otherwise
	}
	fits := func(m *phy.Mode) bool { return rate == 0 || math.Abs(float64(m.Rate-rate)) <= 0.003*float64(rate)+50e3 }
	if named != nil {
		want := phy.Format{Generation: phy.HT, Width: phy.Width(number(iwWidth(), int(phy.Narrow))), Streams: number(iwStreams(), 1)}
		mcs := number(iwMCS(), 0)
		if generation, later := map[string]phy.Generation{"vht": phy.VHT, "he": phy.HE, "eht": phy.HE}[strings.ToLower(named[1])]; later {
			want.Generation = generation
		} else { // 802.11n counts on through its streams
			want.Streams, mcs = 1+mcs/8, mcs%8
		}
		for m := range laterModes {
			shortGuard := strings.Contains(strings.ToLower(words), "short gi")
			if want.Guard = m.Guard; m.Format == want && int(m.MCS) == mcs && fits(m) && (rate != 0 || shortGuard == (m.Guard == phy.ShortGuard)) {
				return m
			}
		}
	}
	for m := range laterModes {
		if rate != 0 && fits(m) {
			return m
		}
	}
	return nil
}

// laterModes yields those from 802.11n on, the commonest formats first.
func laterModes(yield func(*phy.Mode) bool) {
	for _, streams := range [][]int{{1, 2}, {3, 4}} {
		for generation := phy.HT; generation <= phy.HE; generation++ {
			limits := generation.Limits()
			for width := int(phy.Narrow); width <= int(limits.Width); width *= 2 {
				for _, count := range streams {
					for _, guard := range limits.Guards {
						for _, m := range (phy.Format{Generation: generation, Width: phy.Width(width), Streams: count, Guard: guard}).Modes() {
							if !yield(m) {
								return
							}
						}
					}
				}
			}
		}
	}
}

// useRates lets the radios choose among the bit rates that the links have. It reports whether they have any.
func (n *network) useRates() bool {
	var generations []phy.Generation
	for _, l := range n.links {
		if l.mode != nil {
			generations = append(generations, l.mode.Generation)
		}
	}
	switch {
	case generations == nil:
		return false
	case slices.Max(generations) >= phy.HT:
		n.radio = []string{"standard: " + presentStandard}
		n.note("Gave each radio the standard, width and streams that the rates of its links need, from 802.11n on, and the fastest for its max_rate. A link with one row delivers alike at every rate. --radio changes that.")
	default:
		if n.radio = []string{"rate: auto"}; slices.Contains(generations, phy.DSSS) {
			n.channel = 6
		}
		n.note("Took a link to deliver as stated at its rate and at slower ones, and nothing at faster ones. The radios choose their rate; --radio changes that.")
	}
	return true
}

// ability is what a radio needs for its links.
type ability struct {
	phy.Format
	fastest mesh.Rate
}

func (n *network) fitRadiosToRates() {
	if !slices.ContainsFunc(n.links, func(l *link) bool { return l.mode != nil && l.mode.Generation >= phy.HT }) {
		return
	}
	for _, l := range n.links {
		if l.mode == nil {
			continue
		}
		if len(l.delivery) == 1 {
			for _, delivery := range l.delivery {
				l.delivery = map[mesh.Rate]float64{0: delivery}
			}
		}
		if l.mode.Generation < phy.HT {
			continue
		}
		for _, m := range []*node{l.from, l.to} {
			if m.channels == nil {
				m.channels = []mesh.Channel{topology.DefaultChannel}
			}
		}
		for _, channel := range l.from.channels {
			if cmp.Or(l.channel, channel) == channel && slices.Contains(l.to.channels, channel) {
				l.from.enable(channel, l.mode)
				l.to.enable(channel, l.mode)
			}
		}
	}
}

func (m *node) enable(channel mesh.Channel, mode *phy.Mode) {
	if m.modes == nil {
		m.modes = map[mesh.Channel]ability{}
	}
	a := m.modes[channel]
	a.Generation, a.Streams, a.fastest = max(a.Generation, mode.Generation), max(a.Streams, mode.Streams), max(a.fastest, mode.Rate)
	a.Width, a.Guard = phy.Widest(channel, max(a.Width, mode.Width)).Width, min(cmp.Or(a.Guard, mode.Guard), mode.Guard)
	if channel.Band() == mesh.Band2GHz && a.Generation == phy.VHT {
		a.Generation = phy.HT
	}
	m.modes[channel] = a
}

// keys returns those of an entry in `radios`, each after a comma.
func (a ability) keys() string {
	if a.fastest == 0 {
		return ""
	}
	if a.Generation == phy.HE {
		a.Guard = max(a.Guard, phy.LongGuard)
	}
	// Rounding up keeps the rate itself under the ceiling.
	return fmt.Sprintf(", standard: %s, width: %dMHz, streams: %d, guard: %dns, max_rate: %sMbps", standards[a.Generation], int(a.Width), a.Streams, a.Guard.Nanoseconds(), decimal(math.Ceil(float64(a.fastest)/1e5)/10, 1))
}
