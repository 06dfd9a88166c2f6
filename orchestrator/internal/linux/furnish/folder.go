//go:build linux

package furnish

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/scenario/daemon"
)

// programs is the folder, inside a node, that puts meshlab on the path.
const programs = daemon.Folder + "/bin"

func (l Lab) runFolder(node Node) string {
	return l.path(filepath.Join("run", node.Address))
}

// Folder returns where the machine has a node's daemon.Folder.
func (l Lab) Folder(node Node) string {
	return filepath.Join(l.runFolder(node), filepath.Base(daemon.Folder))
}

// MakeFolder takes the path of meshlab as the node sees it. Programs that give up root can read the folder.
func (l Lab) MakeFolder(node Node, self string) error {
	bin := filepath.Join(l.Folder(node), filepath.Base(programs))
	err := os.MkdirAll(bin, 0o755)
	for _, folder := range []string{bin, l.Folder(node), l.runFolder(node)} {
		err = errors.Join(err, os.Chmod(folder, 0o755))
	}
	return errors.Join(err, os.Symlink(self, filepath.Join(bin, "meshlab")))
}

// WriteConfig replaces the file that a node has at daemon.ConfigPath.
func (l Lab) WriteConfig(node Node, text []byte) error {
	path := filepath.Join(l.Folder(node), filepath.Base(daemon.ConfigPath))
	if err := atomicfile.Write(path, text); err != nil {
		return err
	}
	return os.Chmod(path, 0o644)
}

// Variables returns those that tell programs about their node.
func Variables(n daemon.Node, hasConfig bool) []string {
	variables := []string{"MESHLAB_ADDRESS=" + n.Address.String(), "MESHLAB_RADIOS=" + strings.Join(n.Radios, " "), "MESHLAB_GATEWAY=" + strconv.FormatBool(n.Gateway)}
	if n.IPv6 {
		variables = append(variables, "MESHLAB_ADDRESS6="+n.Address6.String())
	}
	if hasConfig {
		variables = append(variables, "MESHLAB_CONFIG="+daemon.ConfigPath)
	}
	return variables
}

// Find looks for a program as the calling thread sees the files, by the last PATH of an environment. It also
// returns the environment, with meshlab and the machine's daemons on that path.
func Find(name string, env []string) (path string, _ []string, err error) {
	var search string
	env = slices.DeleteFunc(slices.Clone(env), func(entry string) bool {
		value, is := strings.CutPrefix(entry, "PATH=")
		if is {
			search = value
		}
		return is
	})
	if search = program.Extended(search); !strings.HasPrefix(search, programs+":") {
		search = programs + ":" + search
	}
	path, err = program.FindIn(search, name)
	return path, append(env, "PATH="+search), err
}

// ShellCode returns the exit code that a shell gives a command which does not start.
func ShellCode(err error) int {
	const notRunnable, notFound = 126, 127
	if errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist) {
		return notFound
	}
	return notRunnable
}
