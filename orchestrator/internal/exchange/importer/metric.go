package importer

import (
	"math"
	"slices"
	"strings"
)

// metric says what a graph's costs mean.
type metric struct {
	// delivery is that of one direction. It is nil if a cost does not tell.
	delivery func(cost float64) float64
	// A cost of infinite or more stands for no link, and one under wiredBelow for a cable.
	infinite, wiredBelow float64
	note                 string
}

const (
	// olsrBroken is olsrd's LINK_COST_BROKEN as an ETX, and olsrUnit its cost of an ETX of 1.
	olsrBroken, olsrUnit = 4096, 1024
	// RFC 8966 has these for infinity, a perfect radio link, and a cable.
	babelInfinity, babelUnit, babelCable = 65535, 256, 96
	// olsr2Infinity is one above RFC 7181's MAXIMUM_METRIC.
	olsr2Infinity = 16776961
	etxNote       = "Took each direction's delivery to be 1/√ETX. ETX is measured with short frames, so that flatters the links."
)

// etxMetric finds out whether costs are in olsrd's own units. The median decides, since cables may cost a tenth.
func etxMetric(costs []float64) metric {
	m, unit := metric{note: etxNote}, 1.0
	costs = slices.DeleteFunc(slices.Sorted(slices.Values(costs)), func(cost float64) bool { return cost == olsrBroken || cost >= olsrBroken*olsrUnit })
	if len(costs) > 0 && costs[(len(costs)-1)/2] >= 100 {
		unit, m.note = olsrUnit, "Divided the costs by 1024, which is how olsrd writes an ETX of 1. "+etxNote
	}
	m.infinite, m.delivery = olsrBroken*unit, func(cost float64) float64 { return fromETX(cost / unit) }
	return m
}

func newMetric(name, protocol string, costs []float64) metric {
	least, most := math.Inf(1), 0.0
	for _, cost := range costs {
		if !math.IsInf(cost, 1) {
			least, most = min(least, cost), max(most, cost)
		}
	}
	kind, protocol := strings.ToLower(name), strings.ToLower(protocol)
	isOLSR2 := strings.Contains(protocol, "olsr") && strings.Contains(protocol, "2")
	m := metric{infinite: math.Inf(1)}
	switch isTQ := kind == "tq" || kind == "" && strings.Contains(protocol, "batman"); {
	case strings.Contains(protocol, "babel") && least >= babelCable:
		m.infinite, m.wiredBelow, m.delivery = babelInfinity, babelUnit, func(cost float64) float64 { return fromETX(cost / babelUnit) }
		m.note = "Divided the costs by 256, which is how Babel writes an ETX of 1, and took links that cost less for wired. " + etxNote
	case strings.Contains(kind, "etx") || strings.Contains(protocol, "babel"):
		return etxMetric(costs)
	case kind == "" && strings.Contains(protocol, "olsr") && !isOLSR2:
		m = etxMetric(costs)
		m.note = "The file names no metric. Assumed ETX, which OLSR uses. " + m.note
	case isTQ && most <= 1:
		m.delivery, m.note = func(cost float64) float64 { return cost }, "Took each link's TQ for its delivery."
	case isTQ && (least < 2 || slices.ContainsFunc(costs, func(cost float64) bool { return cost != math.Trunc(cost) })):
		m.delivery, m.note = func(cost float64) float64 { return 1 / cost }, "Took the costs to be 255/TQ, and TQ/255 for each link's delivery."
	case isTQ:
		m.delivery, m.note = func(cost float64) float64 { return cost / 255 }, "Took TQ/255 for each link's delivery."
	default:
		if m.note = "Left out the costs, since the metric \"" + name + "\" does not tell a link's delivery."; isOLSR2 {
			m.infinite = olsr2Infinity
		}
	}
	return m
}
