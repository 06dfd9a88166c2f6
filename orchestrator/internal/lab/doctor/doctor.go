// Package doctor finds out what this machine can do, and says how to mend the rest.
// It changes nothing.
package doctor

import (
	"context"
	"fmt"
	"runtime"

	"meshlab/orchestrator/internal/linux/program"
)

// Finding is one ability of the machine.
type Finding struct {
	Ability string
	Works   bool
	// Detail is the remedy if it does not.
	Detail string
}

const virtualDaemons = "daemons in virtual time"

// Examine returns the findings.
func Examine(ctx context.Context, stateDir string) []Finding {
	findings := []Finding{{"virtual time", true, fmt.Sprintf("%d cores", runtime.GOMAXPROCS(0))}}
	findings = append(findings, examineLabs(ctx, stateDir)...)
	return append(findings, needs("--executor slurm", "sbatch", "slurm-client"))
}

func needs(ability, name, debianPackage string) Finding {
	path, err := program.Find(name)
	if err != nil {
		return Finding{ability, false, fmt.Sprintf("%s is missing: apt install %s", name, debianPackage)}
	}
	return Finding{ability, true, path}
}
