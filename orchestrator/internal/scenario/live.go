package scenario

import (
	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
)

// Commands that change a live lab take quantities as files spell them.

// ParseCoordinate reads a position along one axis.
func ParseCoordinate(text string) (propagation.Metres, error) { return parseCoordinate(text) }

// ParseLoss reads a path loss.
func ParseLoss(text string) (phy.DB, error) { return parseLoss(text) }

// ParseShare reads a delivery ratio.
func ParseShare(text string) (float64, error) { return parseShare(text) }

// ParseChannel reads a channel number.
func ParseChannel(text string) (mesh.Channel, error) { return parseChannel(text) }

// FindNode returns the node with a name.
func (t *Topology) FindNode(name string) (NodeID, error) { return t.parseNode(name) }

// FindSite returns the node or interferer with a name.
func (t *Topology) FindSite(name string) (propagation.SiteID, error) { return t.parseSite(name) }
