package scenario

import (
	"math/rand/v2"
	"path"
	"slices"
	"time"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

type pair struct{ from, to topology.NodeID }

type pattern string

const (
	gatewayToEach pattern = "gateway-to-each"
	allPairs      pattern = "all-pairs"
	randomPairs   pattern = "random-pairs"
	toInternet    pattern = "to-internet"
	fromInternet  pattern = "from-internet"
	endToEnd      pattern = "end-to-end"
	samePairs     pattern = "same-pairs"
)

var (
	patterns     = []pattern{gatewayToEach, allPairs, randomPairs, toInternet, fromInternet, endToEnd, samePairs}
	parsePattern = units.OneOf("pattern", patterns...)
	patternKeys  = schema.Keys{
		"count":   schema.Integer.Is("How many of the pattern's flows to draw."),
		"among":   schema.OneOrMore(schema.Name).Is(`Names, or forms like "n*".`),
		"in_turn": schema.Boolean,
		"gap":     schema.Span,
	}
)

// readPairs finds the ends of a group's flows. A pattern's choices depend on
// the seed and the nodes alone, and a larger count keeps a smaller one's.
func (r *Run) readPairs(g *flowGroup, above []flowGroup, seed random.Seed) {
	item, t := g.item, r.Topology
	named := item.Key("pattern")
	if !named.Present() {
		document.RefuseUnused(item, named, patternKeys.Names(), nil, "a flow without a pattern")
		var ends pair
		if topology.ReadEnds(item.Need("from", "a"), item.Need("to", "b"), t.FindHost, &ends.from, &ends.to) {
			g.pairs = []pair{ends}
		}
		return
	}
	var kind pattern
	if !document.Read(named, parsePattern, &kind) {
		return
	}
	var ownEnds []string
	if kind == gatewayToEach {
		ownEnds = []string{"from"}
	}
	document.RefuseUnused(item, named, []string{"from", "to"}, ownEnds, "the pattern "+string(kind))
	g.inTurn = kind == gatewayToEach || kind == allPairs || kind == samePairs && above != nil && above[len(above)-1].inTurn
	if document.Read(item.Key("in_turn"), units.Bool, &g.inTurn); g.inTurn {
		g.gap = time.Second // lets the last flow's packets leave the queues
	}
	document.Read(item.Key("gap"), units.Time, &g.gap)
	if kind == samePairs {
		document.RefuseUnused(item, named, []string{"count", "among"}, nil, "the pattern "+string(kind))
		if above == nil {
			named.Errorf("%s takes the ends of the flows above it, and there are none", kind)
		} else {
			g.pairs = above[len(above)-1].pairs
		}
		return
	}

	total, nth := candidates(t, item, kind)
	count := item.Key("count")
	if kind == randomPairs {
		count = item.Need("count", "5")
	}
	wanted, order := total, func(i int) int { return i }
	if document.Read(count, units.Count, &wanted) {
		order = shuffle(total, seed.Stream())
	}
	switch {
	case total < 0:
	case total == 0:
		named.Errorf("%s finds no nodes to join in this topology", kind)
	case wanted > total:
		count.Errorf("%d is more than the %d flows that %s can make here", wanted, total, kind)
	default:
		for i := range min(wanted, maxFlows+1) {
			g.pairs = append(g.pairs, nth(order(i)))
		}
	}
}

// candidates returns how many flows a pattern can make, or -1 after an error,
// and a function that gives each.
func candidates(t *topology.Topology, item document.Reader, kind pattern) (total int, nth func(int) pair) {
	nodes := readAmong(t, item.Key("among"))
	n := len(nodes)
	switch {
	case n == 0:
		return -1, nil
	case kind == endToEnd:
		return min(n-1, 1), func(int) pair { return pair{nodes[0], nodes[n-1]} }
	case kind == allPairs || kind == randomPairs:
		return n * (n - 1), func(i int) pair {
			from, to := i/(n-1), i%(n-1)
			if to >= from {
				to++
			}
			return pair{nodes[from], nodes[to]}
		}
	}
	hub, ok := readHub(t, item, kind)
	if !ok {
		return -1, nil
	}
	nodes = slices.DeleteFunc(nodes, func(id topology.NodeID) bool { return id == hub || t.Nodes[id].Gateway })
	return len(nodes), func(i int) pair {
		if kind == toInternet {
			return pair{nodes[i], hub}
		}
		return pair{hub, nodes[i]}
	}
}

// readHub returns the end that all of a pattern's flows share.
func readHub(t *topology.Topology, item document.Reader, kind pattern) (hub topology.NodeID, ok bool) {
	switch gateways := t.Gateways(); {
	case kind == gatewayToEach && item.Key("from").Present():
		ok = document.Read(item.Key("from"), t.FindHost, &hub)
		return hub, ok
	case gateways == nil:
		item.Key("pattern").Errorf("%s needs a gateway (give a node gateway: true, or the topology gateways: 1)", kind)
		return 0, false
	case kind == gatewayToEach && len(gateways) == 1:
		return gateways[0], true
	}
	return topology.Internet, true
}

// readAmong returns the nodes whose names match, with * and ? as in a shell.
func readAmong(t *topology.Topology, r document.Reader) []topology.NodeID {
	chosen := make([]bool, len(t.Nodes))
	for _, item := range r.OneOrMore() {
		if id, named := t.Named(item.Text); named { // a long list must not be matched against every node
			chosen[id] = true
			continue
		}
		found := false
		for id, node := range t.Nodes {
			if matches, _ := path.Match(item.Text, node.Name); matches {
				chosen[id], found = true, true
			}
		}
		if !found {
			item.Errorf(`no node's name matches %q (write names, or a form like "n*")`, item.String())
		}
	}
	if r.Present() && len(r.OneOrMore()) == 0 {
		r.Errorf("it names no node; list some, or remove it")
	}
	var nodes []topology.NodeID
	for id := range t.Nodes {
		if chosen[id] || !r.Present() {
			nodes = append(nodes, topology.NodeID(id))
		}
	}
	return nodes
}

// shuffle returns a permutation of 0 to n-1 that must be read in order. It is
// Fisher and Yates's, storing only the places that have changed.
func shuffle(n int, stream *rand.Rand) func(i int) int {
	moved := map[int]int{}
	at := func(i int) int {
		if value, ok := moved[i]; ok {
			return value
		}
		return i
	}
	return func(i int) int {
		j := i + stream.IntN(n-i)
		picked := at(j)
		moved[j] = at(i)
		return picked
	}
}
