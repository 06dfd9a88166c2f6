// Package nodeimage is the root of all that runs inside a node. Nothing below
// it may import the orchestrator, so no protocol can see the topology.
package nodeimage

import _ "embed" // for Dockerfile

// Dockerfile builds the image of a node.
//
//go:embed Dockerfile
var Dockerfile string
