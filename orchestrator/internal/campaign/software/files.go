package software

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/scenario/daemon"
)

// readBudget is how many bytes of a folder's data are read. The rest goes by its sizes and times.
const readBudget = 512 << 20

func (s *surveyor) markOf(root string, readOnly bool) Mark {
	if target, err := filepath.EvalSymlinks(root); err == nil {
		root = target
	}
	var programs, data digest
	budget := int64(readBudget)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() && (madeUp(path) || path != root && (entry.Name() == ".git" || s.skip(path))) {
			return fs.SkipDir
		}
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() || madeUp(path) {
			return nil //nolint:nilerr // a node can read nothing there either
		}
		into := &data
		if readOnly || info.Mode()&0o111 != 0 {
			into = &programs
		}
		name, _ := filepath.Rel(root, path)
		budget -= info.Size()
		into.add(name, path, info, budget >= 0)
		return nil
	})
	return Mark{programs.String(), data.String()}
}

// madeUp reports whether a path is among the kernel's files, which change by themselves or never end.
func madeUp(path string) bool {
	return slices.ContainsFunc([]string{"/proc/", "/sys/", "/dev/"}, func(folder string) bool { return strings.HasPrefix(filepath.Clean(path)+"/", folder) })
}

type digest struct{ hash.Hash }

func (d *digest) add(name, path string, info fs.FileInfo, read bool) {
	if d.Hash == nil {
		d.Hash = sha256.New()
	}
	_, _ = fmt.Fprintf(d, "%q %d %v\n", name, info.Size(), info.Mode()&0o111 != 0)
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
	}
	if err == nil && read {
		_, _ = io.Copy(d, file)
	} else {
		_, _ = fmt.Fprintln(d, info.ModTime().UnixNano())
	}
}

// String is empty if there was no file.
func (d *digest) String() string {
	if d.Hash == nil {
		return ""
	}
	return fmt.Sprintf("%.16x", d.Sum(nil))
}

func readScript(path string) (text string, isScript bool) {
	const longest = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, longest))
	return string(start), strings.HasPrefix(string(start), "#!")
}

// moduleVersion does not depend on whether batman-adv is loaded yet, where the machine has the module's file.
func moduleVersion() string {
	release, folder, file := program.Module(daemon.BatmanAdv)
	var d digest
	if info, err := os.Stat(filepath.Join(folder, file)); err == nil && file != "" {
		d.add(file, filepath.Join(folder, file), info, true)
	}
	return strings.TrimSpace(release + "\n" + d.String())
}
