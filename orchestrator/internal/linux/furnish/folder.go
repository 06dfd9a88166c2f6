//go:build linux

package furnish

import (
	"errors"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/base/atomicfile"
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
