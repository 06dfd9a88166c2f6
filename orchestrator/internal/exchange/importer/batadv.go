package importer

import (
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
)

// The three outputs of alfred's batadv-vis: dot, json and jsondoc. A metric is 255/TQ from router to neighbor.

var (
	visCluster   = lazy.Regexp(`^subgraph\s+"cluster_([0-9a-fA-F:]{17})"`)
	visInterface = lazy.Regexp(`^"([0-9a-fA-F:]{17})"(\s*\[peripheries.*)?;?$`)
	visEdge      = lazy.Regexp(`^"([^"]*)"\s*->\s*"([^"]*)"\s*\[label="([^"]*)"`)
	visDot       = lazy.Regexp(`^\s*digraph[^{]*\{\s*(subgraph\s+"cluster_|")[0-9a-fA-F:]{17}"`)
)

func isBatadvVis(in *input) bool {
	first := in.root()
	if first.IsArray() {
		first = first.Get("0")
	}
	return first.Get("vis").IsArray() || first.Get("primary").Exists() || first.Get("router").Exists() && first.Get("label").Exists() || isText(in) && visDot().MatchString(in.text)
}

type visLink struct {
	line                     int
	router, neighbor, metric string
}

func (n *network) readBatadvVis() error {
	n.present, n.listsLinks = true, true
	read := n.readVisJSON
	if isText(n.input) {
		read = n.readVisDot
	}
	links := read()
	n.note("Took TQ/255 for each direction's delivery. Clients are no nodes. batadv-vis tells neither cables from radio links, nor gateways.")
	n.afterNodes(func() error {
		for _, l := range links {
			metric, ok := figure(l.metric)
			if n.entries++; oneOf(l.metric, "tt", "hna") {
				continue
			} else if !ok || metric < 1 {
				n.skip(l.line, "%.20q is no metric; expected 255/TQ, which is at least 1", l.metric)
			} else if a, b, err := n.pair(l.router, l.neighbor); err != nil {
				n.skip(l.line, "%v", err)
			} else if a != nil && 1/metric > 0 {
				n.join(ends{from: a, to: b}, delivering(1/metric))
			}
		}
		return nil
	})
	return nil
}

// primary adds a node. Each alfred server that knows it may report it again.
func (n *network) primary(address string) *node {
	m := n.node(address)
	m.listedIn = n.input
	return m
}

func (n *network) readVisJSON() (links []visLink) {
	for o := range n.entriesOf("vis", "entry") {
		if primary := o.word("primary", "of"); primary != "" {
			n.aliasAll(n.primary(primary), o.get("secondary"))
		} else if o.find("router") == nil {
			o.skip("it has no primary address")
		}
		o.get("gateway") // a client, by its label
		if router := o.word("router"); router != "" {
			links = append(links, visLink{o.line(), router, o.word("neighbor"), o.word("label", "metric")})
		}
		for _, l := range o.get("neighbors").Array() {
			links = append(links, visLink{n.lineAt(max(l.Index, o.offset)), word(l.Get("router")), word(l.Get("neighbor")), word(l.Get("metric"))})
		}
	}
	return links
}

func (n *network) readVisDot() (links []visLink) {
	var cluster *node
	for line, text := range n.rows() {
		if match := visCluster().FindStringSubmatch(text); match != nil {
			cluster = n.primary(match[1])
		} else if match := visInterface().FindStringSubmatch(text); match != nil && cluster != nil {
			n.alias(cluster, match[1])
		} else if match := visEdge().FindStringSubmatch(text); match != nil {
			links = append(links, visLink{line, match[1], match[2], match[3]})
		} else if strings.Contains(text, "->") {
			n.skip(line, `expected "ROUTER" -> "NEIGHBOR" [label="METRIC"]`)
		}
	}
	return links
}
