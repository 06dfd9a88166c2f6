package e2e

import (
	"debug/elf"
	"net/http"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// tour does what a new user would, with the meshlab that comes first in the user's PATH.
func (u *user) tour() {
	u.Helper()
	meshlab := func(args string) string { return u.tool("sh", "-c", "meshlab "+args) }
	u.contains(meshlab("version"), "meshlab ", "linux/")
	u.contains(meshlab("init"), "topology.yaml", "experiment.yaml")
	u.contains(meshlab("run experiment.yaml"), "aodv")
	meshlab("up topology.yaml")
	meshlab("exec far -- ping -c 1 -w 60 internet")
	for _, what := range []string{"", "out/starter"} {
		response, err := new(http.Transport).RoundTrip(get(u.serveView(u.prepare("sh", "-c", "exec meshlab view "+what))))
		if err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusOK {
			u.Errorf("view %s: %v, %v", what, response, err)
		}
	}
	meshlab("down")
	u.contains(meshlab("reproduce roma/beta --set seeds=1"), "Mean path length")
}

func get(address string) *http.Request {
	request, _ := http.NewRequest("GET", address, nil)
	return request
}

func (u *user) findProgramsIn(dir string) {
	u.env = append(u.env, "PATH="+u.path(dir)+":"+os.Getenv("PATH"))
}

func TestInstallFromACloneAndFromAnArchive(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "git", "make", "ping", "tar")
	if u.launch(u.prepare("git", "-C", inRepository(""), "rev-parse", "HEAD")).wait() != 0 {
		lack(t, "a git repository")
	}
	u.tool("git", "clone", "--quiet", "file://"+inRepository(""), "clone")
	u.env = append(u.env, "PREFIX="+u.path("prefix"))
	u.findProgramsIn("prefix/bin")

	// The README's commands, from within the clone. This test is part of `make test`, and a view would not end.
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(u.read("clone/README.md"), -1)
	for _, block := range blocks {
		block[1] = strings.ReplaceAll(block[1], "daemons.yaml", "daemons.yaml --dry-run") // it takes minutes
		u.tool("sh", "-ec", "cd clone\n"+regexp.MustCompile(`(?m)^(make test|meshlab view|meshlab reproduce).*`).ReplaceAllString(block[1], ""))
	}
	if len(blocks) == 0 || !u.exists("prefix/bin/meshlab") {
		t.Fatal("the README does not install meshlab")
	}
	u.contains(u.read("prefix/share/bash-completion/completions/meshlab"), "__start_meshlab")
	u.contains(u.tool("sh", "-c", "meshlab __complete reproduce r"), "roma", "roofnet")

	u.tool("make", "-C", "clone", "dist", "PLATFORMS=linux-"+runtime.GOARCH, "DIST="+u.path("dist"))
	u.tool("rm", "-rf", "clone")
	u.tour()

	other := newLabUser(t)
	other.tool("sh", "-ec", `(cd "$0" && sha256sum --check SHA256SUMS); mkdir unpacked; tar xzf "$0"/*.tar.gz --strip-components 1 -C unpacked`, u.path("dist"))
	if program, err := elf.Open(other.path("unpacked/meshlab")); err != nil || program.Section(".interp") != nil {
		t.Errorf("the archive's program is not static: %v", err)
	}
	other.findProgramsIn("unpacked")
	other.tour()
}

func TestInitOverwritesNothing(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("init", "new/lab")
	u.run("init", "new/lab")
	u.write("experiment.yaml", "mine")
	u.refused(1, "experiment.yaml exists", "init")
	if u.read("experiment.yaml") != "mine" || u.exists("topology.yaml") {
		t.Error("init has written something")
	}
	// What the comments suggest must work too.
	for _, name := range []string{"topology.yaml", "experiment.yaml"} {
		u.write(name, regexp.MustCompile(`(?m)^( *)# ((?:walls|links):|  - |- )`).ReplaceAllString(u.read("new/lab/"+name), "$1$2"))
	}
	u.contains(u.run("check", "experiment.yaml"), "2 flows")
}

func TestAProgramOutsideRegistersItsOwnProtocol(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	// The program is the one in the manual.
	_, manual, _ := strings.Cut(u.tool("cat", inRepository("docs/writing-a-protocol.md")), "```go\npackage main")
	program, _, _ := strings.Cut(manual, "```")
	u.write("main.go", "package main"+program)
	u.tool("sh", "-ec", `go mod init mine; go work init . "$0"; CGO_ENABLED=0 go build`, inRepository(""))
	u.write("e.yaml", `
topology: {layout: {kind: chain, nodes: 3, spacing: 40m}, routing: {protocol: flood}}
duration: 2s
sweep: {clock: [virtual, real], topology.routing.memory: [100]}
flows: [{pattern: end-to-end, rate: 200kbps}]`)
	u.refused(2, `unknown protocol "flood"`, "check", "e.yaml")
	u.tool("./mine", "run", "e.yaml", "--out", "o")
	flows := u.table("o/flows.csv")
	u.near("delivery under both clocks", sum(flows, "delivery_ratio"), 2, 0.05)
	u.near("hops", sum(flows, "hops"), 4, 0)
	u.contains(u.tool("./mine", "schema", "topology"), `"flood"`, `"memory"`)
}
