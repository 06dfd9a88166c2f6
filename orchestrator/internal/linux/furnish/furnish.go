//go:build linux

// Package furnish gives a program in a node its view of the machine: its variables, names, mounts and /run. Both
// clocks and `meshlab exec` share it. It knows nothing of radios or routes.
package furnish

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/scenario/topology"
)

// These stand in for the files in /etc, so that names resolve inside a node and
// no look-up reaches a resolver of the machine.
const (
	HostsFile    = "hosts"
	switchesFile = "nsswitch.conf"
)

// NodeVariable is set in the environment of a node's programs.
const NodeVariable = "MESHLAB_NODE"

// Lab is what the nodes of one mesh have in common.
type Lab struct {
	Name string
	// Root is the folder that holds their files.
	Root string
	// Hidden, if it is set, returns the folders that they may not see.
	Hidden func() []string
}

func (l Lab) path(file string) string { return filepath.Join(l.Root, file) }

// Node is what one of them has of its own. Lab state stores it.
type Node struct {
	Name    string           `json:"name"`
	Address string           `json:"address"`
	Env     []string         `json:"env,omitempty"`
	Mounts  []topology.Mount `json:"mounts,omitempty"`
}

// Environment returns the variables of a node's programs.
func (l Lab) Environment(node Node) []string {
	return append([]string{"MESHLAB_LAB=" + l.Name, NodeVariable + "=" + node.Name}, node.Env...)
}

// WriteNames writes the files that give the hosts their names.
func (l Lab) WriteNames(t *topology.Topology) error {
	hosts := []byte("127.0.0.1 localhost\n::1 localhost\n")
	for _, id := range t.Hosts() {
		// Resolvers take a name such as "7" for an address, so each has a longer form.
		hosts = fmt.Appendf(hosts, "%v %s %[2]s.mesh\n", topology.Address(id), t.NameOf(id))
		if t.Routing.IPv6 {
			hosts = fmt.Appendf(hosts, "%v %s %[2]s.mesh\n", topology.Address6(id), t.NameOf(id))
		}
	}
	switches := []byte("hosts: files\n")
	machine, _ := os.ReadFile("/etc/" + switchesFile)
	for line := range bytes.Lines(machine) {
		if !bytes.HasPrefix(bytes.TrimSpace(line), []byte("hosts:")) {
			switches = append(switches, line...)
		}
	}
	return errors.Join(writePublic(l.path(HostsFile), hosts), writePublic(l.path(switchesFile), switches))
}

// writePublic writes for programs that give up root, whatever the umask is.
func writePublic(path string, data []byte) error {
	return errors.Join(os.WriteFile(path, data, 0o644), os.Chmod(path, 0o644))
}

// Thread gives the calling thread, which is in a node's network namespace, the
// node's view of the machine: its name, its names, its /sys, and a /run of its
// own, where daemons keep their sockets.
func (l Lab) Thread(node Node) error {
	run := l.runFolder(node)
	if err := os.MkdirAll(filepath.Join(run, "lock"), 0o755); err != nil {
		return err
	}
	if err := unix.Unshare(unix.CLONE_NEWNS | unix.CLONE_NEWUTS); err != nil {
		return err
	}
	// Without this, the mounts below would show on the machine.
	if err := unix.Mount("", "/", "", unix.MS_REC|unix.MS_SLAVE, ""); err != nil {
		return err
	}
	for _, name := range []string{HostsFile, switchesFile} {
		if err := bind(topology.Mount{Source: l.path(name), Target: "/etc/" + name}); err != nil && !errors.Is(err, unix.ENOENT) {
			return err
		}
	}
	for _, m := range node.Mounts {
		if err := bind(m); err != nil {
			return err
		}
	}
	if err := bind(topology.Mount{Source: run, Target: "/run"}); err != nil {
		return err
	}
	if l.Hidden != nil {
		for _, folder := range l.Hidden() {
			_ = unix.Mount("tmpfs", folder, "tmpfs", unix.MS_RDONLY, "") // it may just have gone
		}
	}
	// This is refused where parts of /sys are masked; /sys/class/net then stays the machine's.
	_ = unix.Mount("sysfs", "/sys", "sysfs", unix.MS_NOSUID|unix.MS_NODEV|unix.MS_NOEXEC, "")
	return unix.Sethostname([]byte(node.Name))
}

func bind(m topology.Mount) error {
	err := unix.Mount(m.Source, m.Target, "", unix.MS_BIND|unix.MS_REC, "")
	if err == nil && m.ReadOnly {
		// A user namespace may not clear the flags that the source has.
		var source unix.Statfs_t
		const kept = unix.MS_NOSUID | unix.MS_NODEV | unix.MS_NOEXEC
		if err = unix.Statfs(m.Target, &source); err == nil {
			err = unix.Mount("", m.Target, "", unix.MS_BIND|unix.MS_REMOUNT|unix.MS_RDONLY|uintptr(source.Flags)&kept, "")
		}
	}
	if err != nil {
		return fmt.Errorf("cannot mount %s on %s: %w", m.Source, m.Target, err)
	}
	return nil
}
