// Package hyacinth is the protocol of Raniwala and Chiueh, "Architecture and
// Algorithms for an IEEE 802.11-Based Multi-Channel Wireless Mesh Network": a
// tree for each gateway, in which every node picks its children's channels by
// load. Section numbers are the paper's.
package hyacinth

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/kit"
)

// variant says what a node does with its radios.
type variant uint8

const (
	// virtualControl splits them into UP and DOWN, and sends control messages through the trees.
	virtualControl variant = iota
	// controlRadio keeps the last radio for broadcasts.
	controlRadio
	// identical and single leave all of them, or the first, on the topology's channels.
	identical
	single
)

// The protocol, its variant of section IV-C, and the baselines of section V-A.
var (
	Definition   = define("hyacinth", 2, virtualControl)
	ControlRadio = define("hyacinth-control-radio", 3, controlRadio)
	Identical    = define("hyacinth-identical", 1, identical)
	Single       = define("hyacinth-single", 1, single)
	// PerGateway differs from Single in the channels that its nodes are given before they start.
	PerGateway = define("hyacinth-per-gateway", 1, single)
)

func define(name string, radios int, v variant) mesh.Definition {
	return mesh.Definition{Name: name, Radios: radios, RadiosOnly: true, Defaults: func() mesh.Config {
		return &config{
			variant: v, channels: []mesh.Channel{36, 40, 44, 48, 52, 56, 60, 64, 149, 153, 157, 161},
			metric: byPath, selection: byUsage, k: 2,
			advertiseInterval: 30 * time.Second, balanceInterval: time.Minute, helloInterval: 50 * time.Millisecond,
		}
	}}
}

// The routing metrics (IV-A2), and the criteria for a channel (V-C1).
const (
	byHops, byGateway, byPath    = "hops", "gateway", "path"
	byNodes, byUsage, byPriority = "nodes", "usage", "priority"
)

type config struct {
	variant           variant
	channels          []mesh.Channel
	metric, selection string
	// k is the range of interference over that of communication.
	k int
	// These are the paper's Ta and Tc, and the time between a child's signs of life.
	advertiseInterval, balanceInterval, helloInterval time.Duration
}

func (c *config) Params() []mesh.Param {
	return []mesh.Param{
		mesh.Bind("channels", &c.channels), mesh.Bind("metric", &c.metric), mesh.Bind("selection", &c.selection), mesh.Bind("k", &c.k),
		mesh.Bind("advertise_interval", &c.advertiseInterval), mesh.Bind("balance_interval", &c.balanceInterval), mesh.Bind("hello_interval", &c.helloInterval),
	}
}

func (c *config) Check() error {
	switch {
	case !kit.Distinct(c.channels):
		return errors.New("hyacinth needs one or more channels, and none twice")
	case !slices.Contains([]string{byHops, byGateway, byPath}, c.metric):
		return fmt.Errorf("unknown metric %q (use hops, gateway or path)", c.metric)
	case !slices.Contains([]string{byNodes, byUsage, byPriority}, c.selection):
		return fmt.Errorf("unknown selection %q (use nodes, usage or priority)", c.selection)
	case c.k < 1 || c.k > 8:
		return errors.New("hyacinth needs a k from 1 to 8")
	case min(c.advertiseInterval, c.balanceInterval) < time.Second || c.helloInterval < 10*time.Millisecond:
		return errors.New("hyacinth needs an advertise_interval and a balance_interval of 1s or more, and a hello_interval of 10ms or more")
	}
	return nil
}

// tunes reports whether nodes assign channels.
func (c *config) tunes() bool { return c.variant <= controlRadio }
