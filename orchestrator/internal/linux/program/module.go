package program

import (
	"os"
	"strings"
)

// Module returns the running kernel's release, and the path of a module's file below folder. That is empty if the
// machine has none.
func Module(name string) (release, folder, file string) {
	text, _ := os.ReadFile("/proc/sys/kernel/osrelease")
	release = strings.TrimSpace(string(text))
	folder = "/lib/modules/" + release
	index, _ := os.ReadFile(folder + "/modules.dep")
	for line := range strings.Lines(string(index)) {
		if file, _, _ = strings.Cut(line, ":"); strings.Contains(file, "/"+name+".ko") {
			return release, folder, file
		}
	}
	return release, folder, ""
}
