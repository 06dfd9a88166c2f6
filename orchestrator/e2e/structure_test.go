package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
			if strings.Contains(u.tool("cat", file), "\ndata:") {
				u.refused(2, "the topology does not come with this experiment", "check", file)
			} else if check := u.finish(u.start("check", file), 0); check.errors.Len() > 0 {
				t.Errorf("%s: %s", file, &check.errors)
			}
		}
	}
}

// The order is read from the drawing, so that the two cannot differ.
func TestImportsRunOneWayAsTheArchitectureDrawsThem(t *testing.T) {
	t.Parallel()
	const prefix = "meshlab/orchestrator/internal/"
	u := newUser(t)
	var order []string
	for _, match := range regexp.MustCompile(`(?m)^    ([a-z]+)/ `).FindAllStringSubmatch(u.tool("cat", inRepository("docs/architecture.md")), -1) {
		order = append(order, match[1])
	}
	if folders, _ := os.ReadDir(inRepository("orchestrator/internal")); len(folders) != len(order) || len(order) > 12 {
		t.Errorf("there are %d folders, and the drawing has %q; the limit is 12", len(folders), order)
	}
	level := func(path string) int {
		folder, _, _ := strings.Cut(strings.TrimPrefix(path, prefix), "/")
		return slices.Index(order, folder)
	}
	for line := range strings.Lines(u.tool("go", "-C", inRepository(""), "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./orchestrator/internal/...")) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, "meshlab/orchestrator/") && (level(paths[0]) < 0 || level(imported) < level(paths[0])) {
				t.Errorf("%s imports %s, which is not below it", paths[0], imported)
			}
		}
	}
}

func TestTheManualNamesEveryPageAndCommand(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	_, index, _ := strings.Cut(u.tool("cat", inRepository("README.md")), "\n## Manual\n")
	pages, _ := filepath.Glob(inRepository("docs/*.md"))
	for _, page := range pages {
		u.contains(index, "(docs/"+filepath.Base(page)+")")
	}
	_, listed, _ := strings.Cut(u.run("--help"), "Available Commands:")
	commands, manual := regexp.MustCompile(`(?m)^  ([a-z]+) `).FindAllStringSubmatch(listed, -1), u.tool("cat", inRepository("docs/commands.md"))
	for _, command := range commands {
		if name := command[1]; name != "help" && !regexp.MustCompile("(?m)^\\|.*`"+name+"[ `]").MatchString(manual) {
			t.Errorf("docs/commands.md has no row for %s", name)
		}
	}
	if len(pages) == 0 || len(commands) == 0 {
		t.Error("no pages or no commands were found")
	}
}
