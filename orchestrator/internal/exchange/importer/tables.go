package importer

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/units"
)

var (
	metreScales = map[string]float64{"": 1, "m": 1, "metres": 1, "meters": 1, "km": 1000, "ft": 0.3048}
	inDegrees   = map[string]float64{"": 1, "°": 1, "deg": 1, "degrees": 1, "wgs84": 1, "n": 1, "°n": 1, "° n": 1, "e": 1, "°e": 1, "° e": 1, "s": -1, "°s": -1, "° s": -1, "w": -1, "°w": -1, "° w": -1}
	inBits      = map[string]float64{"m": 1e6, "mbps": 1e6, "mbit/s": 1e6, "mb/s": 1e6, "kbps": 1e3, "kbit/s": 1e3}
	asItIs      = map[string]float64{"": 1}
)

// body returns the rows below the header, without repeats of it.
func (s *sheet) body(what string) (header, []row) {
	top := s.rows[0]
	h := newHeader(top)
	if h.repeated != "" {
		s.fail(top, "the column %q says what an earlier one does; remove one", h.repeated)
	}
	s.note("Read %s as a table of %s.", s.file.Path, what)
	if h.unused != nil {
		s.note("Left out the columns %s.", strings.Join(h.unused, ", "))
	}
	rows := slices.DeleteFunc(slices.Clone(s.rows), func(r row) bool { return slices.Equal(r.cells, top.cells) })
	if last := len(rows) - 1; last > 0 && slices.Contains([]string{"total", "total:", "sum", "summe", "gesamt"}, strings.ToLower(rows[last].cell(0))) {
		s.note("Left out the row %q at the end.", rows[last].cell(0))
		rows = rows[:last]
	}
	for _, r := range rows {
		if len(r.cells) > len(top.cells) {
			s.fail(r, "the row has %d cells, and the header %d; put a cell that holds a %q in quotes", len(r.cells), len(top.cells), s.separator)
		}
	}
	if len(rows) == 0 {
		s.fail(top, "there are no rows below the header")
	}
	return h, rows
}

func (s *sheet) yes(r row, c column) bool {
	cell := strings.ToLower(r.cell(c.index))
	on := slices.Contains([]string{"true", "yes", "y", "x", "1", "1.0", "on", "wahr", "ja", "vrai", "oui", "verdadero", "sí"}, cell)
	if !on && !slices.Contains([]string{"", "false", "no", "n", "-", "0", "0.0", "off", "falsch", "nein", "faux", "non", "falso"}, cell) {
		s.fail(r, "%s: %q is neither yes nor no", c.title, r.cell(c.index))
	}
	return on
}

func (s *sheet) channels(r row, c column) (channels []mesh.Channel) {
	for word := range strings.FieldsFuncSeq(r.cell(c.index), func(r rune) bool { return strings.ContainsRune(" ,;/+|[]", r) }) {
		channel, err := units.Channel(word)
		if err != nil {
			s.fail(r, "%s: %v", c.title, err)
		}
		channels = append(channels, channel)
	}
	return channels
}

func (s *sheet) readNodes() error {
	h, rows := s.body("nodes")
	c := h.columns
	if h.has(xColumn) && c[xColumn].unit == "" {
		s.note("Took x and y to be in metres, where they name no unit.")
	}
	for _, r := range rows {
		name := r.cell(c[nameColumn].index)
		m, err := s.list(cmp.Or(r.cell(c[idColumn].index), name), name)
		if err != nil {
			return s.errorAt(r.line, "%v", err)
		}
		m.gateway, m.channels = s.yes(r, c[gatewayColumn]), s.channels(r, c[channelColumn])
		x, hasX := s.number(r, c[xColumn], metreScales, false)
		y, hasY := s.number(r, c[yColumn], metreScales, false)
		latitude, hasLatitude := s.number(r, c[latitudeColumn], inDegrees, true)
		longitude, hasLongitude := s.number(r, c[longitudeColumn], inDegrees, true)
		switch {
		case hasX != hasY || hasLatitude != hasLongitude:
			s.fail(r, "%q has only one of its two coordinates", name)
		case hasX:
			m.at = &propagation.Point{X: propagation.Metres(x), Y: propagation.Metres(y)}
		case math.Abs(latitude) > 90 || math.Abs(longitude) > 180:
			s.fail(r, "a latitude of %g and a longitude of %g are no place on Earth; are they in degrees, and in the right columns?", latitude, longitude)
		case hasLatitude:
			m.place = &place{latitude, longitude}
		}
	}
	return nil
}

// shareScales takes bare numbers for percentages if one of the column's is above 1.
func (s *sheet) shareScales(rows []row, c column) map[string]float64 {
	scales := map[string]float64{"": 1, "%": 0.01, "pct": 0.01, "percent": 0.01}
	var lowest, highest float64 = 1, 0
	for _, r := range rows {
		if value, ok := s.number(r, c, scales, true); ok && !strings.Contains(r.cell(c.index), "%") && c.unit == "" {
			if highest = max(highest, value); value > 0 {
				lowest = min(lowest, value)
			}
			if highest > 1 && lowest < 1 {
				s.fail(r, `%s has both %g and %g, so it may hold fractions or percentages; head it "%[1]s (%%)", or use 0 to 1`, c.title, lowest, highest)
			}
		}
	}
	if highest > 1 {
		scales[""] = 0.01
		s.note("Took %s to be in percent, since it goes up to %g.", c.title, highest)
	}
	return scales
}

func (s *sheet) readLinks() error {
	h, rows := s.body("links")
	c := h.columns
	deliveryScales, lossScales := s.shareScales(rows, c[deliveryColumn]), s.shareScales(rows, c[lossColumn])
	unrated := 0
	for _, r := range rows {
		e, ok := s.readEnds(r, h)
		if !ok {
			continue
		}
		l, isNew := s.link(e)
		bits, _ := s.number(r, c[rateColumn], inBits, false)
		rate := mesh.Rate(math.Round(bits))
		if _, again := l.delivery[rate]; !e.wired && (again || !isNew && rate == 0) {
			s.fail(r, "the link from %q to %q is listed twice; remove one", e.from.id, e.to.id)
		}
		if loss, ok := s.number(r, c[pathLossColumn], map[string]float64{"": 1, "db": 1}, true); ok {
			l.pathLoss = new(phy.DB(loss))
		} else if signal, ok := s.number(r, c[signalColumn], map[string]float64{"": 1, "dbm": 1}, true); ok {
			if l.pathLoss = new(phy.DB(defaultPower - signal)); signal >= 0 {
				s.fail(r, "%s: %g is no strength in dBm, which would be negative", c[signalColumn].title, signal)
			}
			s.note("Assumed that the signals were sent with %d dBm.", defaultPower)
		}
		if delivery, ok := s.readDelivery(r, c, deliveryScales, lossScales); ok {
			l.delivery[rate] = delivery
		} else if l.pathLoss == nil && !e.wired {
			l.delivery[0] = 1
			unrated++
		}
	}
	s.noteCount(unrated, "link", "Assumed no loss on %s with no quality.")
	return nil
}

func (s *sheet) readEnds(r row, h header) (e ends, ok bool) {
	c := h.columns
	from, to, kind := r.cell(c[fromColumn].index), r.cell(c[toColumn].index), r.cell(c[typeColumn].index)
	e.wired = s.yes(r, c[wiredColumn]) || isWired(kind)
	channels := s.channels(r, c[channelColumn])
	switch {
	case from == "" || to == "":
		s.fail(r, "a link needs both its ends")
	case kind != "" && !e.wired && !radioWords.MatchString(kind):
		s.fail(r, "%s: %q is neither wifi nor wired", c[typeColumn].title, kind)
	case len(channels) > 1:
		s.fail(r, "%s: a link has one channel", c[channelColumn].title)
	case s.node(from) == s.node(to):
		s.tally("link", "Left out %s from a node to itself.")
	default:
		if e.from, e.to = s.node(from), s.node(to); channels != nil && !e.wired {
			e.channel = channels[0]
		}
		return e, true
	}
	return e, false
}

func (s *sheet) readDelivery(r row, c [meanings]column, deliveryScales, lossScales map[string]float64) (float64, bool) {
	source := c[deliveryColumn]
	delivery, ok := s.number(r, source, deliveryScales, true)
	if !ok {
		source = c[lossColumn]
		delivery, ok = s.number(r, source, lossScales, true)
		delivery = 1 - delivery
	}
	if !ok {
		source = c[etxColumn]
		if delivery, ok = s.number(r, source, asItIs, true); ok {
			delivery = math.Sqrt(1 / delivery)
			s.note("Took each direction's delivery to be 1/√ETX.")
		}
	}
	if ok && !(delivery >= 0 && delivery <= 1) {
		s.fail(r, "%s: %q is out of range", source.title, r.cell(source.index))
	}
	return delivery, ok
}
