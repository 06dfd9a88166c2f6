package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"meshlab/orchestrator/internal/base/phrase"
)

// Suggest returns a hint in brackets for a word that is not among the known
// ones: what it may mean, or else the choices.
func Suggest(word string, known []string) string {
	const listed = 30
	meant := Meant(word, known)
	for i := range meant {
		meant[i] = strconv.Quote(meant[i])
	}
	switch {
	case len(meant) > 0:
		return fmt.Sprintf("(did you mean %s?)", strings.Join(meant, " or "))
	case len(known) == 0:
		return "(there are none)"
	default:
		return fmt.Sprintf("(known: %s)", phrase.Some(known, listed))
	}
}

// Meant returns up to three known words that a word may stand for: as another spelling, a synonym, a slip of the
// fingers, or a part. A guess that is no better than chance is left out.
func Meant(word string, known []string) []string {
	const most, leastPart = 3, 3
	those := func(is func(candidate string) bool) []string {
		return slices.DeleteFunc(slices.Clone(known), func(candidate string) bool { return !is(candidate) })
	}
	bare := plain(word)
	long := len([]rune(bare)) >= leastPart
	begun := those(func(c string) bool { return long && strings.HasPrefix(plain(c), bare) })
	slips := misspelt(word, known)
	if len(slips) > 0 && slices.Contains(begun, slips[0]) { // batman is as much batman-adv as batmand
		slips = nil
	}
	for _, meant := range [][]string{
		those(func(c string) bool { return plain(c) == bare }),
		those(func(c string) bool { return slices.Contains(strings.Fields(synonyms[c]), bare) }),
		slips,
		begun,
		those(func(c string) bool { return long && slices.Contains(parts(c), bare) }),
		those(func(c string) bool { return len(c) >= leastPart && slices.Contains(parts(word), plain(c)) }),
		those(func(c string) bool { return len(c) > leastPart && strings.HasPrefix(bare, plain(c)) }),
	} {
		if len(meant) > 0 {
			return meant[:min(len(meant), most)]
		}
	}
	return nil
}

// Closest returns the known word that a word is, or may be a misspelling of.
func Closest(word string, known []string) (best string, ok bool) {
	if slips := misspelt(word, known); slips != nil {
		return slips[0], true
	}
	return "", false
}

func parts(word string) []string {
	return strings.FieldsFunc(strings.ToLower(word), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// plain has neither capitals nor what separates words.
func plain(word string) string { return strings.Join(parts(word), "") }

// misspelt returns the known words that are the fewest slips away, if those are few for the word's length.
func misspelt(word string, known []string) (nearest []string) {
	const longest = 100
	letters := []rune(strings.ToLower(word))
	if len(letters) > longest {
		return nil
	}
	limit := min(len(letters)-1, 1+len(letters)/6, 3)
	for _, candidate := range known {
		if slips := slipsBetween(letters, strings.ToLower(candidate), limit); slips < limit {
			nearest, limit = []string{candidate}, slips
		} else if slips == limit {
			nearest = append(nearest, candidate)
		}
	}
	return nearest
}

// slipsBetween counts one swap of neighbours as one slip, where that matters for a limit.
func slipsBetween(letters []rune, other string, limit int) int {
	slips := levenshtein.ComputeDistance(string(letters), other)
	for i := 1; i < len(letters) && slips > 1 && slips <= limit+1; i++ {
		swapped := slices.Clone(letters)
		swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
		slips = min(slips, 1+levenshtein.ComputeDistance(string(swapped), other))
	}
	return slips
}

// synonyms has, for some of meshlab's words, what other tools and everyday speech call the same, in plain form.
var synonyms = map[string]string{
	"at": "position pos location coordinates xy x y time", "from": "src source sender", "to": "dst dest destination target receiver sink",
	"between": "nodes endpoints pair", "nodes": "hosts stations routers", "links": "edges connections", "flows": "traffic applications apps",
	"rate": "bandwidth bw bitrate datarate speed throughput mcs", "size": "packetsize payload length bytes", "transport": "protocol proto type",
	"duration": "time length runtime simtime", "seeds": "runs repeat repeats repetitions replications trials", "kind": "type", "width": "bandwidth",
	"channel": "frequency freq", "channels": "frequency freq", "standard": "mode phy", "delay": "latency", "delivery": "pdr quality loss",
	"gateway": "gw uplink", "routing": "protocol", "mobility": "movement", "sweep": "parameters params vary", "plots": "figures charts graphs",
	"goodput_mbps": "throughput bandwidth rate speed", "delay_ms": "latency", "delivery_ratio": "pdr loss packetloss", "response_ms": "rtt ping",
	"mean": "average avg", "cdf": "ecdf histogram distribution", "virtual": "sim simulated simulation", "real": "emulated emulation wall live",
	"friis": "freespace fspl", "udp": "cbr", "tcp": "ftp", "web": "http", "ping": "icmp", "dv": "dsdv rip distancevector", "rnr": "srcr roofnet",
	"static": "dijkstra shortestpath oracle", "batman-adv": "batmaniv batmanv batadv", "out": "output outdir dir", "jobs": "threads parallel workers",
	"up": "start", "down": "stop destroy", "check": "validate lint", "report": "plot", "shell": "ssh attach", "init": "new create", "excel": "xlsx",
}
