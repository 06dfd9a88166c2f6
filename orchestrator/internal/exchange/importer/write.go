package importer

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/scenario/topology"
)

var mailAddress = lazy.Regexp(`[^\s"/]+@[^\s"/]+`)

// Preamble returns the comments at the top of a topology. They name files without their folders.
func Preamble(notes []string, files []File) []byte {
	out := []byte("# Imported by meshlab.\n")
	for _, note := range notes {
		note = mailAddress().ReplaceAllString(note, "…") // a warning may quote a name
		for _, file := range files {
			note = strings.ReplaceAll(note, file.Path, filepath.Base(file.Path))
		}
		out = fmt.Appendf(out, "# - %s\n", strings.Map(func(r rune) rune {
			if unicode.IsPrint(r) {
				return r
			}
			return ' '
		}, note))
	}
	return out
}

type lines []byte

func (l *lines) add(format string, args ...any) { *l = append(fmt.Appendf(*l, format, args...), '\n') }

func (n *network) write() []byte {
	var out lines
	if n.radio != nil {
		out.add("radio: {%s}", strings.Join(n.radio, ", "))
	}
	if n.channel != 0 && n.channel != topology.DefaultChannel {
		out.add("defaults: {channels: [%d]}", n.channel)
	}
	if n.propagation != "" {
		out.add("propagation: {%s}", n.propagation)
	}
	protocol := "static"
	if n.movements != nil || slices.ContainsFunc(n.nodes, func(m *node) bool { return m.track != nil }) {
		protocol = "aodv" // static routes would stay as they are at the start
	}
	if n.movements != nil {
		out.add("layout: {kind: movements, file: %s}", strconv.Quote(n.movements.reference))
	}
	if out.add("routing: {protocol: %s}", protocol); len(n.nodes) > 0 {
		out.add("nodes:")
	}
	for _, m := range n.nodes {
		out.add("  %s: {%s}", quoted(m.name), strings.Join(m.keys(), ", "))
	}
	n.writeLinks(&out)
	if n.events != nil {
		out.add("events:")
	}
	for _, e := range n.events {
		out.add("  - {at: %s, %s}", seconds(e.at), e.keys())
	}
	return out
}

func (n *network) writeLinks(out *lines) {
	if len(n.links) > 0 {
		out.add("links:")
	}
	written := map[*link]bool{}
	for _, l := range n.links {
		switch keys, back := l.keys(), n.byEnds[l.reversed()]; {
		case written[l]:
		case back != nil && back.keys() == keys:
			written[back] = true
			out.add("  - {between: [%s, %s], %s}", quoted(l.from.name), quoted(l.to.name), keys)
		default:
			out.add("  - {from: %s, to: %s, %s}", quoted(l.from.name), quoted(l.to.name), keys)
		}
	}
}

var plainName = lazy.Regexp(`^\pL`)

// quoted keeps other programs from reading a name such as 0001 or no as something else.
func quoted(name string) string {
	if !plainName().MatchString(name) || slices.Contains([]string{"null", "true", "false", "yes", "no", "on", "off", "y", "n"}, strings.ToLower(name)) {
		return `"` + name + `"`
	}
	return name
}

func decimal[T ~float64](value T, places int) string {
	scale := math.Pow10(places)
	return strconv.FormatFloat(math.Round(float64(value)*scale)/scale+0, 'f', -1, 64)
}

func seconds(d time.Duration) string { return decimal(d.Seconds(), 6) + "s" }

func percent(share float64) string { return decimal(100*share, 2) + "%" }

func (p position) String() string {
	if p.height == nil {
		return fmt.Sprintf("[%s, %s]", decimal(p.at.X, 3), decimal(p.at.Y, 3))
	}
	return fmt.Sprintf("[%s, %s, %s]", decimal(p.at.X, 3), decimal(p.at.Y, 3), decimal(p.at.Z, 3))
}

func (m *node) keys() (keys []string) {
	if m.at != nil {
		keys = append(keys, fmt.Sprint("at: ", m.position))
	}
	if m.modes != nil {
		var radios []string
		for _, channel := range m.channels {
			radios = append(radios, fmt.Sprintf("{channel: %d%s}", channel, m.modes[channel].keys()))
		}
		keys = append(keys, "radios: ["+strings.Join(radios, ", ")+"]")
	} else if m.channels != nil {
		keys = append(keys, "channels: "+strings.ReplaceAll(fmt.Sprintf("%d", m.channels), " ", ", "))
	}
	if m.gateway {
		keys = append(keys, "gateway: true")
	}
	var waypoints []string
	for _, w := range m.track {
		waypoints = append(waypoints, fmt.Sprintf("\n    {at: %v, time: %s}", w.position, seconds(w.time)))
	}
	if waypoints != nil {
		keys = append(keys, "mobility: {waypoints: ["+strings.Join(waypoints, ",")+"]}")
	}
	return keys
}

func (l *link) keys() string {
	keys := l.radioKeys()
	if l.wired {
		if keys = []string{"wired: true"}; l.rate != 0 {
			keys = append(keys, fmt.Sprint("rate: ", l.rate))
		}
		if loss := percent(1 - l.delivery[0]); loss != "0%" {
			keys = append(keys, "loss: "+loss)
		}
	}
	if l.delay != 0 {
		keys = append(keys, "delay: "+decimal(1000*l.delay.Seconds(), 6)+"ms")
	}
	return strings.Join(keys, ", ")
}

func (l *link) radioKeys() (keys []string) {
	if implied := l.channel == topology.DefaultChannel && len(l.from.channels) == 1 && len(l.to.channels) == 1; l.channel != 0 && !implied {
		keys = append(keys, fmt.Sprint("channel: ", l.channel))
	}
	if l.pathLoss != nil {
		keys = append(keys, "path_loss: "+decimal(*l.pathLoss, 1)+"dB")
	}
	var byRate []string
	for _, rate := range slices.Sorted(maps.Keys(l.delivery)) {
		if rate != 0 {
			byRate = append(byRate, fmt.Sprintf("%v: %s", rate, percent(l.delivery[rate])))
		}
	}
	if byRate != nil {
		keys = append(keys, "delivery: {"+strings.Join(byRate, ", ")+"}")
	} else if len(l.delivery) > 0 {
		keys = append(keys, "delivery: "+percent(l.delivery[0]))
	}
	return keys
}
