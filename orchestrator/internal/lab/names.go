//go:build linux

package lab

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/scenario"
)

// nameFiles stand in for those in /etc, so that names resolve inside a node and
// no look-up reaches a resolver of the machine.
var nameFiles = []string{"hosts", "nsswitch.conf"}

func writeNameFiles(record *state.Record, t *scenario.Topology) error {
	hosts := []byte("127.0.0.1 localhost\n::1 localhost\n")
	for _, id := range t.Hosts() {
		// Resolvers take a name such as "7" for an address, so each has a longer form.
		hosts = fmt.Appendf(hosts, "%v %s %[2]s.mesh\n", scenario.Address(id), t.NameOf(id))
	}
	switches := []byte("hosts: files\n")
	machine, _ := os.ReadFile("/etc/nsswitch.conf")
	for line := range bytes.Lines(machine) {
		if !bytes.HasPrefix(bytes.TrimSpace(line), []byte("hosts:")) {
			switches = append(switches, line...)
		}
	}
	return errors.Join(writePublic(record.Path(nameFiles[0]), hosts), writePublic(record.Path(nameFiles[1]), switches))
}

// writePublic writes for programs that give up root, whatever the umask is.
func writePublic(path string, data []byte) error {
	return errors.Join(os.WriteFile(path, data, 0o644), os.Chmod(path, 0o644))
}
