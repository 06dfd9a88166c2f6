//go:build linux

// Package netjson describes a lab's routes in the formats of netjson.org.
package netjson

import (
	"math"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Graph is a NetworkGraph.
type Graph struct {
	Type     string `json:"type"`
	Label    string `json:"label"`
	Protocol string `json:"protocol"`
	Version  string `json:"version"`
	Metric   string `json:"metric"`
	Nodes    []node `json:"nodes"`
	Links    []link `json:"links"`
}

type node struct {
	ID         string     `json:"id"`
	Label      string     `json:"label"`
	Properties properties `json:"properties"`
}

// properties are a node's.
type properties struct {
	Gateway bool `json:"gateway"`
	// At has a third figure if the node has a height.
	At       []propagation.Metres `json:"at,omitempty"`
	Channels []int                `json:"channels,omitempty"`
}

func propertiesOf(n control.NodeStatus) properties {
	p := properties{Gateway: n.Gateway}
	if n.At != nil {
		if p.At = n.At[:]; n.Height != 0 {
			p.At = append(p.At, n.Height)
		}
	}
	for _, radio := range n.Radios {
		if radio.Channel != mesh.Wired {
			p.Channels = append(p.Channels, int(radio.Channel))
		}
	}
	return p
}

type link struct {
	Source     string  `json:"source"`
	Target     string  `json:"target"`
	Cost       float64 `json:"cost"`
	Properties struct {
		Type    string       `json:"type"`
		Channel mesh.Channel `json:"channel,omitempty"`
		// Delivery is the share that arrives from the source, and TargetDelivery that from the target.
		Delivery       float64 `json:"delivery"`
		TargetDelivery float64 `json:"target_delivery"`
		// Destinations are those that the source reaches over the link.
		Destinations []string `json:"destinations"`
	} `json:"properties"`
}

// Collection is a NetworkCollection of every node's NetworkRoutes.
type Collection struct {
	Type       string  `json:"type"`
	Collection []table `json:"collection"`
}

type table struct {
	Type       string     `json:"type"`
	Protocol   string     `json:"protocol"`
	Version    string     `json:"version"`
	Metric     string     `json:"metric"`
	RouterID   string     `json:"router_id"`
	Label      string     `json:"label"`
	Properties properties `json:"properties"`
	Routes     []route    `json:"routes"`
}

type route struct {
	Destination string `json:"destination"`
	Next        string `json:"next"`
	Device      string `json:"device"`
	Cost        int    `json:"cost"`
	Properties  struct {
		Channel mesh.Channel `json:"channel"`
	} `json:"properties,omitzero"`
}

func byName(lab control.Status) map[string]control.NodeStatus {
	nodes := map[string]control.NodeStatus{}
	for _, n := range lab.Nodes {
		nodes[n.Name] = n
	}
	return nodes
}

func thousandths(value float64) float64 { return math.Round(1000*value) / 1000 }

// NewGraph has the links that routes use, each with the ETX of its link budget.
func NewGraph(lab control.Status, budget []control.LinkStatus, version string) Graph {
	const broken = 4096 // what olsrd gives a link that does not work
	type way struct {
		from, to string
		channel  mesh.Channel
	}
	delivery := map[way]float64{}
	for _, l := range budget {
		delivery[way{l.From, l.To, l.Channel}] = l.Delivery
	}
	g := Graph{Type: "NetworkGraph", Label: lab.Name, Protocol: lab.Protocol, Version: version, Metric: "ETX", Links: []link{}}
	nodes, places := byName(lab), map[way]int{}
	for _, n := range lab.Nodes {
		if n.Name == topology.InternetName {
			continue
		}
		g.Nodes = append(g.Nodes, node{n.Address, n.Name, propertiesOf(n)})
		for _, r := range n.Routes {
			w := way{n.Name, r.Via, r.Channel}
			if _, cable := delivery[w]; r.Via == topology.InternetName || r.Channel == mesh.Wired && !cable {
				continue // the gateways' wire
			}
			if _, known := places[w]; !known {
				l := link{Source: n.Address, Target: nodes[r.Via].Address}
				forward, backward := delivery[w], delivery[way{w.to, w.from, w.channel}]
				l.Cost, l.Properties.Delivery, l.Properties.TargetDelivery = thousandths(min(broken, 1/(forward*backward))), thousandths(forward), thousandths(backward)
				if l.Properties.Type, l.Properties.Channel = "wifi", r.Channel; r.Channel == mesh.Wired {
					l.Properties.Type = "wired"
				}
				places[w], g.Links = len(g.Links), append(g.Links, l)
			}
			served := &g.Links[places[w]].Properties.Destinations
			*served = append(*served, nodes[r.To].Address)
		}
	}
	return g
}

// NewCollection has each node's routes. A route costs its hops, or zero where they are not known.
func NewCollection(lab control.Status, version string) Collection {
	c, nodes := Collection{Type: "NetworkCollection"}, byName(lab)
	for _, n := range lab.Nodes {
		t := table{Type: "NetworkRoutes", Protocol: lab.Protocol, Version: version, Metric: "hops", RouterID: n.Address, Label: n.Name, Properties: propertiesOf(n), Routes: []route{}}
		for _, r := range n.Routes {
			entry := route{Destination: nodes[r.To].Address + "/32", Next: nodes[r.Via].Address, Device: r.Device, Cost: r.Hops}
			entry.Properties.Channel = r.Channel
			t.Routes = append(t.Routes, entry)
		}
		c.Collection = append(c.Collection, t)
	}
	return c
}
