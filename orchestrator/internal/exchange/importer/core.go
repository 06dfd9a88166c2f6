package importer

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/units"
)

// CORE's session XML, from version 5.2 on. Devices are nodes. Networks are what joins them: a WLAN, or a switch.

func isCORE(in *input) bool { return in.xml != nil && strings.EqualFold(in.xml.name, "scenario") }

type coreSession struct {
	*network
	// pixel is the size of one.
	pixel    float64
	devices  map[string]*node
	networks map[string]*element
	// wires lead from a device or a switch, by id, and members are those of each wireless network.
	wires   map[string]map[string]quality
	members map[string][]*node
}

// coreChannels do not overlap.
var coreChannels = []mesh.Channel{36, 40, 44, 48, 52, 56, 60, 64, 100, 104, 108, 112, 116, 120, 124, 128, 132, 136, 140, 144, 149, 153, 157, 161, 165}

// unlimited stands for a bandwidth of 0.
const unlimited = 100_000 * mesh.Mbps

func (n *network) readCORE() error {
	if n.xml.first("devices", "device") == nil {
		return n.errorAt(0, "it has no devices; open a session of an older CORE in a present one, and save it again")
	}
	s := &coreSession{network: n, devices: map[string]*node{}, networks: map[string]*element{}, wires: map[string]map[string]quality{}, members: map[string][]*node{}}
	scale, _ := n.xml.first("session_origin").number("scale")
	if scale <= 0 {
		if scale = 150; n.xml.first("session_origin") != nil {
			scale = 1 // which CORE leaves out
		}
	}
	s.pixel = scale / 100
	n.note("Took 100 pixels for %g m.", scale)
	for _, e := range n.xml.all("devices", "device") {
		s.readDevice(e)
	}
	for _, e := range n.xml.all("networks", "network") {
		s.networks[e.text("id")] = e
	}
	for _, e := range n.xml.all("links", "link") {
		n.entries++
		if err := s.readLink(e); err != nil {
			n.skip(e.line, "%v", err)
		}
	}
	n.listsLinks, n.propagation = true, "model: none"
	if err := s.joinWires(); err != nil {
		return err
	}
	for i, id := range slices.Sorted(maps.Keys(s.members)) {
		if err := s.joinWireless(s.networks[id], coreChannels[i%len(coreChannels)]); err != nil {
			return err
		}
	}
	return nil
}

func (s *coreSession) readDevice(e *element) {
	s.entries++
	m, err := s.list(e.text("id"), e.text("name"))
	if err != nil {
		s.skip(e.line, "%v", err)
		return
	}
	s.devices[e.text("id")] = m
	at := e.first("position")
	x, hasX := at.number("x")
	y, hasY := at.number("y")
	if hasX && hasY {
		m.update(position{at: inMetres(x*s.pixel, -y*s.pixel)}) // a screen counts downwards
	}
	if m.at == nil {
		s.tally("device", "Gave no radio links to %s without x and y.")
	}
	if z, known := at.number("z"); known {
		m.height = asHeight(z * s.pixel)
	}
}

func (s *coreSession) isWireless(id string) bool {
	return oneOf(s.networks[id].text("type"), "wireless_lan", "wireless", "emane")
}

func (s *coreSession) readLink(e *element) error {
	a, b := e.text("node1", "node_one"), e.text("node2", "node_two")
	for _, id := range []string{a, b} {
		if s.devices[id] == nil && s.networks[id] == nil {
			return fmt.Errorf("the link names the node %q, which is not listed", id)
		}
	}
	if s.isWireless(b) {
		a, b = b, a
	}
	if s.isWireless(a) {
		if s.devices[b] == nil {
			return errors.New("the link joins a wireless network to something that is no device")
		} else if !slices.Contains(s.members[a], s.devices[b]) {
			s.members[a] = append(s.members[a], s.devices[b])
		}
		return nil
	}
	options := map[string]string{}
	if given := e.first("options"); given != nil {
		for _, attribute := range given.attributes {
			options[attribute.Name.Local] = attribute.Value
		}
	}
	q, err := s.readEffects(options)
	if err != nil {
		return err
	}
	for _, id := range []string{a, b} {
		if s.wires[id] == nil {
			s.wires[id] = map[string]quality{}
		}
	}
	s.wires[a][b] = q
	if _, known := s.wires[b][a]; !known { // a link whose directions differ is listed for each
		s.wires[b][a] = q
	}
	return nil
}

// readEffects reads microseconds, bit/s and percentages.
func (s *coreSession) readEffects(options map[string]string) (quality, error) {
	for _, key := range []string{"jitter", "dup", "burst", "mburst", "mer", "buffer"} {
		if value, _ := figure(options[key]); value != 0 {
			s.leaveOut(key)
		}
	}
	var values [3]float64
	for i, text := range []string{options["delay"], options["bandwidth"], cmp.Or(options["loss"], options["per"], options["error"])} {
		var ok bool
		if values[i], ok = figure(cmp.Or(text, "0")); !ok || values[i] < 0 || values[i] > []float64{1e7, 1e15, 100}[i] {
			return quality{}, fmt.Errorf("%.20q is no %s", text, []string{"delay of up to 10 s", "bandwidth", "loss in percent"}[i])
		}
	}
	q := quality{delay: time.Duration(values[0] * 1e3), rate: unlimited, delivery: new(1 - values[2]/100)}
	if values[1] > 0 {
		q.rate = max(mesh.Kbps, min(mesh.Rate(values[1]), unlimited))
	}
	return q, nil
}

// joinWires gives a cable to each pair of devices that switches and hubs join.
func (s *coreSession) joinWires() error {
	type reached struct {
		id string
		quality
	}
	for _, start := range slices.Sorted(maps.Keys(s.devices)) {
		seen := map[string]bool{start: true}
		for next := []reached{{start, quality{delivery: new(1.0), rate: unlimited}}}; len(next) > 0; next = next[1:] {
			here := next[0]
			for _, id := range slices.Sorted(maps.Keys(s.wires[here.id])) {
				if seen[id] {
					continue
				}
				seen[id] = true
				wire := s.wires[here.id][id]
				q := quality{delivery: new(*here.delivery * *wire.delivery), delay: min(here.delay+wire.delay, units.LongestDelay), rate: min(here.rate, wire.rate)}
				if s.devices[id] != nil {
					if s.join(ends{from: s.devices[start], to: s.devices[id], wired: true}, q); q.rate == unlimited {
						s.note("Gave 100 Gbit/s to wired links with no limit.")
					}
				} else if kind := s.networks[id].text("type"); oneOf(kind, "switch", "hub", "peer_to_peer") {
					next = append(next, reached{id, q})
					s.note("Gave a cable to each pair of devices that a switch or a hub joins.")
				} else {
					s.leaveOut("the network " + s.networks[id].text("name") + " (" + kind + ")")
				}
			}
		}
		if len(s.links) > maxLinks {
			return s.errorAt(0, "its switches join more than %d pairs", maxLinks/2)
		}
	}
	return nil
}

// settings returns a wireless network's, over CORE's defaults.
func (s *coreSession) settings(e *element) map[string]string {
	settings := map[string]string{"range": "275", "max-range": "400", "loss-range": "300", "loss-factor": "1", "bandwidth": "54000000", "delay": "5000"}
	given := e.all("wireless", "configuration")
	for _, model := range s.xml.all("mobility_configurations", "mobility_configuration") {
		if model.text("node") == e.text("id") && model.text("model") == "basic_range" {
			given = append(given, model.all("configuration")...)
		} else if model.text("node") == e.text("id") {
			s.leaveOut("the mobility model " + model.text("model"))
		}
	}
	for _, c := range given {
		settings[c.text("name")] = cmp.Or(c.text("value"), settings[c.text("name")])
	}
	return settings
}

// joinWireless links the members that are in range.
func (s *coreSession) joinWireless(e *element, channel mesh.Channel) error {
	members, settings, kind := s.members[e.text("id")], s.settings(e), strings.ToLower(e.text("type"))
	if len(s.links)+len(members)*len(members) > maxLinks {
		return s.errorAt(e.line, "with this network more than %d pairs may be in range", maxLinks/2)
	}
	effects, err := s.readEffects(settings)
	if err != nil {
		return s.errorAt(e.line, "the network %q: %v", e.text("name"), err)
	}
	metres := func(key string) float64 {
		pixels, _ := figure(settings[key])
		return pixels * s.pixel
	}
	reach, fades := metres("range"), math.Inf(1)
	switch kind {
	case "emane":
		s.leaveOut("the settings of EMANE's model " + e.text("model"))
		s.note("Gave the pairs of an EMANE network the path loss of free space.")
	case "wireless":
		if reach, fades = metres("max-range"), metres("loss-range"); settings["movement"] == "0" {
			reach, fades = math.Inf(1), math.Inf(1)
		}
		fallthrough
	default:
		rate := phy.A.Mode(effects.rate).Rate
		s.radio = []string{fmt.Sprint("rate: ", rate)}
		s.note("Linked the devices of %q that start within %g m, with 802.11a at %v for its bandwidth. Unlike in CORE, they contend for the air.", e.text("name"), reach, rate)
	}
	factor, _ := figure(settings["loss-factor"])
	for _, a := range members {
		a.channels = append(a.channels, channel)
		for _, b := range members {
			if a == b || a.at == nil || b.at == nil {
				continue
			}
			distance, q := float64(a.at.Distance(*b.at)), quality{delay: effects.delay, delivery: effects.delivery}
			if a.height != nil && b.height != nil {
				distance = math.Hypot(distance, float64(*a.height-*b.height))
			}
			if kind == "emane" {
				q = quality{pathLoss: new(propagation.Friis{}.Loss(propagation.Metres(distance), phy.Frequency(channel)))}
			} else if distance > reach {
				continue
			} else if distance > fades {
				q.delivery = new(max(0, min(*q.delivery, 1-factor*(distance-fades)/(reach-fades))))
			}
			s.join(ends{a, b, false, channel}, q)
		}
	}
	return nil
}
