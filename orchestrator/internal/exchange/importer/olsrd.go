package importer

import (
	"cmp"
	"strings"
)

// olsrDump is what olsrd's jsoninfo and txtinfo both tell.
type olsrDump struct {
	// topology is the whole network's, and local the links of the router that was asked, by its interfaces' addresses.
	topology, local []olsrLink
	// aliases and networks are pairs of a router's main address and another address, or a prefix that it announces.
	aliases, networks [][2]string
	// main is the address of the router that was asked, if that is known.
	main string
}

// olsrLink has the figures as they are written. LQ is the share that from receives.
type olsrLink struct {
	line          int
	from, to      string
	lq, nlq, cost string
}

func (n *network) readOLSR(d olsrDump) error {
	n.present, n.listsLinks = true, true
	if d.topology == nil && d.local == nil {
		n.note("%s has no links; olsrd gives them under /topology or /all.", n.file.Path)
	}
	n.afterNodes(func() error {
		for _, pair := range d.aliases {
			if pair[0] != "" {
				n.alias(n.node(pair[0]), pair[1])
			}
		}
		n.joinOLSRLinks(d.topology, nil)
		// A router's own addresses are not in its table of aliases.
		self := n.find(d.main)
		for _, l := range d.local {
			self = cmp.Or(self, n.find(l.from))
		}
		if d.local != nil && self == nil && cmp.Or(d.main, d.local[0].from) != "" {
			self = n.node(cmp.Or(d.main, d.local[0].from))
		}
		if self != nil {
			n.joinOLSRLinks(d.local, self)
		}
		if d.topology == nil && d.local != nil {
			n.note("There is no table Topology, so only the links of the router that was asked are known.")
		}
		for _, pair := range d.networks {
			if isDefaultRoute(pair[1]) && pair[0] != "" {
				n.node(pair[0])
			}
			n.announce(n.find(pair[0]), pair[1])
		}
		return nil
	})
	return nil
}

// joinOLSRLinks takes the links of self only where the topology lacks them.
func (n *network) joinOLSRLinks(links []olsrLink, self *node) {
	var costs []float64
	for _, l := range links {
		if cost, ok := figure(l.cost); ok && cost > 0 {
			costs = append(costs, cost)
		}
	}
	metric, seen := etxMetric(costs), map[olsrLink]bool{}
	for _, l := range links {
		content := l
		if n.entries, content.line = n.entries+1, 0; seen[content] {
			n.skipRepeat(l.line, "the link")
			continue
		}
		if seen[content] = true; self != nil {
			l.from = self.id
		}
		lq, hasLQ := figure(l.lq)
		nlq, hasNLQ := figure(l.nlq)
		cost, hasCost := figure(l.cost)
		rated := l.lq != "" || l.nlq != ""
		if rated && !(hasLQ && hasNLQ && min(lq, nlq) >= 0 && max(lq, nlq) <= 1) || l.cost != "" && !hasCost {
			n.skip(l.line, "expected an LQ and an NLQ from 0 to 1 and a cost, and found %.40q", strings.Join([]string{l.lq, l.nlq, l.cost}, " "))
			continue
		}
		a, b, err := n.pair(l.from, l.to)
		switch e := (ends{from: a, to: b}); {
		case err != nil:
			n.skip(l.line, "%v", err)
		case a == nil || self != nil && (n.byEnds[e] != nil || n.byEnds[e.reversed()] != nil):
		case rated && lq*nlq == 0 && !hasCost || hasCost && (cost <= 0 || cost >= metric.infinite): // old versions write 0 for that
			n.tally("link", "Left out %s with a cost that stands for no link.")
		case lq*nlq > 0:
			n.joinOLSR(e, quality{}, lq, nlq)
		case hasCost:
			n.note("%s", metric.note)
			n.join(e, delivering(metric.delivery(cost)))
		default:
			n.join(e, quality{})
		}
	}
}
