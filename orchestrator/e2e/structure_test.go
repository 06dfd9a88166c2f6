package e2e

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestNodeImageNeverImportsTheOrchestrator(t *testing.T) {
	t.Parallel()
	imports := newUser(t).tool("go", "-C", inRepository(""), "list", "-deps", "./nodeimage/...")
	if !strings.Contains(imports, "meshlab/nodeimage/mesh") || strings.Contains(imports, "meshlab/orchestrator") {
		t.Errorf("nodeimage depends on:\n%s", imports)
	}
}

func TestEveryExampleIsValid(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	for _, pattern := range []string{"topologies/*.yaml", "experiments/*.yaml", "experiments/*/*.yaml"} {
		files, _ := filepath.Glob(inRepository(pattern))
		for _, file := range files {
			if filepath.Base(file) == "all-pairs.yaml" {
				u.refused(2, "the topology does not come with this experiment", "check", file)
			} else if check := u.finish(u.start("check", file), 0); check.errors.Len() > 0 {
				t.Errorf("%s: %s", file, &check.errors)
			}
		}
	}
}
