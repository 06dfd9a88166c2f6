// Meshlab is a wireless mesh testbed. See README.md.
package main

import (
	"os"

	"meshlab/orchestrator/cli"
)

func main() { os.Exit(cli.Main()) }
