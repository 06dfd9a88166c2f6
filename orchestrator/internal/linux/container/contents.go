//go:build linux

package container

import (
	"archive/tar"
	"crypto/sha256"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/nodeimage"
	"meshlab/orchestrator/internal/linux/program"
)

var (
	// Tools are the programs that the image is for. It is built with those that the machine has.
	Tools = []string{"sh", "ip", "ping", "iperf3", "iperf", "tcpdump", "babeld", "batmand", "bird"}
	// comforts make its shell usable, or are not missed on most machines.
	comforts = strings.Fields(`olsrd vtysh batctl bash birdc ss tc getent hostname ps kill cat chmod cp cut date dd echo env false grep head id ls
		mkdir mv printenv printf rm sed seq sleep sort tail tee test timeout touch tr true uname wc`)

	machineFiles = []string{"/etc/protocols", "/etc/services", "/etc/iproute2/rt_*", "/usr/share/iproute2/rt_*"}
	// glibc loads these by itself.
	hiddenLibraries = []string{"libnss_files.so.2", "libgcc_s.so.1"}

	ownFiles = map[string]string{
		"/etc/passwd":        "root:x:0:0::/root:/bin/sh\ntcpdump:x:100:100::/:/bin/false\nfrr:x:101:101::/:/bin/false\nnobody:x:65534:65534::/:/bin/false\n",
		"/etc/group":         "root:x:0:\ntcpdump:x:100:\nfrr:x:101:\nfrrvty:x:102:frr\nnogroup:x:65534:\n",
		"/etc/nsswitch.conf": "passwd: files\ngroup: files\nhosts: files\n",
	}
	// frr's daemons are on no path.
	frr = []string{"/usr/lib/frr/zebra", "/usr/lib/frr/ospfd"}
)

// ToolPath says where the image has one of the Tools.
func ToolPath(name string) string { return "/usr/bin/" + name }

// Contents are the files that go into the node image.
type Contents struct {
	// files maps paths in the image to paths on the machine.
	files map[string]string
	// Missing lists the Tools that the machine lacks.
	Missing []string
}

// Gather finds the files on this machine.
func Gather() (*Contents, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	c := &Contents{files: map[string]string{Program: self}}
	for _, name := range slices.Concat(Tools, comforts) {
		if path, err := program.Find(name); err == nil {
			c.files[ToolPath(name)] = path
		} else if slices.Contains(Tools, name) {
			c.Missing = append(c.Missing, name)
		}
	}
	for _, path := range frr {
		if _, err := os.Stat(path); err == nil {
			c.files[path] = path
		}
	}
	libraries, err := program.Libraries(slices.Collect(maps.Values(c.files))...)
	if err != nil {
		return nil, err
	}
	patterns := slices.Clone(machineFiles)
	for library, source := range libraries {
		if strings.HasPrefix(filepath.Base(library), "libc.so") {
			for _, name := range hiddenLibraries {
				patterns = append(patterns, filepath.Join(filepath.Dir(library), name))
			}
		}
		c.files[library] = source
	}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				c.files[path] = path
			}
		}
	}
	return c, nil
}

// Static reports whether this program can run in any image.
func Static() bool {
	file, err := elf.Open("/proc/self/exe")
	if err != nil {
		return false
	}
	defer file.Close()
	return !slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP })
}

// fingerprint changes when a file does.
func (c *Contents) fingerprint() string {
	hash := sha256.New()
	for _, path := range slices.Sorted(maps.Keys(c.files)) {
		if info, err := os.Stat(c.files[path]); err == nil {
			_, _ = fmt.Fprintln(hash, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// writeArchive writes the context of a build.
func (c *Contents) writeArchive(to io.Writer) error {
	const root = "rootfs"
	archive := tar.NewWriter(to)
	var err error
	add := func(header tar.Header, data []byte) {
		if header.Size = int64(len(data)); err == nil {
			if err = archive.WriteHeader(&header); err == nil {
				_, err = archive.Write(data)
			}
		}
	}
	add(tar.Header{Name: "Dockerfile", Mode: 0o644}, []byte(nodeimage.Dockerfile))
	for _, dir := range []string{"/", "/etc/", "/usr/", "/usr/bin/", "/var/", "/var/lib/", "/run/", "/root/"} {
		add(tar.Header{Name: root + dir, Typeflag: tar.TypeDir, Mode: 0o755}, nil)
	}
	for _, dir := range []string{"/tmp/", "/var/tmp/"} {
		add(tar.Header{Name: root + dir, Typeflag: tar.TypeDir, Mode: 0o1777}, nil)
	}
	for _, link := range [][2]string{{"/bin", "usr/bin"}, {"/sbin", "usr/bin"}, {"/usr/sbin", "bin"}, {"/var/run", "../run"}} {
		add(tar.Header{Name: root + link[0], Typeflag: tar.TypeSymlink, Linkname: link[1]}, nil)
	}
	for path, text := range ownFiles {
		add(tar.Header{Name: root + path, Mode: 0o644}, []byte(text))
	}
	for path, source := range c.files {
		data, readErr := os.ReadFile(source)
		err = errors.Join(err, readErr)
		add(tar.Header{Name: root + path, Mode: 0o755}, data)
	}
	return errors.Join(err, archive.Close())
}
