// Package topologies embeds the topologies that the embedded experiments name.
package topologies

import "embed"

// Files holds the topology files.
//
//go:embed *.yaml
var Files embed.FS
