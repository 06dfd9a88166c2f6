// Package experiments embeds the examples and, in a folder for each paper, the
// experiments of `meshlab reproduce`.
package experiments

import "embed"

// Files holds the experiment files.
//
//go:embed *.yaml */*.yaml
var Files embed.FS
