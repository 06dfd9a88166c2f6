package importer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// EMANE's emulation event log: lines of a time, a module, an event and its arguments.

var eelLine = lazy.Regexp(`(?m)^[ \t]*\S+[ \t]+nem:\d+[ \t]+[a-zA-Z]+`)

func isEEL(in *input) bool { return isText(in) && eelLine().MatchString(in.text) }

type eelEntry struct {
	line      int
	at        time.Duration
	nem, kind string
	arguments []string
}

// eel has the latest of what the log has said, since many logs repeat it every second.
type eel struct {
	*network
	losses map[ends]phy.DB
	places map[*node][3]float64
}

func (n *network) readEEL() error {
	log := eel{n, map[ends]phy.DB{}, map[*node][3]float64{}}
	var entries []eelEntry
	for line, text := range n.rows() {
		text, _, _ = strings.Cut(text, "#")
		words := strings.Fields(strings.ReplaceAll(text, `"`, ""))
		if len(words) == 0 {
			continue
		}
		n.entries++
		at, ok := figure(words[0])
		switch {
		case !ok || len(words) < 4 || at > scenario.LongestRun.Seconds():
			n.skip(line, "expected a time in seconds, a module, an event and its arguments")
		case !isNEM(words[1]):
			n.leaveOut("the events of " + strings.Split(words[1], ":")[0])
		default: // -Inf marks what holds before the start
			entries = append(entries, eelEntry{line, inSeconds(max(at, 0)), words[1], strings.ToLower(words[2]), words[3:]})
		}
	}
	slices.SortStableFunc(entries, func(a, b eelEntry) int { return cmp.Compare(a.at, b.at) })
	// EMANE works either from stated path losses or from locations.
	stated := slices.ContainsFunc(entries, func(e eelEntry) bool { return oneOf(e.kind, "pathloss", "commeffect") })
	if n.listsLinks = stated; stated {
		n.propagation = "model: none"
		n.note("Only pairs with a path loss or an effect hear each other, as in EMANE. Its default power is 0 dBm, and the radios here send with %d dBm.", topology.DefaultPower)
	} else {
		n.propagation = "model: friis"
		n.note("There are no path losses. Assumed free space.")
	}
	for _, e := range entries {
		var err error
		switch e.kind {
		case "pathloss":
			err = n.readEELPairs(e, 1, 2, log.readPathLoss)
		case "commeffect":
			err = n.readEELPairs(e, 6, 6, n.readCommEffect)
		case "location":
			err = log.readLocation(e, stated)
		default:
			n.node(e.nem)
			n.leaveOut(e.kind)
		}
		if err != nil {
			n.skip(e.line, "%s: %v", e.kind, err)
		}
	}
	return nil
}

func isNEM(word string) bool {
	number, ok := strings.CutPrefix(word, "nem:")
	return ok && number != "" && strings.Trim(number, "0123456789") == ""
}

func finiteFigures(words []string) (values []float64, ok bool) {
	for _, word := range words {
		value, ok := figure(word)
		if !ok || math.IsInf(value, 0) {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

// readEELPairs reads arguments like nem:2,78. One that is bad does not spoil the others.
func (n *network) readEELPairs(e eelEntry, least, most int, read func(eelEntry, ends, []float64) error) (err error) {
	for _, argument := range e.arguments {
		parts := strings.Split(argument, ",")
		values, ok := finiteFigures(parts[1:])
		if !ok || !isNEM(parts[0]) || len(values) < least || len(values) > most {
			err = cmp.Or(err, fmt.Errorf("%.40q is not a NEM and its figures", argument))
		} else if a, b, _ := n.pair(e.nem, parts[0]); a != nil {
			err = cmp.Or(err, read(e, ends{from: a, to: b}, values))
		}
	}
	return err
}

// readPathLoss takes a second figure for the way back.
func (n eel) readPathLoss(e eelEntry, way ends, values []float64) error {
	const cut = 1000 // dB; the most that a topology allows
	if slices.Min(values) < 0 {
		return errors.New("a loss is not negative")
	}
	forward, backward := phy.DB(min(values[0], cut)), phy.DB(min(values[len(values)-1], cut))
	was, known := n.losses[way]
	same := known && was == forward && n.losses[way.reversed()] == backward
	n.losses[way], n.losses[way.reversed()] = forward, backward
	switch {
	case same:
	case e.at == 0:
		there, _ := n.link(way)
		back, _ := n.link(way.reversed())
		there.pathLoss, back.pathLoss = &forward, &backward
	case forward == backward:
		n.changeLink(e.at, way, quality{pathLoss: &forward}, func() bool { return false })
	default:
		n.changeLink(e.at, way, quality{pathLoss: &forward}, always)
		n.changeLink(e.at, way.reversed(), quality{pathLoss: &backward}, always)
	}
	return nil
}

// readCommEffect reads latency and jitter in seconds, loss and duplicates in percent, and two bit rates, for one direction.
func (n *network) readCommEffect(e eelEntry, way ends, values []float64) error {
	if slices.Min(values) < 0 || values[0] > units.LongestDelay.Seconds() || values[2] > 100 {
		return errors.New("the latency is 0 to 10 s, and the loss 0 to 100")
	}
	for i, field := range []string{1: "jitter", 3: "duplicates", 4: "unicast bit rate", 5: "broadcast bit rate"} {
		if field != "" && values[i] != 0 {
			n.leaveOut("commeffect's " + field)
		}
	}
	delay, delivery := inSeconds(values[0]), 1-values[2]/100
	l, isNew := n.link(way)
	if l.oneWay = true; e.at == 0 {
		l.delay, l.delivery[0] = delay, delivery
		return nil
	}
	if isNew {
		l.delay, l.delivery[0] = delay, 0
	} else if l.delay != delay {
		n.leaveOut("changes of commeffect's latency")
	}
	n.changeLink(e.at, way, quality{delivery: &delivery}, always)
	return nil
}

func (n eel) readLocation(e eelEntry, lossesStated bool) error {
	parts := strings.Split(e.arguments[len(e.arguments)-1], ",")
	values, ok := finiteFigures(parts[:min(3, len(parts))])
	if !ok || e.arguments[0] != "gps" || len(values) < 2 || math.Abs(values[0]) > 90 || math.Abs(values[1]) > 180 {
		return errors.New("expected gps LATITUDE,LONGITUDE,ALTITUDE")
	}
	m, figures := n.node(e.nem), [3]float64(append(values, 0))
	to, same := position{place: &place{figures[0], figures[1]}, height: asHeight(figures[2])}, n.places[m] == figures
	switch n.places[m] = figures; {
	case e.at == 0 || m.place == nil:
		m.update(to)
	case same:
	case lossesStated:
		n.leaveOut("later locations, since the path losses decide")
	default:
		n.events = append(n.events, event{at: e.at, to: &to, keys: func() string { return fmt.Sprintf("move: %s, to: %v", quoted(m.name), to) }})
	}
	return nil
}
