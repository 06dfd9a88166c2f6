package importer

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// NetJSON, GeoJSON and node-link JSON leave the properties of nodes and links to their producers, who share most spellings.

var errUnknownWord = errors.New("unknown word")

// withUnit reads a bare number as if it had a unit.
func withUnit[T any](parse func(string) (T, error), unit string) func(string) (T, error) {
	return func(text string) (T, error) {
		if _, bare := figure(text); bare {
			text += unit
		}
		return parse(text)
	}
}

func (n *network) describeNode(o *object, m *node) {
	role, _ := take(o, func(text string) (bool, error) {
		if isGatewayRole(text) {
			return true, nil
		}
		return false, errUnknownWord
	}, "role", "type")
	m.down, m.gateway = o.isDown(), o.is("gateway", "isgateway", "uplink") || role || m.gateway
	p := position{place: o.place()}
	if z, known := o.number("height", "altitude", "alt", "elevation", "ele"); known {
		p.height = asHeight(z)
	}
	m.update(p)
	if f := o.find("channels", "channel"); f != nil {
		m.channels = nil // of another file
		for _, entry := range f.value.Array() {
			if channel, err := units.Channel(word(entry)); err == nil {
				m.channels, f.used = append(m.channels, channel), true
			}
		}
	}
}

// joinObject adds a link by its properties. Where they tell no delivery it has byCost, if that is not nil, and reports so.
func (n *network) joinObject(o *object, e ends, byCost *float64, directed bool) (tookCost bool) {
	if o.isDown() {
		n.tally("link", "Left out %s listed as down.")
		o.ignore()
		return false
	}
	kind := readKind(o)
	if e.wired = e.wired && kind == "" || isWired(kind) || o.is("wired", "vpn"); !e.wired && kind == "" && isShaped(o) {
		e.wired = true
		n.tally("link", "Made %s with a bandwidth and no type wired, since only a wired link has a rate of its own.")
	}
	if !e.wired {
		e.channel, _ = take(o, units.Channel, "channel")
	}
	forward, backward := readQuality(o, "source", e.wired), readQuality(o, "target", e.wired)
	for _, share := range []*float64{forward.delivery, backward.delivery} {
		if share != nil && !(*share >= 0 && *share <= 1) {
			o.skip("its loss is not from 0 to 100%%")
			return false
		}
	}
	lq, hasLQ := take(o, units.Share, "lq", "linkquality")
	nlq, hasNLQ := take(o, units.Share, "nlq", "neighborlinkquality", "neighbourlinkquality")
	if !hasNLQ {
		if nlq = lq; byCost != nil && lq > 0 {
			nlq = min(1, *byCost**byCost/lq)
		}
	}
	if hasLQ && (lq*nlq > 0 || byCost == nil) { // beside a cost that works, zeros only hold the place
		n.joinOLSR(e, forward, lq, nlq)
		return false
	}
	tookCost = forward.delivery == nil
	forward.delivery, backward.delivery = cmp.Or(forward.delivery, byCost), cmp.Or(backward.delivery, byCost)
	if forward.delivery == nil && forward.pathLoss == nil && !e.wired {
		if signal, ok := take(o, withUnit(units.Within(units.Level, "-120dBm", "-1dBm"), "dBm"), "signal", "rssi"); ok {
			forward.pathLoss = n.lossTo(float64(signal))
			backward.pathLoss = forward.pathLoss
		}
	}
	if n.join(e, forward); !directed || o.find("targetdelivery") != nil {
		n.infer(e.reversed(), backward)
	}
	return tookCost
}

// lossTo returns the path loss that leaves a signal so many dBm.
func (n *network) lossTo(signal float64) *phy.DB {
	n.note("Assumed that the signals were sent with %d dBm.", topology.DefaultPower)
	return new(phy.DB(topology.DefaultPower - signal))
}

// isShaped reports whether meshnet-lab limits a link's rate.
func isShaped(o *object) bool {
	tc := o.find("sourcetc", "targettc", "tc")
	return o.find("bandwidthmbit", "sourcebandwidthmbit", "targetbandwidthmbit") != nil || tc != nil && strings.Contains(tc.value.Str, "rate ")
}

// readKind returns the word for a link's medium. Another stays unused.
func readKind(o *object) string {
	for _, f := range slices.Backward(o.fields) { // those of the properties come last
		if kind := word(f.value); oneOf(f.plain, "type", "linktype", "medium", "kind") && (isWired(kind) || radioWords().MatchString(kind)) {
			f.used = true
			return kind
		}
	}
	return ""
}

// readQuality reads the direction that leaves one end. meshnet-lab puts the end's word before a key that is for it alone.
func readQuality(o *object, end string, wired bool) (q quality) {
	keys := func(words ...string) []string { return append([]string{end + words[0]}, words...) }
	if loss, ok := take(o, withUnit(parseShare, "%"), keys("losspc", "losspct", "losspercent")...); ok {
		q.delivery = new(1 - loss)
	} else if loss, ok := take(o, parseStatedShare, keys("loss", "packetloss")...); ok {
		q.delivery = new(1 - loss)
	} else if share, ok := take(o, units.Share, keys("delivery", "pdr", "prr", "tq", "quality")...); ok {
		q.delivery = &share
	} else if etx, ok := take(o, units.Within(units.Number, "1", "1e9"), "etx"); ok {
		q.delivery = new(fromETX(etx))
	}
	named, _ := take(o, withUnit(units.Delay, "ms"), keys("latencyms", "delayms")...)
	delay, _ := take(o, units.Delay, keys("delay", "latency")...)
	if q.delay = cmp.Or(named, delay); wired {
		named, _ := take(o, withUnit(units.CableRate, "Mbps"), keys("bandwidthmbit", "bandwidthmbps", "ratembps")...)
		rate, _ := take(o, units.CableRate, keys("bitrate", "rate", "bandwidth", "speed", "capacity")...)
		q.rate = cmp.Or(named, rate)
	} else if loss, ok := take(o, withUnit(units.Loss, "dB"), keys("pathloss", "pathlossdb")...); ok {
		q.pathLoss = &loss
	}
	if f := o.find(end+"tc", "tc"); f != nil {
		f.used = q.readTC(word(f.value), wired)
	}
	return q
}

// parseShare leaves the range to its caller, who skips the entry.
func parseShare(text string) (float64, error) {
	return units.Quantity(text, "a share", "5%", map[string]float64{"%": 0.01})
}

// parseStatedShare takes no bare number but 0, since some producers mean a fraction and others a percentage.
func parseStatedShare(text string) (float64, error) {
	if value, bare := figure(text); bare && value == 0 {
		return 0, nil
	}
	return parseShare(text)
}

var tcWords = lazy.Regexp(`\b(delay|loss|rate)(?: random)? +(\S+)( +\d\S*)?|\b(duplicate|corrupt|reorder)\b`)

// readTC reads the arguments of tc, as older meshnet-lab has them. It reports whether it has used them all.
func (q *quality) readTC(command string, wired bool) (whole bool) {
	whole = true
	for _, match := range tcWords().FindAllStringSubmatch(command, -1) {
		err := strconv.ErrSyntax
		switch {
		case match[1] == "delay":
			var delay time.Duration
			if delay, err = withUnit(units.Delay, "us")(match[2]); err == nil {
				q.delay = delay
			}
		case match[1] == "loss":
			var loss float64
			if loss, err = withUnit(parseShare, "%")(match[2]); err == nil {
				q.delivery = new(1 - loss)
			}
		case match[1] == "rate" && wired:
			var rate mesh.Rate
			if rate, err = units.CableRate(match[2]); err == nil {
				q.rate = rate
			}
		}
		whole = whole && err == nil && match[3] == ""
	}
	return whole
}
