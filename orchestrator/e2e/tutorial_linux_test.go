package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The page is the script: commands are run, YAML goes to the end of the file that was last named, and text must have been printed.
func TestTheTutorial(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	page := u.tool("cat", inRepository("docs/tutorial.md"))
	u.env = append(u.env, "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	fileName := regexp.MustCompile("`((?:first|out)/[^`]+)`")
	var printed string
	files := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)(.*?)```(\\w+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		switch prose, kind, text := block[1], block[2], block[3]; {
		case kind == "yaml":
			name := fileName.FindStringSubmatch(prose[strings.LastIndex(prose, "\n## "):])[1]
			files[name] += text
			u.write(name, files[name])
		case kind == "text":
			u.contains(printed, strings.TrimSpace(text))
		case text == "go build -o meshlab .\nexport PATH=\"$PWD:$PATH\"\n": // which is how the tests got their program
		case strings.HasPrefix(text, "meshlab view "):
			u.contains(u.view(strings.Fields(text)[2:]...), "http://127.0.0.1:")
		default:
			printed = u.tool("sh", "-ec", text)
		}
	}
	for _, named := range fileName.FindAllStringSubmatch(page, -1) {
		if !u.exists(named[1]) {
			t.Errorf("there is no %s", named[1])
		}
	}
	for _, flow := range u.table("out/load/flows.csv") {
		if flow["variant"] == "one" && flow["flows.0.rate"] == "10Mbps" {
			u.near("the goodput on one channel", flow.number("goodput_mbps"), 4.9, 0.02)
		}
	}
	words := func(svg string) string {
		return strings.Join(regexp.MustCompile(`>[^<]*</text>`).FindAllString(svg, -1), "")
	}
	if words(u.read("out/load/plots/channels.svg")) != words(u.tool("cat", inRepository("docs/tutorial.svg"))) {
		t.Error("docs/tutorial.svg is not the plot that the tutorial draws")
	}
}
